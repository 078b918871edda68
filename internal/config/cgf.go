package config

import (
	"cmp"
	"errors"
	"net"
	"net/netip"
	"net/url"
	"slices"
	"strings"
	"time"

	"golang.org/x/crypto/ssh"

	"github.com/tollgate/tollgate/internal/yamlfile"
)

// CGF says who may send records, how they are filed, and how billing gets the files.
type CGF struct {
	NodeID string `json:"node_id"`
	// Address is the node's own, for file headers and Node Alive.
	Address netip.Addr  `json:"address"`
	Listen  []GaAddress `json:"listen"`
	// CDFs may send from any port. The one that is written is where Node Alive goes.
	CDFs []GaAddress `json:"cdfs"`
	// Successor is recommended to them at a shutdown.
	Successor netip.Addr `json:"successor"`
	File      FileLimits `json:"file"`
	Push      *Push      `json:"push"`
	Pull      *Pull      `json:"pull"`
	// Retention is how long a file stays once billing has had it.
	Retention time.Duration `json:"retention"`
}

// FileLimits say when a file is closed. A count of zero is no limit.
type FileLimits struct {
	Size  Size          `json:"size"`
	Count uint32        `json:"count"`
	Age   time.Duration `json:"age"`
}

// Push is the billing domain's SFTP or FTP server.
type Push struct {
	URL      string `json:"url" need:"true"`
	Password string `json:"password"`
	// Key is a file with our private key, and HostKey one with the server's public keys.
	Key     string        `json:"key"`
	HostKey string        `json:"host_key"`
	Retry   time.Duration `json:"retry"`

	// These are read from the above.
	Scheme, User, Server, Folder string          `json:"-"`
	Signer                       ssh.Signer      `json:"-"`
	HostKeys                     []ssh.PublicKey `json:"-"`
}

// Pull is our own read-only SFTP server.
type Pull struct {
	Listen         string `json:"listen" need:"true"`
	AuthorizedKeys string `json:"authorized_keys" need:"true"`
	// HostKey is a file with our private key. Left out, one is made in the data folder.
	HostKey string `json:"host_key"`

	// These are read from the above.
	Signer  ssh.Signer      `json:"-"`
	Clients []ssh.PublicKey `json:"-"`
}

// DefaultCGF has the values of the keys that are left out.
func DefaultCGF() CGF {
	return CGF{File: FileLimits{Size: 10 * MiB, Age: 5 * time.Minute}, Retention: 7 * 24 * time.Hour}
}

func (c checker) cgf() {
	g := &c.CGF
	g.NodeID = c.nodeID("cgf.node_id", g.NodeID)
	c.gaPeers("cgf.cdfs", g.CDFs)
	for i, cdf := range g.CDFs {
		c.require(!slices.ContainsFunc(g.CDFs[:i], func(other GaAddress) bool { return other.At.Addr() == cdf.At.Addr() }),
			"cgf.cdfs", "%v is there twice; each CDF needs an IP address of its own, and may use either transport", cdf.At.Addr())
	}
	c.require(len(g.Listen) == 0 || len(g.CDFs) > 0, "cgf.listen", "name those who may send records in cgf.cdfs")
	c.require(len(g.Listen) > 0 || len(g.CDFs) == 0, "cgf.cdfs", "say in cgf.listen where they are to send")
	for _, own := range g.Listen {
		if !own.At.Addr().IsUnspecified() {
			g.Address = cmp.Or(g.Address, own.At.Addr())
		}
	}
	g.Address = cmp.Or(g.Address, netip.AddrFrom4([4]byte{127, 0, 0, 1}))
	c.require(g.File.Size >= KiB && g.File.Size <= 256*MiB, "cgf.file.size", "it must be from 1KiB to 256MiB")
	c.between("cgf.file.age", g.File.Age, 100*time.Millisecond, 7*24*time.Hour)
	c.between("cgf.retention", g.Retention, 0, longestLifetime)
	if g.Push != nil {
		c.push(g.Push)
	}
	if p := g.Pull; p != nil {
		c.listenAddress("cgf.pull.listen", p.Listen, "192.0.2.1:2222")
		c.require(p.HostKey != "" || !c.IsClustered(), "cgf.pull", "in a cluster it needs host_key, the same on every node, so that billing knows the server after a failover")
		p.Signer, p.Clients = c.privateKey("cgf.pull.host_key", p.HostKey), c.publicKeys("cgf.pull.authorized_keys", p.AuthorizedKeys, false)
	}
}

