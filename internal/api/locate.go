package api

import (
	"cmp"
	"crypto/rand"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/tollgate/tollgate/diameter/peer"
	"github.com/tollgate/tollgate/internal/config"
	"github.com/tollgate/tollgate/internal/space"
)

// Two files in the data folder lead a command from the config to the server.
const (
	tokenFile     = "token"
	listeningFile = "listening.json"
)

const nodeFile = "node"

// Listening says where a running server listens, which the config does not
// if it asks for port 0.
type Listening struct {
	Process  int            `json:"pid"`
	HTTP     string         `json:"http"`
	Diameter []peer.Address `json:"diameter"`
	// CGF has the addresses of Ga and of the SFTP pull.
	CGF []string `json:"cgf,omitempty"`
	// Certificate is the fingerprint of the one that HTTP has now.
	Certificate string `json:"certificate,omitempty"`
}

// Fingerprint is a certificate's SHA-256.
func Fingerprint(der []byte) string { return fmt.Sprintf("%x", sha256.Sum256(der)) }

// Publish leaves the addresses in the data folder.
func (l Listening) Publish(c *config.Config) error {
	text, err := json.Marshal(l)
	if err != nil {
		return err
	}
	return space.ReplaceFile(filepath.Join(c.Data, listeningFile), append(text, '\n'))
}

// Unpublish takes them away.
func Unpublish(c *config.Config) error { return os.Remove(filepath.Join(c.Data, listeningFile)) }

// Locate reads what a server published. After a crash it is out of date.
func Locate(c *config.Config) (l Listening, err error) {
	text, err := os.ReadFile(filepath.Join(c.Data, listeningFile))
	if err != nil {
		return l, err
	}
	err = json.Unmarshal(text, &l)
	return l, err
}

// EnsureNodeID returns what tells the data folder from those of other nodes, and makes it if there is none yet.
func EnsureNodeID(c *config.Config) (string, error) {
	path := filepath.Join(c.Data, nodeFile)
	text, err := os.ReadFile(path)
	if id := strings.TrimSpace(string(text)); id != "" || err != nil && !errors.Is(err, fs.ErrNotExist) {
		return id, err
	}
	machine, _ := os.Hostname() // it only helps people
	machine, _, _ = strings.Cut(machine, ".")
	id := cmp.Or(machine, "node") + "-" + strings.ToLower(rand.Text()[:6])
	return id, space.ReplaceFile(path, []byte(id+"\n"))
}

// EnsureToken returns the token, and makes one if there is none yet.
func EnsureToken(c *config.Config) (string, error) {
	token, err := readToken(c)
	if errors.Is(err, fs.ErrNotExist) {
		token = rand.Text()
		err = space.ReplaceFile(filepath.Join(c.Data, tokenFile), []byte(token+"\n"))
	}
	return token, err
}

func readToken(c *config.Config) (string, error) {
	if c.HTTP.Token != "" {
		return c.HTTP.Token, nil
	}
	path := filepath.Join(c.Data, tokenFile)
	text, err := os.ReadFile(path)
	token := strings.TrimSpace(string(text))
	if err == nil && token == "" {
		err = fmt.Errorf("%s is empty; delete it, and the server makes a new token", path)
	}
	return token, err
}
