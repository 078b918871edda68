package config

import (
	"cmp"
	"net"
	"net/netip"
	"slices"
	"strings"
	"time"

	"github.com/tollgate/tollgate/cdr"
	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/store"
	"github.com/tollgate/tollgate/internal/yamlfile"
)

// Cluster is this node's place among those that share a database.
type Cluster struct {
	// Node is its name. Left out, one is made and kept in the data folder.
	Node string `json:"node"`
	// Listen is for the link between nodes, and Advertise is where the others dial it.
	Listen    string `json:"listen"`
	Advertise string `json:"advertise"`
	// Lease is how long it keeps its zones when the database does not hear from it.
	Lease time.Duration `json:"lease"`
}

// IsClustered reports whether the store is PostgreSQL.
func (c *Config) IsClustered() bool { return c.Store != "" }

func (c checker) cluster() {
	scheme, _, _ := strings.Cut(c.Store, "://")
	// It is not quoted, since it may hold a password.
	c.require(c.Store == "" || scheme == "postgres" || scheme == "postgresql", "store", "write it as postgres://user@host:5432/database, or remove it for the embedded store")
	n := &c.Cluster
	c.require(c.IsClustered() || *n == Cluster{}, "cluster", "nodes need a database to share; add store: postgres://…")
	n.Listen, n.Lease = cmp.Or(n.Listen, "127.0.0.1:0"), cmp.Or(n.Lease, 3*time.Second)
	c.require(n.Node == "" || domainName.MatchString(n.Node), "cluster.node", "use letters, digits, dots, hyphens and underscores")
	c.between("cluster.lease", n.Lease, time.Second, time.Minute)
	if c.listenAddress("cluster.listen", n.Listen, "10.0.0.1:7868"); n.Advertise != "" {
		c.listenAddress("cluster.advertise", n.Advertise, "10.0.0.1:7868")
	}
	host, _, _ := net.SplitHostPort(cmp.Or(n.Advertise, n.Listen))
	address, _ := netip.ParseAddr(host)
	c.require(!address.IsUnspecified(), "cluster.advertise", "other nodes cannot dial %s; say at which address they reach this one", host)
}

// ZoneSections are what a zone other than the default has for itself. Their keys lie over those of the file.
type ZoneSections struct {
	SPDF SPDF `json:"spdf"`
	BGF  *BGF `json:"bgf"`
	CDF  CDF  `json:"cdf"`
	CGF  CGF  `json:"cgf"`
}

// unshared are the keys that stand for a socket, the kernel or equipment with a single
// master. In the file itself they are for the default zone. An empty list is the whole section.
var unshared = map[string][]string{
	"zones": {}, "bgf": {}, "rcef": {}, "spdf": {"listen", "gateways", "routes"}, "cdf": {"cgfs", "listen"}, "cgf": {"listen", "cdfs", "pull"},
}

// zoneConfigs reads the file again as each zone sees it. Under "" is that of a zone which it does not name.
func zoneConfigs(path string, file *yamlfile.File) map[string]*Config {
	whole := file.Root
	defer func() { file.Root = whole }()
	shared := &yamlfile.Node{Shape: yamlfile.Mapping}
	for i, key := range whole.Keys {
		if own, listed := unshared[key.Text]; !listed {
			shared = overlaid(shared, key, whole.Items[i])
		} else if len(own) > 0 {
			shared = overlaid(shared, key, without(whole.Items[i], own...))
		}
	}
	file.Root = shared
	configs, listed := map[string]*Config{"": decodeOne(path, file)}, cmp.Or(whole.Get("zones"), new(yamlfile.Node))
	for i, name := range listed.Keys {
		if !catalog.ZoneName.MatchString(name.Text) || name.Text == store.DefaultZone {
			file.Problemf(name, "zones: %q is not the name of a zone other than the default, whose sections are those of the file itself", name.Text)
		}
		file.Root = shared
		for j, title := range listed.Items[i].Keys {
			section, own := cmp.Or(shared.Get(title.Text), listed.Items[i].Items[j]), listed.Items[i].Items[j]
			for k, key := range own.Keys {
				section = overlaid(section, key, own.Items[k])
			}
			file.Root = overlaid(file.Root, title, section)
		}
		configs[name.Text] = decodeOne(path, file)
	}
	return configs
}

func without(mapping *yamlfile.Node, keys ...string) *yamlfile.Node {
	rest := &yamlfile.Node{Shape: yamlfile.Mapping, Line: mapping.Line}
	for i, key := range mapping.Keys {
		if !slices.Contains(keys, key.Text) {
			rest.Keys, rest.Items = append(rest.Keys, key), append(rest.Items, mapping.Items[i])
		}
	}
	return rest
}

func overlaid(mapping, key, value *yamlfile.Node) *yamlfile.Node {
	next := without(mapping, key.Text)
	next.Keys, next.Items = append(next.Keys, key), append(next.Items, value)
	return next
}

// OfZone returns the config as a zone has it. The host is the one by which the roles know themselves,
// so that in a cluster a zone has the same node ids on every node.
func (c *Config) OfZone(zone, host string) *Config {
	own := new(*c)
	if zone != store.DefaultZone {
		own = new(*cmp.Or(c.zones[zone], c.zones[""]))
	}
	for _, id := range []*string{&own.CDF.NodeID, &own.CGF.NodeID} {
		if *id == nodeIDOf(c.Identity.Host) {
			*id = nodeIDOf(host)
		}
		if zone != store.DefaultZone {
			*id = (*id)[:min(len(*id), cdr.MaxNodeID-1-len(zone))] + "-" + zone
		}
	}
	own.Identity.Host = host
	return own
}