func (c checker) push(p *Push) {
	p.Retry = cmp.Or(p.Retry, 30*time.Second)
	c.between("cgf.push.retry", p.Retry, 100*time.Millisecond, time.Hour)
	u, err := url.Parse(p.URL)
	if err != nil || u.Scheme != "sftp" && u.Scheme != "ftp" || u.Hostname() == "" || u.User.Username() == "" || strings.ContainsAny(u.User.Username()+u.Path+p.Password, "\r\n") {
		c.require(false, "cgf.push.url", "write it as sftp://user@host:22/folder or ftp://user@host:21/folder") // not quoted: it may hold a password
		return
	}
	password, _ := u.User.Password()
	c.require(password == "", "cgf.push.url", "move the password to cgf.push.password")
	p.Scheme, p.User, p.Folder = u.Scheme, u.User.Username(), cmp.Or(strings.TrimPrefix(u.Path, "/~/"), ".")
	p.Server = net.JoinHostPort(u.Hostname(), cmp.Or(u.Port(), map[string]string{"sftp": "22", "ftp": "21"}[u.Scheme]))
	if u.Scheme == "ftp" {
		c.require(p.Key == "" && p.HostKey == "", "cgf.push.url", "key and host_key are only for sftp://")
		return
	}
	c.require(p.Key != "" || p.Password != "", "cgf.push", "sftp:// needs key or password")
	c.require(p.HostKey != "", "cgf.push", "sftp:// needs host_key, a file with the server's public key, as ssh-keyscan prints it")
	p.Signer, p.HostKeys = c.privateKey("cgf.push.key", p.Key), c.publicKeys("cgf.push.host_key", p.HostKey, true)
}

func (c checker) privateKey(key, name string) (signer ssh.Signer) {
	if name == "" {
		return nil
	}
	text, err := yamlfile.ReadText(c.path(name))
	if c.require(err == nil, key, "%v", err); err != nil {
		return nil
	}
	signer, err = ssh.ParsePrivateKey([]byte(text))
	if _, locked := errors.AsType[*ssh.PassphraseMissingError](err); locked {
		c.require(false, key, "%s has a passphrase; remove it with ssh-keygen -p", name)
	} else {
		c.require(err == nil, key, "%s holds no private key as ssh-keygen writes it (%v)", name, err)
	}
	return signer
}

// publicKeys reads the form of authorized_keys. A line of known_hosts has its
// host where that has options, and options are refused since none is obeyed.
func (c checker) publicKeys(key, name string, hosts bool) (keys []ssh.PublicKey) {
	if name == "" {
		return nil
	}
	text, err := yamlfile.ReadText(c.path(name))
	if c.require(err == nil, key, "%v", err); err != nil {
		return nil
	}
	for i, line := range strings.Split(text, "\n") {
		if line = strings.TrimSpace(line); line == "" || line[0] == '#' {
			continue
		}
		found, _, options, _, err := ssh.ParseAuthorizedKey([]byte(line))
		if err != nil || len(options) > 0 && !hosts {
			c.require(false, key, "line %d of %s is not a bare public key, such as ssh-ed25519 AAAA…", i+1, name)
			return nil
		}
		keys = append(keys, found)
	}
	c.require(len(keys) > 0, key, "%s holds no public key", name)
	return keys
}
