package diameter

import (
	"errors"
	"slices"
)

// MaxNesting is how many Grouped AVPs may lie inside one another.
const MaxNesting = 16

// maxCopies bounds the exact copies that one group may have, since each costs a search of the group.
const maxCopies = 64

// A Decoder walks the AVPs of a message for generated code, and holds the
// rules that all grammars share. It stops at the first fault.
type Decoder struct {
	// AVP is the one that [Decoder.Next] reached.
	AVP   AVP
	dict  *Dictionary
	level Level
	err   error
}

// A Level is a decoder's place in one group.
type Level struct {
	whole, rest Group
	seen        uint64 // a bit for each member of the grammar
	depth       int32
	copies      int32
}

// NewDecoder starts at the top of a message body. The dictionary judges the
// AVPs that the grammar does not name, and words the errors.
func NewDecoder(body Group, dict *Dictionary) Decoder {
	return Decoder{dict: dict, level: Level{whole: body, rest: body}}
}

// Next steps to the next AVP of the current group, if there is one.
func (d *Decoder) Next() bool {
	if d.err != nil || d.level.rest == "" {
		return false
	}
	d.AVP, d.level.rest, d.err = d.level.rest.Cut()
	return d.err == nil
}

// Enter steps into the current AVP. Pass the result to [Decoder.Leave].
func (d *Decoder) Enter() (outer Level) {
	outer = d.level
	d.level = Level{whole: Group(d.AVP.Data), rest: Group(d.AVP.Data), depth: outer.depth + 1}
	if d.level.depth > MaxNesting {
		d.Check(Errorf(resultAVPNotAllowed, "%v is nested more than %d deep", d.AVP.Key, MaxNesting).Blame(AVP{Key: d.AVP.Key, Flags: d.AVP.Flags}))
	}
	return outer
}

// Leave returns to the group around the current one.
func (d *Decoder) Leave(outer Level) { d.level = outer }

// Saw notes that the grammar's member of that number is present.
func (d *Decoder) Saw(member int) { d.level.seen |= 1 << member }

// Once is Saw for a member that may not repeat, and reports whether this is
// its first occurrence. An exact copy is harmless, and is passed over.
func (d *Decoder) Once(member int) bool {
	if d.level.seen&(1<<member) == 0 {
		d.Saw(member)
		return true
	}
	d.level.copies++
	if first, _ := d.level.whole.Find(d.AVP.Key); first.Data != d.AVP.Data || d.level.copies > maxCopies {
		d.Check(Errorf(resultAVPOccursTooManyTimes, "%v may occur only once", d.AVP.Key).Blame(d.AVP))
	}
	return false
}

// Require fails unless the member was seen.
func (d *Decoder) Require(member int, key Key) {
	if d.err == nil && d.level.seen&(1<<member) == 0 {
		d.err = Errorf(resultMissingAVP, "%v is missing", key).Blame(d.dict.Example(key))
	}
}

// Check keeps err if it is the first fault.
func (d *Decoder) Check(err error) {
	if d.err == nil {
		d.err = err
	}
}

// BadValue fails because the current AVP's value is not one of its enumeration.
func (d *Decoder) BadValue(v uint32) {
	d.Check(Errorf(resultInvalidAVPValue, "%v has no value %d", d.AVP.Key, v).Blame(d.AVP))
}

// Extension returns the current AVP, which the grammar does not name, after
// checking it against the dictionary. Only an AVP with the M bit must be known
// (RFC 6733 §4.1).
func (d *Decoder) Extension() AVP {
	a := d.AVP
	def := d.dict.AVP(a.Key)
	switch {
	case slices.Contains(d.dict.tolerated, a.Key.Vendor()):
	case def == nil:
		if a.Flags&FlagMandatory != 0 && !d.dict.lenient {
			d.Check(Errorf(resultAVPUnsupported, "%v has the M bit and is in no dictionary", a.Key).Blame(a))
		}
	case def.Type != TypeGrouped:
		if size := def.Type.size(); size != 0 && size != len(a.Data) {
			d.Check(a.badLength())
		}
	default:
		outer := d.Enter()
		for d.Next() {
			d.Extension()
		}
		d.Leave(outer)
	}
	return a
}

// Err returns the first fault as an [*Error], or nil.
func (d *Decoder) Err() error {
	if d.err == nil {
		return nil
	}
	if fault, ok := errors.AsType[*Error](d.err); ok {
		return d.dict.Explain(fault)
	}
	return d.err
}
