package mbms_test

import (
	"net/netip"
	"slices"
	"strings"
	"testing"

	"github.com/tollgate/tollgate/internal/mbms"
)

func TestServiceInformationIsBounded(t *testing.T) {
	var i mbms.Information
	i.Provider, i.GGSNs = strings.Repeat("p", 255), slices.Repeat([]netip.Addr{netip.MustParseAddr("192.0.2.1")}, 257)
	i.SDP, i.Areas = mbms.Describe("s="+strings.Repeat("x", 12<<10)), mbms.Areas(make([]uint16, 200))
	read, err := mbms.Parse(encoded(&i)+encoded(&i), nil)
	if err != nil || len(read.GGSNs) != 256 || read.Areas != mbms.Areas(make([]uint16, 256)) || read.SDP != "" {
		t.Errorf("%d GGSNs, %d octets of areas and %d of SDP: %v", len(read.GGSNs), len(read.Areas), len(read.SDP), err)
	}
	i.Provider += "p"
	if _, err := mbms.Parse(encoded(&i), nil); err == nil {
		t.Error("a long provider was read")
	}
}
