package diameter

import (
	"cmp"
	"maps"
	"slices"
	"strings"
)

// A Type is the data format of an AVP (RFC 6733 §4.2, §4.3).
type Type string

// The types, spelt as in a grammar file. The last two are OctetStrings whose
// layout comes from RADIUS.
const (
	TypeOctetString      Type = "OctetString"
	TypeInteger32        Type = "Integer32"
	TypeInteger64        Type = "Integer64"
	TypeUnsigned32       Type = "Unsigned32"
	TypeUnsigned64       Type = "Unsigned64"
	TypeFloat32          Type = "Float32"
	TypeFloat64          Type = "Float64"
	TypeGrouped          Type = "Grouped"
	TypeAddress          Type = "Address"
	TypeTime             Type = "Time"
	TypeUTF8String       Type = "UTF8String"
	TypeDiameterIdentity Type = "DiameterIdentity"
	TypeDiameterURI      Type = "DiameterURI"
	TypeEnumerated       Type = "Enumerated"
	TypeIPFilterRule     Type = "IPFilterRule"
	TypeBareAddress      Type = "BareAddress"
	TypeIPv6Prefix       Type = "IPv6Prefix"
)

// size is the length of the type's data, or zero where that varies.
func (t Type) size() int {
	switch t {
	case TypeInteger32, TypeUnsigned32, TypeFloat32, TypeTime, TypeEnumerated:
		return 4
	case TypeInteger64, TypeUnsigned64, TypeFloat64:
		return 8
	default:
		return 0
	}
}

// zero is the type's shortest well-formed data.
func (t Type) zero() string {
	const zeros = "\x00\x00\x00\x00\x00\x00\x00\x00"
	switch t {
	case TypeAddress:
		return familyIPv4 + zeros[:4]
	case TypeBareAddress:
		return zeros[:4]
	case TypeIPv6Prefix:
		return zeros[:2]
	default:
		return zeros[:t.size()]
	}
}

// An AVPDefinition is what a grammar file says about an AVP.
type AVPDefinition struct {
	Key   Key
	Name  string
	Type  Type
	Flags AVPFlags
	// Values names the numbers of an Enumerated.
	Values []NamedValue
	// Open says that numbers beyond Values are valid too.
	Open bool
	// Members is the grammar of a Grouped.
	Members []Member
}

// A NamedValue is one value of an enumeration.
type NamedValue struct {
	Name  string
	Value uint32
}

// A Member is one line of the grammar of a command or group (RFC 6733 §3.2).
// Every grammar also admits AVPs that it does not name.
type Member struct {
	AVP      *AVPDefinition
	Required bool
	Repeated bool
}

// A CommandDefinition is the grammar of a request or of an answer.
type CommandDefinition struct {
	Name string
	// Header holds the flags, the command code and the application.
	Header  Header
	Members []Member
}

type commandKey struct {
	application ApplicationID
	command     Command
	request     bool
}

func commandKeyOf(h Header) commandKey { return commandKey{h.Application, h.Command, h.IsRequest()} }

// A Dictionary holds definitions from grammar files. It is immutable, so it
// is safe for concurrent use. The zero value knows nothing; package dict has
// the standard one.
type Dictionary struct {
	avps         map[Key]*AVPDefinition
	byName       map[string]*AVPDefinition
	commands     map[commandKey]*CommandDefinition
	applications map[ApplicationID]string
	results      map[Result]string
	aliases      map[ApplicationID]ApplicationID
	lenient      bool
	tolerated    []VendorID
}

// Lenient returns a dictionary with which an unknown AVP is kept even if it
// has the M bit, for peers that set the bit on their own extensions.
func (d *Dictionary) Lenient() *Dictionary {
	lenient := *d
	lenient.lenient = true
	return &lenient
}

// Tolerating returns a dictionary with which a vendor's AVPs are kept unjudged
// wherever a grammar does not name them.
func (d *Dictionary) Tolerating(vendor VendorID) *Dictionary {
	tolerant := *d
	tolerant.tolerated = append(slices.Clip(d.tolerated), vendor)
	return &tolerant
}

// AVP returns the definition of an AVP, or nil.
func (d *Dictionary) AVP(key Key) *AVPDefinition { return d.avps[key] }

// Command returns the grammar of the message with that header, or nil.
func (d *Dictionary) Command(h Header) *CommandDefinition {
	if original, ok := d.aliases[h.Application]; ok {
		h.Application = original
	}
	return d.commands[commandKeyOf(h)]
}

// AVPs lists the AVP definitions by key.
func (d *Dictionary) AVPs() []*AVPDefinition {
	return slices.SortedFunc(maps.Values(d.avps), func(a, b *AVPDefinition) int { return cmp.Compare(a.Key, b.Key) })
}

// Commands lists the command definitions by application and code, each
// request before its answer.
func (d *Dictionary) Commands() []*CommandDefinition {
	return slices.SortedFunc(maps.Values(d.commands), func(a, b *CommandDefinition) int {
		return cmp.Or(cmp.Compare(a.Header.Application, b.Header.Application),
			cmp.Compare(a.Header.Command, b.Header.Command), cmp.Compare(b.Header.Flags, a.Header.Flags))
	})
}

// Results lists the results that have a name.
func (d *Dictionary) Results() []Result { return slices.Sorted(maps.Keys(d.results)) }

// ResultName returns the name of a result, or "".
func (d *Dictionary) ResultName(r Result) string { return d.results[r] }

// ApplicationName returns the name of an application, or "".
func (d *Dictionary) ApplicationName(id ApplicationID) string { return d.applications[id] }

// Name returns the name of an AVP, or its numbers if it has none.
func (d *Dictionary) Name(key Key) string {
	if def := d.avps[key]; def != nil {
		return def.Name
	}
	return key.String()
}

// Example returns the AVP with its proper flags and zeros for data, which is
// how Failed-AVP names an AVP that is missing (RFC 6733 §7.5).
func (d *Dictionary) Example(key Key) AVP {
	if def := d.avps[key]; def != nil {
		return AVP{Key: key, Flags: def.Flags, Data: def.Type.zero()}
	}
	return AVP{Key: key}
}

// Explain improves an error from the codec with what the dictionary knows:
// the AVP at fault is called by name, and one of an impossible length gets
// zeros for data, so that the answer is well formed (RFC 6733 §7.1.5).
func (d *Dictionary) Explain(fault *Error) *Error {
	a, _, err := fault.Failed.Cut()
	if err != nil || d.avps[a.Key] == nil {
		return fault
	}
	explained := *fault
	explained.Reason = strings.Replace(fault.Reason, a.Key.String(), d.Name(a.Key), 1)
	if fault.Result == resultInvalidAVPLength {
		explained.Failed = NewGroup(d.Example(a.Key))
	}
	return &explained
}
