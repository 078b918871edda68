package main

import (
	"fmt"
	"log"
	"strings"

	"github.com/tollgate/tollgate/diameter"
)

// A scalar says how a type that is not a group looks in Go.
type scalar struct {
	goType string
	read   string // the method of diameter.AVP, or "" for the data as it is
	write  string // the method of diameter.Encoder
	wire   string // the type that those two use, if it is not goType
}

var scalars = map[diameter.Type]scalar{
	diameter.TypeOctetString:      {"string", "", "Octets", ""},
	diameter.TypeUTF8String:       {"string", "Text", "Octets", ""},
	diameter.TypeDiameterIdentity: {"string", "Identity", "Octets", ""},
	diameter.TypeDiameterURI:      {"string", "Text", "Octets", ""},
	diameter.TypeIPFilterRule:     {"string", "", "Octets", ""},
	diameter.TypeUnsigned32:       {"uint32", "Uint32", "Uint32", ""},
	diameter.TypeUnsigned64:       {"uint64", "Uint64", "Uint64", ""},
	diameter.TypeInteger32:        {"int32", "Uint32", "Uint32", "uint32"},
	diameter.TypeInteger64:        {"int64", "Uint64", "Uint64", "uint64"},
	diameter.TypeTime:             {"time.Time", "Time", "Time", ""},
	diameter.TypeAddress:          {"netip.Addr", "Address", "Address", ""},
	diameter.TypeBareAddress:      {"netip.Addr", "BareAddress", "BareAddress", ""},
	diameter.TypeIPv6Prefix:       {"netip.Prefix", "IPv6Prefix", "IPv6Prefix", ""},
	// A group with no grammar of its own stays encoded.
	diameter.TypeGrouped: {"diameter.Group", "", "Octets", "string"},
}

func (f *file) scalarOf(def *diameter.AVPDefinition) scalar {
	if def.Type == diameter.TypeEnumerated {
		return scalar{f.qualify(goName(def.Name)), "Uint32", "Uint32", "uint32"}
	}
	s, ok := scalars[def.Type]
	if !ok {
		log.Fatalf("%s: add %s to the generator's table of types", def.Name, def.Type)
	}
	return s
}

func (f *file) goType(def *diameter.AVPDefinition) string {
	if len(def.Members) > 0 {
		return f.qualify(goName(def.Name))
	}
	return f.scalarOf(def).goType
}

func (f *file) key(def *diameter.AVPDefinition) string { return f.qualify("Key" + goName(def.Name)) }

func (f *file) keyAndFlags(def *diameter.AVPDefinition) string {
	if def.Flags&diameter.FlagMandatory != 0 {
		return f.key(def) + ", diameter.FlagMandatory"
	}
	return f.key(def) + ", 0"
}

func (f *file) enumeration(def *diameter.AVPDefinition) {
	name := goName(def.Name)
	var constants []string
	f.line("// %s is the value of the %s AVP.\ntype %[1]s uint32\n", name, def.Name)
	f.line("// The values of %s.\nconst (", def.Name)
	for _, v := range def.Values {
		constants = append(constants, name+goConstant(v.Name))
		f.line("%s %s = %d", name+goConstant(v.Name), name, v.Value)
	}
	f.line(")\n\n// String returns the value's name, or its number.\nfunc (v %s) String() string {\nswitch v {", name)
	for i, v := range def.Values {
		f.line("case %s:\nreturn %q", constants[i], v.Name)
	}
	f.line("}\nreturn strconv.FormatUint(uint64(v), 10)\n}\n")
	if !def.Open {
		f.line("// Valid reports whether the value is defined.\nfunc (v %s) Valid() bool {", name)
		f.line("switch v {\ncase %s:\nreturn true\n}\nreturn false\n}\n", strings.Join(constants, ",\n"))
	}
}

func (f *file) group(def *diameter.AVPDefinition) {
	name := goName(def.Name)
	f.line("// %s is the %s AVP.", name, def.Name)
	f.fields(name, def.Members)
	f.line("// EncodeAVP appends the group with its header.\nfunc (m *%s) EncodeAVP(e *diameter.Encoder) {", name)
	f.line("start := e.Begin(%s)", f.keyAndFlags(def))
	f.encode(def.Members)
	f.line("e.End(start)\n}\n")
	f.line("// DecodeAVP replaces m with the group at which d stands, and uses the memory of its lists again.\nfunc (m *%s) DecodeAVP(d *diameter.Decoder) {", name)
	f.empty(name, def.Members)
	f.line("outer := d.Enter()")
	f.decode(def.Members)
	f.line("d.Leave(outer)\n}\n")
}

