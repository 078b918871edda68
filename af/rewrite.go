package af

import (
	"fmt"
	"net/netip"
	"slices"
	"strings"

	"github.com/tollgate/tollgate/diameter/gq"
	"github.com/tollgate/tollgate/internal/sdp"
)

// Rewrite returns the last SDP with the gateway's addresses in place of its
// author's, in o= too. It drops ICE, whose candidates would lead around the gateway.
// The formats stay, so an AF that wants transcoding changes those itself.
func (c *Call) Rewrite(aaa *gq.AAA) ([]byte, error) {
	from := c.latest()
	d := c.parties[from].Description
	if c.Direct {
		return []byte(d.String()), nil
	}
	bound, err := gq.Bindings(aaa.BindingInformation.Value.BindingOutputList.Value)
	if err != nil {
		return nil, fmt.Errorf("Binding-Output-List: %w", err)
	}
	if len(bound) < 2*len(c.slots) {
		return nil, fmt.Errorf("Binding-Output-List has %d addresses, and should have %d", len(bound), 2*len(c.slots))
	}
	own := []string{"c=", "a=rtcp:", "a=candidate:", "a=remote-candidates:", "a=end-of-candidates", "a=ice-"}
	d.Lines, d.Media = d.Lines.Without(own...), slices.Clone(d.Media)
	for i := range d.Media {
		m, at := &d.Media[i], bound[2*i+int(from)]
		switch {
		case c.slots[i].removed, c.slots[i].paused:
			at = netip.AddrPortFrom(netip.IPv4Unspecified(), 0)
		case at.Port() == 0:
			return nil, fmt.Errorf("Binding-Output-List has no address for m= line %d", i+1)
		case c.parties[from].streams[i].rtp.Addr().IsUnspecified(): // it is still on hold
			at = netip.AddrPortFrom(c.parties[from].streams[i].rtp.Addr(), at.Port())
		}
		if origin := slices.IndexFunc(d.Lines, func(line string) bool { return strings.HasPrefix(line, "o=") }); i == 0 && origin >= 0 {
			// It must stay the same for the whole session, so it names no address at all.
			if words := strings.Fields(d.Lines[origin]); len(words) > 3 {
				d.Lines[origin] = strings.Join(words[:3], " ") + " IN IP4 0.0.0.0"
			}
		}
		// Of a media's lines, only its title comes before c=.
		m.Port = fmt.Sprint(at.Port())
		m.Lines = slices.Concat(m.Lines.Starting("i="), sdp.Lines{"c=" + sdp.Connection(at.Addr())}, m.Lines.Without(own...).Without("i="))
	}
	return []byte(d.String()), nil
}
