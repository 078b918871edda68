package rcef

import (
	"encoding/hex"
	"strings"
	"testing"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/internal/record"
	"github.com/tollgate/tollgate/internal/record/recordtest"
)

func FuzzStoredRecords(f *testing.F) {
	recordtest.Fuzz(f, func(value []byte, w *record.Writer) error {
		s, install, err := readSession("", value)
		s.rules = map[string]*rule{}
		for _, d := range install.PolicyRuleDefinition {
			var e diameter.Encoder
			d.EncodeAVP(&e)
			s.rules[d.PolicyRuleName] = &rule{definition: diameter.Group(e.Bytes())}
		}
		s.write(w)
		return err
	})
}

// A report names routable groups of its listener's family, and no more addresses than it has room for.
func FuzzReport(f *testing.F) {
	for _, text := range []string{
		"46c00020 00004000 0102 0000 c6336402 e0000016 94040000  2200 0000 0000 0002 06010001 e8010101 c0000201 deadbeef 04000000 ef010102",
		"45c0001c 00004000 0102 0000 c6336402 e0000016  1600 0000 ef010101",
		"60000000 0024 00 01 fe800000000000000000000000000002 ff020000000000000000000000000016 3a00050200000100  8f00 0000 0000 0001 03000000 ff3e0000000000000000000000000003",
	} {
		packet, err := hex.DecodeString(strings.ReplaceAll(text, " ", ""))
		if err != nil {
			f.Fatal(err)
		}
		f.Add(packet)
	}
	f.Fuzz(func(t *testing.T, packet []byte) {
		listener, records := parseReport(packet)
		room := len(packet)
		for _, r := range records {
			if room -= listener.BitLen() / 8 * (1 + len(r.sources)); room < 0 || r.group.BitLen() != listener.BitLen() || !r.group.IsMulticast() || r.group.IsLinkLocalMulticast() {
				t.Fatalf("%v reports %s", listener, describe(records))
			}
		}
	})
}
