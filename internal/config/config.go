// Package config reads the file that says how one server runs. What the
// network looks like is in package catalog.
package config

import (
	"cmp"
	"crypto/tls"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/dict"
	"github.com/tollgate/tollgate/diameter/peer"
	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/yamlfile"
)

// Config is the whole file. Paths in it are relative to the file.
type Config struct {
	Identity Identity `json:"identity"`
	Data     string   `json:"data"`
	Store    string   `json:"store"`
	Cluster  Cluster  `json:"cluster"`
	Diameter Diameter `json:"diameter"`
	HTTP     HTTP     `json:"http"`
	RACS     RACS     `json:"racs"`
	OCS      OCS      `json:"ocs"`
	Policy   Policy   `json:"policy"`
	Juniper  Juniper  `json:"juniper"`
	SPDF     SPDF     `json:"spdf"`
	RCEF     *RCEF    `json:"rcef"`
	BGF      *BGF     `json:"bgf"`
	BMSC     BMSC     `json:"bmsc"`
	CDF      CDF      `json:"cdf"`
	CGF      CGF      `json:"cgf"`
	// Zones have what they cannot share with the default zone, such as gateways.
	Zones map[string]ZoneSections `json:"zones"`
	// MinFree is the room on disk below which records are refused.
	MinFree Size `json:"min_free"`
	Log     Log  `json:"log"`

	// Path is that of the file, or empty for the defaults.
	Path string `json:"-"`
	// TLS and Dictionary are read from the files that Diameter names.
	TLS        *tls.Config          `json:"-"`
	Dictionary *diameter.Dictionary `json:"-"`
	// blank says that the file has no key.
	blank bool
	zones map[string]*Config
}

// Identity is the server's Origin-Host and Origin-Realm.
type Identity struct {
	Host  string `json:"host" need:"true"`
	Realm string `json:"realm" need:"true"`
}

// Diameter is the node's side of the network.
type Diameter struct {
	Listen         []peer.Address `json:"listen"`
	Aliases        []string       `json:"aliases"`
	Realms         []string       `json:"realms"`
	Peers          []Peer         `json:"peers"`
	Routes         []Route        `json:"routes"`
	TLS            *TLSFiles      `json:"tls"`
	Dictionaries   []string       `json:"dictionaries"`
	Watchdog       time.Duration  `json:"watchdog"`
	Reconnect      time.Duration  `json:"reconnect"`
	CERTimeout     time.Duration  `json:"cer_timeout"`
	MaxMessage     uint32         `json:"max_message"`
	MaxConnections uint16         `json:"max_connections"`
}

// A Peer is a rule on who may connect and what it may do.
type Peer struct {
	Host         string            `json:"host" need:"true"`
	From         []catalog.Address `json:"from"`
	Connect      peer.Address      `json:"connect"`
	Applications []Application     `json:"applications"`
	Role         string            `json:"role"`
	TLS          bool              `json:"tls"`
	// Group lets origins act on each other's sessions.
	Group string `json:"group"`
	// Origins, if given, are the only other hosts for which it may speak.
	Origins           []string `json:"origins"`
	AddressRealm      string   `json:"address_realm"`
	IgnoreUnknownAVPs bool     `json:"ignore_unknown_avps"`
	// Window is how many of our requests about logins a router may have unanswered.
	Window uint16 `json:"window"`
	// Bundles says that an SPDF understands one ASR for all the sessions of an address.
	Bundles bool `json:"bundles"`
	// CallRules, if false, keeps admitted flows off a router that takes no dynamic rules.
	CallRules *bool `json:"call_rules"`
}

// The roles that say which dialect a router speaks.
const (
	RoleGx     = "gx"
	RoleGxPlus = "gx-plus"
	RoleJSRC   = "jsrc"
	RolePTSP   = "ptsp"
)

// The roles of RACS that a peer's messages do not tell.
const (
	// RoleAF may look addresses up on e2, and may not say who has them.
	RoleAF = "af"
	// RoleIBCF is an AF between two networks, whose calls have no subscriber.
	RoleIBCF = "ibcf"
	// RoleSPDF speaks Rq, which has the application id of Gq'.
	RoleSPDF = "spdf"
	// RoleCLF is asked for access profiles.
	RoleCLF = "clf"
	// RoleRACF may give rules to the RCEF.
	RoleRACF = "racf"
	// RoleRCEF may pull rules.
	RoleRCEF = "rcef"
)

var roles = []string{RoleAF, RoleIBCF, RoleSPDF, RoleRACF, RoleRCEF, RoleCLF, RoleGx, RoleGxPlus, RoleJSRC, RolePTSP, RoleGGSN}

// An Application is a Diameter application, written as a name or an id.
type Application diameter.ApplicationID

// applicationIDs are as IANA registers them.
var applicationIDs = map[string]Application{
	"gq": 16777222, "rq": 16777222, "rx": 16777236, "gx": 16777238, "e4": 16777231, "e2": 16777231, "re": 16777253, "ro": 4, "gy": 4, "rf": 3,
	"gx-plus": 16777238, "jsrc": 16777244, "ptsp": 16777273, "gmb": 16777223,
}

