package diameter_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/dict"
	"github.com/tollgate/tollgate/diameter/gq"
)

func TestExactCopiesAreBounded(t *testing.T) {
	m := minimalAAR()
	id, _ := m.Body.Find(avp.KeySessionID)
	m.Body += diameter.Group(strings.Repeat(string(diameter.NewGroup(id)), 64))
	if err := new(gq.AAR).Decode(m, dict.Standard()); err != nil {
		t.Fatal(err)
	}
	m.Body += diameter.NewGroup(id)
	if fault, ok := errors.AsType[*diameter.Error](new(gq.AAR).Decode(m, dict.Standard())); !ok || fault.Result != avp.ResultAVPOccursTooManyTimes {
		t.Errorf("one more gives %v", fault)
	}
}

func TestAnIdentityIsBounded(t *testing.T) {
	for length, fits := range map[int]bool{255: true, 256: false} {
		if _, err := (diameter.AVP{Data: strings.Repeat("a", length)}).Identity(); (err == nil) != fits {
			t.Errorf("%d octets give %v", length, err)
		}
	}
}

func TestJSONIsBounded(t *testing.T) {
	for want, text := range map[string]string{
		"nested more than 16 deep":    `{"flags": "", "avps": ` + strings.Repeat(`[{"code": 99999, "avps": `, 17) + "[]" + strings.Repeat("}]", 17) + "}",
		"longer than 16777215 octets": strings.Repeat(" ", 1<<24),
	} {
		if _, err := dict.Standard().FromJSON([]byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
