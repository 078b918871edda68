package diameter

import (
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// Extend returns a dictionary that also holds the definitions in a grammar
// file. They may refer to each other and to what d holds, but not replace it.
// The name is used in errors.
//
// A line at the margin is a statement; the indented lines below it are its
// values or members; # starts a comment.
//
//	vendor 10415                     # of the AVPs and results below; 0 at first
//	result 5061 INVALID_SERVICE_INFORMATION
//	avp 512 Flow-Usage Enumerated M  # M if it is sent with the M bit
//	    0 NO_INFORMATION
//	    1 RTCP
//	    ...                          # other values are valid too
//	avp 510 Flows Grouped M
//	    {Media-Component-Number}     # required; <Name> says the same
//	    *[Flow-Number]               # optional, and may repeat
//	application 16777236 rx          # of the commands below
//	alias 16777222 gq                # an application with the same commands
//	request 275 STR proxiable
//	    <Session-Id> {Origin-Host} *[Class]
//	answer 275 STA proxiable
//	    <Session-Id> [Result-Code]
func (d *Dictionary) Extend(name, source string) (*Dictionary, error) {
	p := grammarParser{dict: &Dictionary{
		avps:         cloned(d.avps),
		byName:       cloned(d.byName),
		commands:     cloned(d.commands),
		applications: cloned(d.applications),
		aliases:      cloned(d.aliases),
		tolerated:    d.tolerated,
		results:      cloned(d.results),
		lenient:      d.lenient,
	}}
	for line := range strings.Lines(source) {
		p.line++
		if err := p.parseLine(line); err != nil {
			return nil, fmt.Errorf("%s:%d: %w", name, p.line, err)
		}
	}
	for _, ref := range p.references {
		ref.member.AVP = p.dict.byName[ref.name]
		if ref.member.AVP == nil {
			return nil, fmt.Errorf("%s:%d: there is no AVP named %s; define it with an avp line", name, ref.line, ref.name)
		}
		*ref.list = append(*ref.list, ref.member)
	}
	return p.dict, nil
}

func cloned[K comparable, V any](m map[K]V) map[K]V {
	c := make(map[K]V, len(m))
	maps.Copy(c, m)
	return c
}

type grammarParser struct {
	dict        *Dictionary
	line        int
	vendor      VendorID
	application Optional[ApplicationID]
	// What indented lines add to; at most one is set.
	enumeration *AVPDefinition
	members     *[]Member
	references  []memberReference
}

// A memberReference waits for the end of the file, where all names are known.
type memberReference struct {
	list   *[]Member
	member Member
	name   string
	line   int
}

var (
	types = []Type{
		TypeOctetString, TypeInteger32, TypeInteger64, TypeUnsigned32, TypeUnsigned64, TypeFloat32, TypeFloat64,
		TypeGrouped, TypeAddress, TypeTime, TypeUTF8String, TypeDiameterIdentity, TypeDiameterURI, TypeEnumerated,
		TypeIPFilterRule, TypeBareAddress, TypeIPv6Prefix,
	}
	memberSyntax = regexp.MustCompile(`^(\*?)(?:\[([\w-]+)\]|\{([\w-]+)\}|<([\w-]+)>)$`)
)

func (p *grammarParser) parseLine(line string) error {
	line, _, _ = strings.Cut(line, "#")
	words := strings.Fields(line)
	switch {
	case len(words) == 0:
		return nil
	case !isText(line) || strings.Contains(line, "\x00"): // names are printed, and written in JSON
		return errors.New("the line has a control character, or is not UTF-8")
	case strings.HasPrefix(line, words[0]):
		p.enumeration, p.members = nil, nil
		return p.parseStatement(words)
	case p.enumeration != nil:
		return p.parseValue(words)
	case p.members != nil:
		return p.parseMembers(words)
	default:
		return errors.New("only an Enumerated, a Grouped or a command has indented lines")
	}
}

var statementForms = map[string]string{
	"vendor":      "vendor NUMBER",
	"application": "application NUMBER NAME",
	"alias":       "alias NUMBER NAME",
	"result":      "result NUMBER NAME",
	"avp":         "avp NUMBER NAME TYPE M",
	"request":     "request NUMBER NAME proxiable",
	"answer":      "answer NUMBER NAME proxiable",
}

func (p *grammarParser) parseStatement(words []string) error {
	form, ok := statementForms[words[0]]
	if !ok {
		return fmt.Errorf("%q starts no statement; use one of %v", words[0], slices.Sorted(maps.Keys(statementForms)))
	}
	// A form's last word is an optional flag if it is not a placeholder.
	want, flagged := strings.Fields(form), false
	if flag := want[len(want)-1]; flag == "M" || flag == "proxiable" {
		want = want[:len(want)-1]
		if flagged = len(words) > len(want) && words[len(words)-1] == flag; flagged {
			words = words[:len(words)-1]
		}
	}
	if len(words) != len(want) {
		return fmt.Errorf("write this line as %q", form)
	}
	number, err := parseNumber(words[1])
	if err != nil {
		return err
	}
	switch words[0] {
	case "vendor":
		p.vendor = VendorID(number)
	case "application":
		p.application = Some(ApplicationID(number))
		p.dict.applications[ApplicationID(number)] = words[2]
	case "alias":
		if !p.application.Present {
			return errors.New("an application line must come before its alias")
		}
		p.dict.applications[ApplicationID(number)], p.dict.aliases[ApplicationID(number)] = words[2], p.application.Value
	case "result":
		p.dict.results[NewResult(p.vendor, number)] = words[2]
	case "avp":
		return p.defineAVP(&AVPDefinition{Key: NewKey(p.vendor, number), Name: words[2], Type: Type(words[3])}, flagged)
	default:
		return p.defineCommand(words[2], Command(number), words[0] == "request", flagged)
	}
	return nil
}

func parseNumber(word string) (uint32, error) {
	n, err := strconv.ParseUint(word, 10, 32)
	if err != nil {
		return 0, fmt.Errorf("%q is not a decimal number of 32 bits", word)
	}
	return uint32(n), nil
}

func (p *grammarParser) defineAVP(def *AVPDefinition, mandatory bool) error {
	if !slices.Contains(types, def.Type) {
		return fmt.Errorf("%q is not a type; use one of %v", def.Type, types)
	}
	for _, old := range []*AVPDefinition{p.dict.avps[def.Key], p.dict.byName[def.Name]} {
		if old != nil {
			return fmt.Errorf("%s is already defined as %v; remove this line or change its name or number", old.Name, old.Key)
		}
	}
	if mandatory {
		def.Flags |= FlagMandatory
	}
	if p.vendor != 0 {
		def.Flags |= FlagVendor
	}
	p.dict.avps[def.Key], p.dict.byName[def.Name] = def, def
	if def.Type == TypeEnumerated {
		p.enumeration = def
	}
	if def.Type == TypeGrouped {
		p.members = &def.Members
	}
	return nil
}

func (p *grammarParser) defineCommand(name string, code Command, request, proxiable bool) error {
	if !p.application.Present {
		return errors.New("an application line must come before a command")
	}
	if code > MaxLength {
		return fmt.Errorf("command code %d does not fit 24 bits", code)
	}
	def := &CommandDefinition{Name: name, Header: Header{Command: code, Application: p.application.Value}}
	if request {
		def.Header.Flags |= FlagRequest
	}
	if proxiable {
		def.Header.Flags |= FlagProxiable
	}
	if old := p.dict.Command(def.Header); old != nil {
		return fmt.Errorf("this command is already defined as %s", old.Name)
	}
	p.dict.commands[commandKeyOf(def.Header)] = def
	p.members = &def.Members
	return nil
}

func (p *grammarParser) parseValue(words []string) error {
	if slices.Equal(words, []string{"..."}) {
		p.enumeration.Open = true
		return nil
	}
	if len(words) != 2 {
		return errors.New(`write a value as "NUMBER NAME"`)
	}
	value, err := parseNumber(words[0])
	p.enumeration.Values = append(p.enumeration.Values, NamedValue{Name: words[1], Value: value})
	return err
}

func (p *grammarParser) parseMembers(words []string) error {
	for _, word := range words {
		m := memberSyntax.FindStringSubmatch(word)
		if m == nil {
			return fmt.Errorf("%q is not a member; write {Name}, [Name] or *[Name], with no spaces inside", word)
		}
		p.references = append(p.references, memberReference{
			list:   p.members,
			member: Member{Repeated: m[1] != "", Required: m[2] == ""},
			name:   m[2] + m[3] + m[4],
			line:   p.line,
		})
	}
	return nil
}
