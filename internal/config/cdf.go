package config

import (
	"cmp"
	"crypto/x509"
	"fmt"
	"net/netip"
	"regexp"
	"strings"
	"time"

	"github.com/tollgate/tollgate/cdr"
	"github.com/tollgate/tollgate/gtpp"
)

// maxExtensionText bounds all the record extensions together, so that a record fits its datagram.
const maxExtensionText = 1500

// nodeID is safe in a file's name.
var nodeID = regexp.MustCompile(fmt.Sprintf(`^[A-Za-z0-9][A-Za-z0-9._-]{0,%d}$`, cdr.MaxNodeID-1))

// provisionable are the fields of category OM and OC in TS 32.273 tables 6.1.3.1 and 6.1.3.2.
var provisionable = strings.Fields(`accessPointNameNI servedPDPAddress listOfTrafficVolumes diagnostics nodeID recordExtensions
	localSequenceNumber servedMSISDN recipientAddressList bearerServiceDescription mbmsInformation`)

// CDF tunes how ACRs become records, and says where those go.
type CDF struct {
	NodeID string `json:"node_id"`
	// InterimInterval is the longest that an ACA asks for.
	InterimInterval time.Duration `json:"interim_interval"`
	// Supervision is how long a session that states no interval may be silent.
	Supervision time.Duration `json:"supervision"`
	Omit        []string      `json:"omit"`
	Extensions  []Extension   `json:"extensions"`
	// CGFs are in order of preference. With none, records go to the CGF in this process.
	CGFs []GaAddress `json:"cgfs"`
	// Listen is where those may send their own requests.
	Listen  []GaAddress   `json:"listen"`
	Timeout time.Duration `json:"timeout"`
	Retries uint8         `json:"retries"`
}

// An Extension is a text that every record carries under an object identifier.
type Extension struct {
	OID  string `json:"oid" need:"true"`
	Text string `json:"text" need:"true"`
}

// DefaultCDF has the values of the keys that are left out.
func DefaultCDF() CDF {
	return CDF{InterimInterval: time.Hour, Supervision: 24 * time.Hour, Timeout: 3 * time.Second, Retries: 2}
}

// RecordExtensions returns the extensions as a record holds them, each a UTF8String.
func (c *CDF) RecordExtensions() (list []cdr.Extension) {
	const utf8String = 12
	for _, e := range c.Extensions {
		list = append(list, cdr.Extension{Identifier: e.OID, Information: cdr.Value{Tag: utf8String, Content: []byte(e.Text)}})
	}
	return list
}

// A GaAddress is written as udp://192.0.2.1:3386 or tcp://[2001:db8::1]. The port may be left out.
type GaAddress struct {
	TCP bool
	At  netip.AddrPort
}

// ParseText lets a YAML file hold it.
func (a *GaAddress) ParseText(text string) error {
	scheme, rest, _ := strings.Cut(text, "://")
	at, err := netip.ParseAddrPort(rest)
	if err != nil {
		at, err = netip.ParseAddrPort(fmt.Sprint(rest, ":", gtpp.Port))
	}
	if err != nil || scheme != "udp" && scheme != "tcp" {
		return fmt.Errorf("%q is not a GTP' address, such as udp://192.0.2.1:3386 or tcp://[2001:db8::1]", text)
	}
	*a = GaAddress{TCP: scheme == "tcp", At: netip.AddrPortFrom(at.Addr().Unmap(), at.Port())}
	return nil
}

// Network is udp or tcp.
func (a GaAddress) Network() string {
	if a.TCP {
		return "tcp"
	}
	return "udp"
}

func (a GaAddress) String() string { return a.Network() + "://" + a.At.String() }

func (c checker) nodeID(key, id string) string {
	c.require(id == "" || nodeID.MatchString(id), key, "use up to %d letters, digits, dots, hyphens and underscores, starting with a letter or a digit", cdr.MaxNodeID)
	return cmp.Or(id, nodeIDOf(c.Identity.Host))
}

func nodeIDOf(host string) string {
	label, _, _ := strings.Cut(host, ".")
	return label[:min(len(label), cdr.MaxNodeID)]
}

func (c checker) gaPeers(key string, peers []GaAddress) {
	for _, p := range peers {
		c.require(!p.At.Addr().IsUnspecified() && p.At.Port() != 0, key, "%v is not the address of a peer", p)
	}
}

func (c checker) cdf() {
	f := &c.CDF
	f.NodeID = c.nodeID("cdf.node_id", f.NodeID)
	c.between("cdf.interim_interval", f.InterimInterval, time.Second, longestLifetime)
	c.require(f.Supervision > f.InterimInterval && f.Supervision <= 2*longestLifetime, "cdf.supervision", "it must be longer than interim_interval, which is %v", f.InterimInterval)
	for _, field := range f.Omit {
		c.oneOf("cdf.omit", field, provisionable...)
	}
	size := 0
	for _, e := range f.Extensions {
		_, err := x509.ParseOID(e.OID)
		c.require(err == nil, "cdf.extensions", "%q is not an object identifier, such as 1.3.6.1.4.1.32473.1", e.OID)
		size += len(e.OID) + len(e.Text)
	}
	c.require(size <= maxExtensionText && len(f.Extensions) <= 16, "cdf.extensions", "there may be 16, of %d octets in all", maxExtensionText)
	c.gaPeers("cdf.cgfs", f.CGFs)
	c.require(len(f.CGFs) < 2 || len(f.CGFs) == 2 && f.CGFs[0].At != f.CGFs[1].At, "cdf.cgfs", "name one CGF, or two different ones")
	c.require(len(f.Listen) == 0 || len(f.CGFs) > 0, "cdf.listen", "it is only for cdf.cgfs")
	c.between("cdf.timeout", f.Timeout, 50*time.Millisecond, time.Minute)
}