func (f *file) command(def *diameter.CommandDefinition) {
	name, kind := def.Name, "answer"
	code := "Command" + name[:len(name)-1]
	var flags []string
	if def.Header.IsRequest() {
		kind, flags = "request", []string{"diameter.FlagRequest"}
		f.line("// %s is the command code of %s and its answer.\nconst %[1]s diameter.Command = %[3]d\n", code, name, def.Header.Command)
	}
	if def.Header.Flags&diameter.FlagProxiable != 0 {
		flags = append(flags, "diameter.FlagProxiable")
	}
	if flags == nil {
		flags = []string{"0"}
	}
	f.line("// %s is the %s of command %d.", name, kind, def.Header.Command)
	f.fields(name, def.Members)
	f.line("// Header gives the command, application and flags.\nfunc (*%s) Header() diameter.Header {", name)
	f.line("return diameter.Header{Flags: %s, Command: %s, Application: Application}\n}\n", strings.Join(flags, " | "), code)
	f.line("// EncodeAVPs appends the AVPs in the grammar's order.\nfunc (m *%s) EncodeAVPs(e *diameter.Encoder) {", name)
	f.encode(def.Members)
	f.line("}\n\n// Decode replaces m with what the message holds, and uses the memory of its lists again.\n// An error is a [*diameter.Error].")
	f.line("func (m *%s) Decode(message diameter.Message, dict *diameter.Dictionary) error {", name)
	f.empty(name, def.Members)
	f.line("decoder := diameter.NewDecoder(message.Body, dict)\nd := &decoder")
	f.decode(def.Members)
	f.line("return d.Err()\n}\n")
}

func (f *file) fields(name string, members []diameter.Member) {
	if len(members) > 64 {
		log.Fatalf("%s: a Decoder tracks at most 64 members", name)
	}
	f.line("type %s struct {", name)
	for _, m := range members {
		t := f.goType(m.AVP)
		if m.Repeated {
			t = "[]" + t
		} else if !m.Required {
			t = "diameter.Optional[" + t + "]"
		}
		f.line("%s %s", goName(m.AVP.Name), t)
	}
	f.line("// Extra holds the AVPs that the grammar does not name.\nExtra []diameter.AVP\n}\n")
}

func (f *file) encode(members []diameter.Member) {
	for _, m := range members {
		field := "m." + goName(m.AVP.Name)
		switch {
		case m.Repeated:
			f.line("for i := range %s {\n%s\n}", field, f.encodeValue(m.AVP, field+"[i]"))
		case m.Required:
			f.line("%s", f.encodeValue(m.AVP, field))
		default:
			f.line("if %s.Present {\n%s\n}", field, f.encodeValue(m.AVP, field+".Value"))
		}
	}
	f.line("e.AVPs(m.Extra)")
}

func (f *file) encodeValue(def *diameter.AVPDefinition, value string) string {
	if len(def.Members) > 0 {
		return value + ".EncodeAVP(e)"
	}
	s := f.scalarOf(def)
	if s.wire != "" {
		value = s.wire + "(" + value + ")"
	}
	return fmt.Sprintf("e.%s(%s, %s)", s.write, f.keyAndFlags(def), value)
}

func (f *file) empty(name string, members []diameter.Member) {
	var lists strings.Builder
	for _, m := range members {
		if m.Repeated {
			fmt.Fprintf(&lists, "%s: m.%[1]s[:0], ", goName(m.AVP.Name))
		}
	}
	f.line("*m = %s{%sExtra: m.Extra[:0]}", name, &lists)
}

func (f *file) decode(members []diameter.Member) {
	f.line("for d.Next() {\nswitch d.AVP.Key {")
	for i, m := range members {
		f.line("case %s:", f.key(m.AVP))
		switch {
		case !m.Repeated:
			f.line("if d.Once(%d) {", i)
			f.decodeValue(m)
			f.line("}")
		case m.Required:
			f.line("d.Saw(%d)", i)
			fallthrough
		default:
			f.decodeValue(m)
		}
	}
	f.line("default:\nm.Extra = append(m.Extra, d.Extension())\n}\n}")
	for i, m := range members {
		if m.Required {
			f.line("d.Require(%d, %s)", i, f.key(m.AVP))
		}
	}
}

func (f *file) decodeValue(m diameter.Member) {
	field, def := "m."+goName(m.AVP.Name), m.AVP
	if len(def.Members) > 0 {
		switch {
		case m.Repeated:
			f.line("%s = slices.Grow(%[1]s, 1)[:len(%[1]s)+1]\n%[1]s[len(%[1]s)-1].DecodeAVP(d)", field)
		case m.Required:
			f.line("%s.DecodeAVP(d)", field)
		default:
			f.line("%s.Present = true\n%[1]s.Value.DecodeAVP(d)", field)
		}
		return
	}
	s, value := f.scalarOf(def), "d.AVP.Data"
	if s.read != "" {
		f.line("v, err := d.AVP.%s()\nd.Check(err)", s.read)
		value = "v"
	}
	if s.wire != "" {
		value = s.goType + "(" + value + ")"
	}
	if def.Type == diameter.TypeEnumerated && !def.Open {
		f.line("if !%s.Valid() {\nd.BadValue(v)\n}", value)
	}
	switch {
	case m.Repeated:
		f.line("%s = append(%[1]s, %s)", field, value)
	case m.Required:
		f.line("%s = %s", field, value)
	default:
		f.line("%s = diameter.Some(%s)", field, value)
	}
}
