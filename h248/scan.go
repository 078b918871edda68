package h248

import (
	"fmt"
	"strings"
)

// maxDepth is well above the deepest nesting of the grammar.
const maxDepth = 32

// A scanner reads items (H.248.1 §B.2). After a fault it stands at the end.
type scanner struct {
	text  string
	at    int
	fault string
	// depth is how many braces were open at the fault.
	depth int
}

func (s *scanner) fail(format string, args ...any) {
	if s.fault == "" {
		s.fault = fmt.Sprintf(format, args...) + fmt.Sprintf(" at octet %d", s.at)
	}
	s.at = len(s.text)
}

// peek passes white space and comments, and returns 0 at the end.
func (s *scanner) peek() byte {
	for ; s.at < len(s.text); s.at++ {
		switch c := s.text[s.at]; c {
		case ' ', '\t', '\r', '\n', 0: // some stacks send the NUL that ends a C string
		case ';':
			for s.at+1 < len(s.text) && s.text[s.at+1] != '\r' && s.text[s.at+1] != '\n' {
				s.at++
			}
		default:
			return c
		}
	}
	return 0
}

func (s *scanner) take(c byte) bool {
	if s.peek() != c {
		return false
	}
	s.at++
	return true
}

func (s *scanner) expect(c byte) {
	if !s.take(c) {
		s.fail("%c is missing", c)
	}
}

func isWordCharacter(c byte) bool {
	return c > ' ' && c <= '~' && strings.IndexByte(`:,;=#<>[]{}"`, c) < 0
}

// word reads a bare word, or a quoted text with its quotes.
func (s *scanner) word() string {
	quoted := s.peek() == '"'
	start := s.at
	if quoted {
		length := strings.IndexByte(s.text[start+1:], '"')
		if length < 0 {
			s.fail("a quote is not closed")
			return ""
		}
		s.at += length + len(`""`)
		return s.text[start:s.at]
	}
	for s.at < len(s.text) && isWordCharacter(s.text[s.at]) {
		s.at++
	}
	if s.at == start {
		s.fail("a name or a value is missing")
		return ""
	}
	return s.text[start:s.at]
}

// value also reads a message identifier, which is [address] or <name>, with a port.
func (s *scanner) value() Value {
	var text strings.Builder
	kind := strings.IndexByte("[{<", s.peek())
	if kind < 0 {
		return Value(s.word())
	}
	closing := "]}>"[kind]
	text.WriteByte(s.text[s.at])
	for s.at++; s.fault == "" && !s.take(closing); {
		if c := s.peek(); c == ',' || c == ':' {
			text.WriteByte(c)
			s.at++
			continue
		}
		text.WriteString(s.word())
		if c := s.peek(); c != ',' && c != ':' && c != closing {
			s.fail("%c is missing", closing)
		}
	}
	if text.WriteByte(closing); s.take(':') {
		text.WriteString(":" + s.word())
	}
	return Value(text.String())
}

func (s *scanner) item(depth int) (item Item) {
	s.depth = depth
	if item.Name = s.word(); strings.HasPrefix(item.Name, `"`) {
		return item
	}
	if s.take(':') { // after the time of an observed event
		item.Name += ":" + s.word()
	}
	item.Name = strings.ToLower(item.Name)
	token := tokens[item.Name]
	switch c := s.peek(); c {
	case '#', '<', '>':
		item.Relation = c
		fallthrough
	case '=':
		if s.at++; token != tokenDigitMap || s.peek() != '{' {
			item.Value = s.value()
		}
	case '[': // a Modem descriptor's list has no relation
		item.Value = s.value()
	}
	switch {
	case !s.take('{'):
	case token == tokenLocal, token == tokenRemote, token == tokenDigitMap:
		item.Octets = new(s.octets())
	case depth == maxDepth:
		s.fail("braces are nested more than %d deep", maxDepth)
	default:
		item.Items = s.items(depth + 1)
	}
	return item
}

func (s *scanner) items(depth int) []Item {
	items := []Item{}
	for more := s.peek() != '}'; more; more = s.take(',') {
		items = append(items, s.item(depth))
	}
	if s.fault == "" {
		s.depth = depth
	}
	s.expect('}')
	return items
}

// octets reads up to the first brace that is not escaped.
func (s *scanner) octets() string {
	for end := s.at; end < len(s.text); end++ {
		if s.text[end] == '}' && s.text[end-1] != '\\' {
			raw := s.text[s.at:end]
			s.at = end + 1
			return strings.ReplaceAll(strings.Trim(raw, " \t\r\n"), `\}`, "}")
		}
	}
	s.fail("} is missing")
	return ""
}
