package h248

import (
	"fmt"
	"slices"
	"strings"
	"sync"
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
	// open has the items of the braces that are open, and closed the others. Both are used again
	// for another message, so an item that is to outlast the parsing needs [Item.clone].
	open, closed []Item
}

var scanners = sync.Pool{New: func() any { return &scanner{closed: []Item{}} }}

func newScanner(text string) *scanner {
	s, _ := scanners.Get().(*scanner)
	s.text = text
	return s
}

func (s *scanner) release() {
	const mostKept = 1024
	if clear(s.closed); cap(s.open)+cap(s.closed) <= mostKept {
		*s = scanner{open: s.open[:0], closed: s.closed[:0]}
		scanners.Put(s)
	}
}

func (s *scanner) fail(format string, args ...any) {
	if s.fault == "" {
		s.fault = fmt.Sprintf(format, args...) + fmt.Sprintf(" at octet %d", s.at)
	}
	s.at = len(s.text)
}

// peek passes white space and comments, and returns 0 at the end.
func (s *scanner) peek() byte {
	if s.at < len(s.text) && !isBlank[s.text[s.at]] {
		return s.text[s.at]
	}
	return s.skip()
}

func (s *scanner) skip() byte {
	text, at := s.text, s.at
	for ; at < len(text); at++ {
		if c := text[at]; !isBlank[c] {
			s.at = at
			return c
		} else if c == ';' {
			for at+1 < len(text) && text[at+1] != '\r' && text[at+1] != '\n' {
				at++
			}
		}
	}
	s.at = at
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

// isBlank has the start of a comment too. Some stacks send the NUL that ends a C string.
var isBlank = [256]bool{' ': true, '\t': true, '\r': true, '\n': true, ';': true, 0: true}

var isWordCharacter = func() (is [256]bool) {
	for c := byte('!'); c <= '~'; c++ {
		is[c] = strings.IndexByte(`:,;=#<>[]{}"`, c) < 0
	}
	return is
}()

// wordLength counts the characters with which a text starts that a bare word may have.
func wordLength(text string) (length int) {
	for length < len(text) && isWordCharacter[text[length]] {
		length++
	}
	return length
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
	if s.at += wordLength(s.text[start:]); s.at == start {
		s.fail("a name or a value is missing")
		return ""
	}
	return s.text[start:s.at]
}

// value also reads a message identifier, which is [address] or <name>, with a port.
func (s *scanner) value() Value {
	switch s.peek() {
	case '[':
		return s.enclosed(']')
	case '{':
		return s.enclosed('}')
	case '<':
		return s.enclosed('>')
	default:
		return Value(s.word())
	}
}

// enclosed leaves out white space and comments.
func (s *scanner) enclosed(closing byte) Value {
	start := s.at
	var room [64]byte
	text := append(room[:0], s.text[s.at])
	for s.at++; s.fault == "" && !s.take(closing); {
		if c := s.peek(); c == ',' || c == ':' {
			text = append(text, c)
			s.at++
			continue
		}
		text = append(text, s.word()...)
		if c := s.peek(); c != ',' && c != ':' && c != closing {
			s.fail("%c is missing", closing)
		}
	}
	if text = append(text, closing); s.take(':') {
		text = append(append(text, ':'), s.word()...)
	}
	if written := s.text[start:min(start+len(text), len(s.text))]; written == string(text) {
		return Value(written)
	}
	return Value(text)
}

func (s *scanner) item(depth int) (item Item) {
	s.depth = depth
	if item.Name = s.word(); strings.HasPrefix(item.Name, `"`) {
		return item
	}
	if s.take(':') { // after the time of an observed event
		item.Name += ":" + s.word()
	}
	known := spellingOf(item.Name)
	token := known.token
	if token != "" {
		item.Name = known.text
	} else {
		item.Name = strings.ToLower(item.Name)
	}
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
	first := len(s.open)
	for more := s.peek() != '}'; more; more = s.take(',') {
		item := s.item(depth)
		s.open = append(s.open, item)
	}
	start := len(s.closed)
	s.closed = append(s.closed, s.open[first:]...)
	items := slices.Clip(s.closed[start:])
	clear(s.open[first:])
	s.open = s.open[:first]
	if s.fault == "" {
		s.depth = depth
	}
	s.expect('}')
	return items
}

// octets reads up to the first brace that is not escaped.
func (s *scanner) octets() string {
	for end, escaped := s.at, false; ; end, escaped = end+1, true {
		length := strings.IndexByte(s.text[end:], '}')
		if length < 0 {
			break
		}
		if end += length; s.text[end-1] != '\\' {
			raw := strings.TrimFunc(s.text[s.at:end], func(r rune) bool { return r == ' ' || r == '\t' || r == '\r' || r == '\n' })
			if s.at = end + 1; escaped {
				return strings.ReplaceAll(raw, `\}`, "}")
			}
			return raw
		}
	}
	s.fail("} is missing")
	return ""
}
