package diameter_test

import (
	"bytes"
	"errors"
	"net/netip"
	"reflect"
	"strings"
	"testing"
	"time"
	"unicode"

	"github.com/google/go-cmp/cmp"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/base"
	"github.com/tollgate/tollgate/diameter/dict"
	"github.com/tollgate/tollgate/diameter/gmb"
	"github.com/tollgate/tollgate/diameter/gq"
	"github.com/tollgate/tollgate/diameter/gx"
	"github.com/tollgate/tollgate/diameter/jsrc"
	"github.com/tollgate/tollgate/diameter/nass"
	"github.com/tollgate/tollgate/diameter/re"
	"github.com/tollgate/tollgate/diameter/recovery"
	"github.com/tollgate/tollgate/diameter/rf"
	"github.com/tollgate/tollgate/diameter/ro"
	"github.com/tollgate/tollgate/diameter/rx"
)

type decodable interface {
	diameter.Typed
	Decode(diameter.Message, *diameter.Dictionary) error
}

func typedMessages() []decodable {
	return []decodable{
		new(base.CER), new(base.CEA), new(base.DWR), new(base.DWA), new(base.DPR), new(base.DPA),
		new(gq.AAR), new(gq.AAA), new(gq.RAR), new(gq.RAA), new(gq.ASR), new(gq.ASA), new(gq.STR), new(gq.STA),
		new(rx.AAR), new(rx.AAA), new(rx.RAR), new(rx.RAA), new(rx.ASR), new(rx.ASA), new(rx.STR), new(rx.STA),
		new(gmb.AAR), new(gmb.AAA), new(gmb.RAR), new(gmb.RAA), new(gmb.ASR), new(gmb.ASA), new(gmb.STR), new(gmb.STA),
		new(gx.CCR), new(gx.CCA), new(gx.RAR), new(gx.RAA), new(recovery.JSER), new(recovery.JSEA), new(recovery.JSDR), new(recovery.JSDA),
		new(jsrc.AAR), new(jsrc.AAA), new(jsrc.ACR), new(jsrc.ACA), new(jsrc.ASR), new(jsrc.ASA), new(jsrc.STR), new(jsrc.STA),
		new(jsrc.SRQ), new(jsrc.SRR), new(jsrc.PPR), new(jsrc.PPA), new(nass.UDR), new(nass.UDA), new(nass.PNR), new(nass.PNA),
		new(re.CCR), new(re.CCA), new(re.PIR), new(re.PIA), new(rf.ACR), new(rf.ACA),
		new(ro.CCR), new(ro.CCA), new(ro.RAR), new(ro.RAA), new(ro.ASR), new(ro.ASA),
	}
}

// fill gives each member of a grammar a value, so that a seed reaches every decoder.
func fill(v reflect.Value) {
	switch at := v.Addr().Interface().(type) {
	case *diameter.Group, *[]diameter.AVP:
	case *netip.Addr:
		*at = netip.MustParseAddr("192.0.2.1")
	case *netip.Prefix:
		*at = netip.MustParsePrefix("2001:db8::/64")
	case *time.Time:
		*at = time.Date(2026, 3, 1, 12, 0, 0, 0, time.UTC)
	case interface{ Valid() bool }:
		for n := uint64(1); !at.Valid() && n < 1<<16; n++ {
			v.SetUint(n)
		}
	default:
		switch v.Kind() {
		case reflect.String:
			v.SetString("a")
		case reflect.Bool:
			v.SetBool(true)
		case reflect.Slice:
			v.Set(reflect.MakeSlice(v.Type(), 1, 1))
			fill(v.Index(0))
		case reflect.Struct:
			for _, member := range v.Fields() {
				fill(member)
			}
		default: // a number, for which zero will do
		}
	}
}

// fullMessages has one message of each grammar, with every member.
func fullMessages(f *testing.F) (list []diameter.Message) {
	for _, typed := range typedMessages() {
		fill(reflect.ValueOf(typed).Elem())
		m := diameter.NewMessage(typed)
		if err := typed.Decode(m, dict.Standard()); err != nil {
			f.Fatalf("%T: %v", typed, err)
		}
		list = append(list, m)
	}
	return list
}

// wantAnswerable requires a fault from which a well-formed answer can be made.
func wantAnswerable(t *testing.T, err error) {
	t.Helper()
	fault, ok := errors.AsType[*diameter.Error](err)
	if !ok || fault.Result.IsSuccess() {
		t.Fatalf("%v has no result to answer with", err)
	}
	if _, rest, err := fault.Failed.Cut(); fault.Failed != "" && (err != nil || rest != "") {
		t.Fatalf("Failed-AVP is %x", fault.Failed)
	}
}

