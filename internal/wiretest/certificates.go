package wiretest

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/pem"
	"os"
	"path/filepath"
	"testing"
	"time"
)

// An Authority signs test certificates. They are ECDSA, since freeDiameter
// sends no RSA client certificate to a TLS 1.3 server of Go's.
type Authority struct {
	t    testing.TB
	root tls.Certificate
}

// NewAuthority makes a root.
func NewAuthority(t testing.TB) *Authority {
	a := &Authority{t: t}
	a.root = a.issue(&x509.Certificate{Subject: pkix.Name{CommonName: "test CA"}, IsCA: true, KeyUsage: x509.KeyUsageCertSign})
	return a
}

func (a *Authority) must(err error) {
	if err != nil {
		a.t.Fatal(err)
	}
}

func (a *Authority) issue(template *x509.Certificate) tls.Certificate {
	key, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	a.must(err)
	template.NotBefore, template.NotAfter, template.BasicConstraintsValid = time.Now().Add(-time.Hour), time.Now().Add(time.Hour), true
	signer := a.root
	if template.IsCA {
		signer = tls.Certificate{Leaf: template, PrivateKey: key}
	}
	der, err := x509.CreateCertificate(rand.Reader, template, signer.Leaf, key.Public(), signer.PrivateKey)
	a.must(err)
	leaf, err := x509.ParseCertificate(der)
	a.must(err)
	return tls.Certificate{Certificate: [][]byte{der}, PrivateKey: key, Leaf: leaf}
}

// Config is that of a node which trusts the authority and is certified as host.
func (a *Authority) Config(host string) *tls.Config {
	roots := x509.NewCertPool()
	roots.AddCert(a.root.Leaf)
	leaf := a.issue(&x509.Certificate{Subject: pkix.Name{CommonName: host}, DNSNames: []string{host}})
	return &tls.Config{Certificates: []tls.Certificate{leaf}, RootCAs: roots, MinVersion: tls.VersionTLS12}
}

// Save writes ca.crt, and HOST.crt and HOST.key for each host.
func (a *Authority) Save(folder string, hosts ...string) {
	write := func(name, kind string, der []byte) {
		a.must(os.WriteFile(filepath.Join(folder, name), pem.EncodeToMemory(&pem.Block{Type: kind, Bytes: der}), 0o600))
	}
	write("ca.crt", "CERTIFICATE", a.root.Leaf.Raw)
	for _, host := range hosts {
		certificate := a.Config(host).Certificates[0]
		key, err := x509.MarshalPKCS8PrivateKey(certificate.PrivateKey)
		a.must(err)
		write(host+".crt", "CERTIFICATE", certificate.Leaf.Raw)
		write(host+".key", "PRIVATE KEY", key)
	}
}
