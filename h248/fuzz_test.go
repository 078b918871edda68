package h248_test

import (
	"bytes"
	"errors"
	"testing"

	"github.com/tollgate/tollgate/h248"
)

// A message is refused with an error that can be sent, or what is written of it, in either form, reads as the same.
func FuzzParse(f *testing.F) {
	for _, v := range vectors {
		f.Add([]byte(header + v.text))
	}
	f.Add([]byte("AU=0x1:0x2:0x3\nMEGACO/1 MTP{0A1B} Error=400{\"no\"}"))
	f.Add([]byte("!/2 <a.example>:2944 ; a comment\nT=9{C=3{EGO,TP{a,b,isolate},MF=[a,b]{MD[v18,v22],DM=d{(0|1x)},M{TS{SI=IV},O{c/d=[1:2],e/f={x,\"y\"},g/h>3}},SG{SL=1{a/b},c/d},PG{g-1},AT{M,E}}}}"))
	f.Fuzz(func(t *testing.T, text []byte) {
		m, err := h248.Parse(text)
		if err != nil {
			fault, ok := errors.AsType[*h248.SyntaxError](err)
			if !ok {
				t.Fatalf("%v has no code", err)
			}
			m = h248.Message{Version: 1, MID: "a", Error: fault.Fault}
		}
		compact := m.Append(nil, h248.Compact)
		for _, written := range [][]byte{compact, m.Append(nil, h248.Pretty)} {
			if again, err := h248.Parse(written); err != nil || !bytes.Equal(again.Append(nil, h248.Compact), compact) {
				t.Fatalf("it is written as %q, which reads as %q: %v", written, again.Append(nil, h248.Compact), err)
			}
		}
	})
}