// What is read is written as it came, keeps its AVPs in JSON, and is safe to print.
func FuzzMessage(f *testing.F) {
	for _, m := range fullMessages(f) {
		f.Add(m.Bytes())
	}
	nested := minimalAAR()
	for range diameter.MaxNesting + 1 {
		nested.Body = diameter.NewGroup(diameter.AVP{Key: avp.KeyFailedAVP, Data: string(nested.Body)})
	}
	f.Add(nested.Bytes())
	f.Fuzz(func(t *testing.T, wire []byte) {
		m, err := diameter.Parse(wire)
		if text := dict.Standard().Format(m); strings.ContainsFunc(text, func(r rune) bool { return r != '\n' && !unicode.IsPrint(r) }) {
			t.Fatalf("it prints as %q", text)
		}
		if err != nil {
			wantAnswerable(t, err)
			return
		}
		if written := m.Bytes(); !bytes.Equal(written, wire) {
			t.Fatalf("it is written as %x", written)
		}
		text, err := dict.Standard().ToJSON(m)
		back, unread := dict.Standard().FromJSON(text)
		var avps []diameter.AVP
		for a := range m.Body.All() {
			avps = append(avps, a)
		}
		if m.Body = diameter.NewGroup(avps...); err != nil || unread != nil || back != m { // padding comes back as zeros
			t.Fatalf("%s came back as %x: %v, %v", text, back.Bytes(), err, unread)
		}
	})
}

// A grammar either refuses a body with an answerable fault, or reads what it then writes as the same value.
func FuzzTypedMessages(f *testing.F) {
	for i, m := range fullMessages(f) {
		f.Add(uint8(i), []byte(m.Body))
	}
	first, second := typedMessages(), typedMessages()
	f.Fuzz(func(t *testing.T, kind uint8, body []byte) {
		read, again := first[int(kind)%len(first)], second[int(kind)%len(first)]
		if err := read.Decode(diameter.Message{Body: diameter.Group(body)}, dict.Standard()); err != nil {
			wantAnswerable(t, err)
			return
		}
		m, err := diameter.Parse(diameter.NewMessage(read).Bytes())
		if err := errors.Join(err, again.Decode(m, dict.Standard())); err != nil || !reflect.DeepEqual(read, again) {
			t.Fatalf("%T: %v\n%s", read, err, cmp.Diff(read, again, comparableAddresses))
		}
	})
}

// JSON that is accepted gives a well-formed message, whose own JSON gives it again.
func FuzzJSON(f *testing.F) {
	for _, m := range fullMessages(f)[:8] {
		text, err := dict.Standard().ToJSON(m)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(text)
	}
	f.Add([]byte(`{"name":"DWR","avps":[{"code":7,"vendor":99,"flags":"VM","hex":"00ff"},{"code":8,"avps":[{"name":"Event-Timestamp","value":"2036-02-07T06:28:16Z"}]}]}`))
	f.Fuzz(func(t *testing.T, text []byte) {
		m, err := dict.Standard().FromJSON(text)
		if err != nil {
			return
		}
		own, err := dict.Standard().ToJSON(m)
		if again, unread := dict.Standard().FromJSON(own); err != nil || unread != nil || again != m {
			t.Fatalf("%x became %s and then %x: %v, %v", m.Bytes(), own, again.Bytes(), err, unread)
		}
	})
}

// A grammar file is refused by its line, or each of its AVPs can be named in JSON.
func FuzzGrammar(f *testing.F) {
	f.Add("vendor 99\navp 7 Acme-Colour Enumerated M\n    1 RED\n    2 GREEN\navp 8 Acme-Size Unsigned32\navp 9 Acme-Box Grouped M\n    {Acme-Colour} *[Acme-Size]\n")
	f.Add("# a comment\napplication 7 acme\navp 263 Session-Id UTF8String M\navp 1 When Time\ncommand 5 XYR XYA\n    <Session-Id> [When]\n")
	f.Fuzz(func(t *testing.T, source string) {
		d, err := new(diameter.Dictionary).Extend("f.dia", source)
		if err != nil {
			if !strings.HasPrefix(err.Error(), "f.dia:") {
				t.Fatalf("%v names no place", err)
			}
			return
		}
		for _, def := range d.AVPs() {
			m := diameter.Message{Body: diameter.NewGroup(d.Example(def.Key))}
			text, err := d.ToJSON(m)
			if back, unread := d.FromJSON(text); err != nil || unread != nil || back != m {
				t.Fatalf("%s came back as %x: %v, %v", text, back.Body, err, unread)
			}
		}
	})
}
