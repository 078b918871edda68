package catalog

import (
	"regexp"
	"strconv"

	"github.com/tollgate/tollgate/internal/admission"
	"github.com/tollgate/tollgate/internal/yamlfile"
)

// maxLinkDepth is how many links may lie above a subscriber.
const maxLinkDepth = 16

var hostName = regexp.MustCompile(`^[A-Za-z0-9][A-Za-z0-9._-]{0,254}$`)

// A Link is a shared resource, such as a DSLAM's uplink.
type Link struct {
	Name     string               `json:"name" need:"true"`
	Parent   string               `json:"parent,omitempty"`
	Zone     string               `json:"zone,omitempty" doc:"only for a link with no parent"`
	Up       admission.Rate       `json:"up" need:"true" doc:"capacity in bit/s"`
	Down     admission.Rate       `json:"down" need:"true" doc:"capacity in bit/s"`
	Headroom []admission.Headroom `json:"headroom,omitempty"`
	// RCEF and Multicast hold for the links below too, unless they have their own.
	RCEF      string `json:"rcef,omitempty" doc:"the Origin-Host of the enforcement point, or local"`
	Multicast string `json:"multicast,omitempty" enum:"push,pull"`
}

// Key implements [Entry].
func (l *Link) Key() string { return l.Name }

// Capacity returns both rates.
func (l *Link) Capacity() admission.Bandwidth { return admission.Bandwidth{Up: l.Up, Down: l.Down} }

func (l *Link) check(c *checker) {
	c.name(l.Name)
	c.refers("parent", Links, l.Parent)
	l.checkZone(c)
	if l.RCEF != "" && !hostName.MatchString(l.RCEF) {
		c.problem("rcef", "rcef must be an Origin-Host, or %s", LocalRCEF)
	}
	if err := yamlfile.OneOf(l.Multicast, "push", Pull); err != nil && l.Multicast != "" {
		c.problem("multicast", "multicast: %v", err)
	}
	depth := 0
	for above := l; above != nil; above = c.catalog.Link(above.Parent) {
		if depth++; depth > maxLinkDepth {
			c.problem("parent", "its parents form a loop, or a chain of more than %d; the top link must have no parent", maxLinkDepth)
			break
		}
	}
	var kept admission.Bandwidth
	for _, room := range l.Headroom {
		if kept = kept.Plus(admission.Bandwidth{Up: room.Up, Down: room.Down}); kept.Exceeds(l.Capacity()) {
			c.problem("headroom", "headroom of %v is more than the link has; lower it", kept)
			break
		}
	}
}

// NewLedger returns an empty ledger of the catalog's links.
func (c *Catalog) NewLedger() *admission.Ledger {
	var links []admission.Link
	for _, l := range c.Links() {
		links = append(links, admission.Link{Name: l.Name, Parent: l.Parent, Capacity: l.Capacity(), Headroom: l.Headroom})
	}
	return admission.NewLedger(links)
}

func decimal(n uint32) string { return strconv.FormatUint(uint64(n), 10) }