// ParseText lets a YAML file hold an application.
func (a *Application) ParseText(s string) error {
	if id, err := strconv.ParseUint(s, 10, 32); err == nil {
		*a = Application(id)
		return nil
	}
	var ok bool
	if *a, ok = applicationIDs[strings.TrimSuffix(strings.ToLower(s), "'")]; !ok {
		return fmt.Errorf("%q is not an application; %s, or write its id", s, yamlfile.Suggest(s, maps.Keys(applicationIDs)))
	}
	return nil
}

// A Route names the next hops for a realm.
type Route struct {
	Realm string   `json:"realm" need:"true"`
	Via   []string `json:"via" need:"true"`
}

// TLSFiles are in PEM form.
type TLSFiles struct {
	Certificate string `json:"certificate" need:"true"`
	Key         string `json:"key" need:"true"`
	CA          string `json:"ca" need:"true"`
}

// Log says what is written to standard error.
type Log struct {
	Level  string `json:"level"`
	Format string `json:"format"`
}

// Load reads a config file. With no path it returns the defaults: a server on
// loopback that lets in any peer from there.
func Load(path string) (*Config, error) {
	var data []byte
	if path != "" {
		var err error
		if data, err = yamlfile.Read(path); err != nil {
			return nil, err
		}
	}
	return Parse(path, data)
}

// Parse is [Load] for content that has been read.
func Parse(path string, data []byte) (*Config, error) {
	file, err := yamlfile.Parse(path, data)
	if err != nil {
		return nil, err
	}
	return decode(path, file)
}

// Locating reads only what finds a running server, from a file that has a mistake elsewhere. It returns nil if it cannot.
func Locating(path string) *Config {
	data, err := yamlfile.Read(path)
	file, unreadable := yamlfile.Parse(path, data)
	if err != nil || unreadable != nil {
		return nil
	}
	for i, key := range slices.Backward(file.Root.Keys) {
		if key.Text != "data" && key.Text != "http" {
			file.Root.Keys, file.Root.Items = slices.Delete(file.Root.Keys, i, i+1), slices.Delete(file.Root.Items, i, i+1)
		}
	}
	if c, err := decode(path, file); err == nil && len(file.Root.Keys) > 0 {
		return c
	}
	return nil
}

func decode(path string, file *yamlfile.File) (*Config, error) {
	c := decodeOne(path, file)
	if file.Err() == nil {
		c.zones = zoneConfigs(path, file)
	}
	return c, file.Err()
}

func decodeOne(path string, file *yamlfile.File) *Config {
	c := &Config{
		Path: path, blank: len(file.Root.Keys) == 0, Dictionary: dict.Standard().Tolerating(avp.VendorJuniper), RACS: DefaultRACS(),
		OCS: DefaultOCS(), Policy: DefaultPolicy(), Juniper: DefaultJuniper(), SPDF: DefaultSPDF(),
		BMSC: DefaultBMSC(), CDF: DefaultCDF(), CGF: DefaultCGF(),
	}
	if file.Decode(file.Root, c); file.Err() != nil {
		return nil
	}
	c.fillIn()
	check := checker{Config: c, file: file, folder: filepath.Dir(path)}
	c.Data = check.path(c.Data)
	check.run()
	return c
}

func (c *Config) fillIn() {
	if c.Identity == (Identity{}) {
		c.Identity = Identity{Host: "tollgate.localdomain", Realm: "localdomain"}
		if c.Diameter.Realms == nil && c.Diameter.Aliases == nil { // no peer could know the names
			c.Diameter.Realms, c.Diameter.Aliases = []string{"*"}, []string{"*"}
		}
	}
	if c.Diameter.Listen == nil {
		c.Diameter.Listen = []peer.Address{{Transport: peer.TCP, Hosts: []string{"127.0.0.1"}, Port: 3868}}
	}
	d := &c.Diameter
	d.Watchdog, d.Reconnect, d.CERTimeout = cmp.Or(d.Watchdog, peer.DefaultWatchdog), cmp.Or(d.Reconnect, peer.DefaultReconnect), cmp.Or(d.CERTimeout, peer.DefaultHandshakeTimeout)
	d.MaxMessage, d.MaxConnections = cmp.Or(d.MaxMessage, peer.DefaultMaxMessage), cmp.Or(d.MaxConnections, peer.DefaultMaxConnections)
	c.Data = cmp.Or(c.Data, "tollgate-data")
	c.HTTP.Listen = cmp.Or(c.HTTP.Listen, "127.0.0.1:8080")
	c.RACS.AddressRealm = cmp.Or(c.RACS.AddressRealm, c.Identity.Realm)
	c.OCS.Supervision = cmp.Or(c.OCS.Supervision, 2*c.OCS.ValidityTime)
	c.Log = Log{Level: cmp.Or(c.Log.Level, "info"), Format: cmp.Or(c.Log.Format, "text")}
}
