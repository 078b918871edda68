package cluster

import (
	"crypto/ed25519"
	"crypto/rand"
	"crypto/sha256"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"math/big"
)

// framesProtocol is chosen by ALPN. Without it, a connection between nodes carries HTTP.
const framesProtocol = "tollgate-link/1"

// trust is for both ends of a connection. Every node derives the same key from the secret
// in the database, and takes no other. So whoever can read the database can be a node, and nobody else.
func trust(secret []byte) (*tls.Config, error) {
	seed := sha256.Sum256(secret)
	key := ed25519.NewKeyFromSeed(seed[:])
	template := &x509.Certificate{SerialNumber: big.NewInt(1)}
	certificate, err := x509.CreateCertificate(rand.Reader, template, template, key.Public(), key)
	return &tls.Config{
		MinVersion: tls.VersionTLS13, Certificates: []tls.Certificate{{Certificate: [][]byte{certificate}, PrivateKey: key}},
		// Names and dates mean nothing here. The handshake proves that the other end has the key of its certificate.
		InsecureSkipVerify: true, ClientAuth: tls.RequireAnyClientCert, SessionTicketsDisabled: true,
		VerifyConnection: func(state tls.ConnectionState) error {
			if theirs, ok := state.PeerCertificates[0].PublicKey.(ed25519.PublicKey); !ok || !theirs.Equal(key.Public()) {
				return errors.New("it is not a node of this cluster")
			}
			return nil
		},
	}, err
}
