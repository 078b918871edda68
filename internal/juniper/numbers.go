// Package juniper stands between Juniper's AVPs as a router sends them and as
// the dictionary has them. Many of the dictionary's numbers are unconfirmed, so
// an operator can correct each, and what does not fit is passed over.
package juniper

import (
	"encoding/binary"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/dict"
	"github.com/tollgate/tollgate/internal/yamlfile"
)

// Numbers are an operator's corrections. The zero value has none.
type Numbers struct{ toWire, fromWire map[number]uint32 }

// A number is an AVP's code, or with of set, a value of that enumeration.
type number struct {
	of diameter.Key
	n  uint32
}

// unknown takes the place of a number whose meaning has moved to another.
const unknown = math.MaxUint32

// table has every number that can be corrected, by name: Juniper-Event-Type for
// the AVP's code, and Juniper-Event-Type.COLD_BOOT for one of its values.
func table() map[string]number {
	numbers := map[string]number{}
	for _, def := range dict.Standard().AVPs() {
		if def.Key.Vendor() == avp.VendorJuniper {
			numbers[def.Name] = number{n: def.Key.Code()}
			for _, v := range def.Values {
				numbers[def.Name+"."+v.Name] = number{def.Key, v.Value}
			}
		}
	}
	return numbers
}

// Correct returns the numbers with some changed, by name.
func Correct(corrections map[string]uint32) (Numbers, error) {
	standard, taken := table(), map[number]string{}
	x := Numbers{toWire: map[number]uint32{}, fromWire: map[number]uint32{}}
	for name, wire := range corrections {
		ours, ok := standard[name]
		if !ok {
			return x, fmt.Errorf("there is no number named %q; %s", name, yamlfile.Suggest(name, maps.Keys(standard)))
		}
		x.toWire[ours], x.fromWire[ours] = wire, unknown
	}
	var clashes []error
	for _, name := range slices.Sorted(maps.Keys(standard)) {
		ours := standard[name]
		wire := number{ours.of, mapped(x.toWire, ours)}
		if other := taken[wire]; other != "" {
			clashes = append(clashes, fmt.Errorf("%s and %s would both be %d; move the other too", other, name, wire.n))
		}
		if taken[wire] = name; len(corrections) > 0 {
			x.fromWire[wire] = ours.n
		}
	}
	return x, errors.Join(clashes...)
}

func mapped(changes map[number]uint32, from number) uint32 {
	if to, ok := changes[from]; ok {
		return to
	}
	return from.n
}

// In returns a message in the dictionary's numbers, without those of Juniper's
// AVPs that the dictionary does not know or that cannot be what it says.
func (x Numbers) In(m diameter.Message) diameter.Message {
	if body, ok := x.rewrite(m.Body, true, 0); ok {
		m.Body = body
	}
	return m
}

// Out returns a message in the router's numbers.
func (x Numbers) Out(t diameter.Typed) diameter.Typed {
	if len(x.toWire) == 0 {
		return t
	}
	m := diameter.NewMessage(t)
	m.Body, _ = x.rewrite(m.Body, false, 0) // our own encoding is well formed
	return encoded{m}
}

// Translate puts what an encoder has from an offset on in the router's numbers.
func (x Numbers) Translate(e *diameter.Encoder, from int) {
	if len(x.toWire) > 0 {
		body, _ := x.rewrite(diameter.Group(e.Bytes()[from:]), false, 0) // as in Out
		e.Truncate(from)
		e.Group(body)
	}
}

type encoded struct{ m diameter.Message }

func (c encoded) Header() diameter.Header        { return c.m.Header }
func (c encoded) EncodeAVPs(e *diameter.Encoder) { e.AVPs(slices.Collect(c.m.Body.All())) }

// rewrite reports false if the group is malformed.
func (x Numbers) rewrite(g diameter.Group, inward bool, depth int) (diameter.Group, bool) {
	var out diameter.Encoder
	for g != "" {
		a, rest, err := g.Cut()
		if g = rest; err != nil || depth > diameter.MaxNesting {
			return "", false
		}
		if a, keep := x.rewriteAVP(a, inward, depth); keep {
			out.Octets(a.Key, a.Flags, a.Data)
		}
	}
	return diameter.Group(out.Bytes()), true
}

func (x Numbers) rewriteAVP(a diameter.AVP, inward bool, depth int) (_ diameter.AVP, keep bool) {
	ours, changes, foreign := a.Key, x.toWire, a.Key.Vendor() != avp.VendorJuniper
	if inward {
		changes = x.fromWire
	}
	if !foreign {
		if a.Key = diameter.NewKey(avp.VendorJuniper, mapped(changes, number{n: a.Key.Code()})); inward {
			ours = a.Key
		}
	}
	def := dict.Standard().AVP(ours)
	switch {
	case def == nil:
		return a, foreign || !inward
	case def.Type == diameter.TypeGrouped:
		members, ok := x.rewrite(diameter.Group(a.Data), inward, depth+1)
		if ok {
			a.Data = string(members)
		}
		return a, ok || foreign
	case foreign || def.Type == diameter.TypeOctetString:
		return a, true
	case def.Type == diameter.TypeEnumerated:
		value, err := a.Uint32()
		a.Data = string(binary.BigEndian.AppendUint32(nil, mapped(changes, number{ours, value})))
		return a, err == nil
	default:
		return a, len(a.Data) == len(dict.Standard().Example(ours).Data)
	}
}
