package config_test

import (
	"strings"
	"testing"
)

func TestTheConfigIsBounded(t *testing.T) {
	for text, want := range map[string]string{
		"diameter: {max_message: 1048576}":                                                      "to 1048575 octets",
		"rcef: {mode: bridge, access: [" + strings.Repeat("a,", 33) + "]}":                      "1 to 32 interfaces",
		"rcef: {mode: bridge, access: a, guarded: [" + strings.Repeat("10.0.0.0/8,", 17) + "]}": "at most 16 networks",
		"cdf: {extensions: [" + strings.Repeat("{oid: 1.3.6, text: x},", 17) + "]}":             "there may be 16",
		"cdf: {extensions: [{oid: 1.3.6, text: " + strings.Repeat("x", 1501) + "}]}":            "1500 octets in all",
	} {
		if _, err := load(t, t.TempDir(), text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.60s gives: %v\nwant: %s", text, err, want)
		}
	}
}
