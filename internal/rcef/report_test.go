package rcef

import (
	"encoding/hex"
	"fmt"
	"strings"
	"testing"
)

func TestReports(t *testing.T) {
	const (
		ipv4 = "46c00020 00004000 0102 0000 c6336402 e0000016 94040000"
		ipv6 = "60000000 0024 00 01 fe800000000000000000000000000002 ff020000000000000000000000000016 3a00050200000100"
	)
	for text, want := range map[string]string{
		ipv4 + "1600 0000 ef010101": "198.51.100.2 [{2 239.1.1.1 []}]",
		ipv4 + "1700 0000 ef010101": "198.51.100.2 [{3 239.1.1.1 []}]",
		ipv4 + "1600 0000 e00000fb": "198.51.100.2 []", // link-local
		ipv4 + "1100 0000 ef010101": "198.51.100.2 []", // a query
		ipv4 + "2200 0000 0000 0003  06010001 e8010101 c0000201 deadbeef  04000000 ef010102  05000009 e8010101": "198.51.100.2 [{6 232.1.1.1 [192.0.2.1]} {4 239.1.1.2 []}]",
		ipv6 + "8300 0000 00000000 ff3e0000000000000000000000000003":                                            "fe80::2 [{2 ff3e::3 []}]",
		ipv6 + "8f00 0000 0000 0001 03000000 ff3e0000000000000000000000000003":                                  "fe80::2 [{3 ff3e::3 []}]",
	} {
		packet, err := hex.DecodeString(strings.ReplaceAll(text, " ", ""))
		if err != nil {
			t.Fatal(err)
		}
		listener, records := parseReport(packet)
		if got := fmt.Sprintf("%v %s", listener, describe(records)); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
		for length := range packet {
			if _, fewer := parseReport(packet[:length]); len(fewer) > len(records) {
				t.Errorf("%s cut to %d octets has more records", text, length)
			}
		}
	}
}

func describe(records []groupRecord) string {
	parts := []string{}
	for _, r := range records {
		parts = append(parts, fmt.Sprintf("{%d %v %v}", r.kind, r.group, r.sources))
	}
	return fmt.Sprint(parts)
}
