package h248

import (
	"strconv"
	"strings"
)

// An Item is the one shape of the text encoding: a name, then perhaps a value,
// then perhaps braces. Properties, parameters and statistics are items.
type Item struct {
	// Name is read in lower case, unless it is a quoted text.
	Name string
	// Relation is one of # < >, or zero for =.
	Relation byte
	Value    Value
	// Items is nil if there are no braces.
	Items []Item
	// Octets fills the braces of Local, Remote and DigitMap instead.
	Octets *string
}

// Is reports whether the item's name is a token, in either form.
func (i *Item) Is(t Token) bool { return tokenOf(i.Name) == t }

func (i *Item) clone() Item {
	whole := *i
	whole.Items = cloneItems(i.Items)
	return whole
}

func cloneItems(items []Item) []Item {
	if items == nil {
		return nil
	}
	copies := make([]Item, len(items))
	copy(copies, items)
	for i := range copies {
		if copies[i].Items != nil {
			copies[i].Items = cloneItems(copies[i].Items)
		}
	}
	return copies
}

// A Value is written as on the wire: a word, a quoted text, a list as [a,b], a
// range as [a:b] or alternatives as {a,b}.
type Value string

// Text quotes a string. There is no escape, so what may not stand between
// quotes is replaced.
func Text(s string) Value {
	return Value(`"` + strings.Map(func(r rune) rune {
		switch {
		case r == '"':
			return '\''
		case r != '\t' && (r < ' ' || r > '~'):
			return '?'
		}
		return r
	}, s) + `"`)
}

// Uint writes a number.
func Uint(n uint64) Value { return Value(strconv.FormatUint(n, 10)) }

// Bool writes ON or OFF.
func Bool(on bool) Value {
	if on {
		return "ON"
	}
	return "OFF"
}

// Text returns the value without its quotes.
func (v Value) Text() string {
	if len(v) >= 2 && v[0] == '"' && v[len(v)-1] == '"' {
		return string(v[1 : len(v)-1])
	}
	return string(v)
}

// Uint reads a decimal number, or a hexadecimal one after 0x, of at most so many bits.
func (v Value) Uint(bits int) (n uint64, ok bool) {
	digits, base := v.Text(), 10
	if strings.HasPrefix(digits, "0x") || strings.HasPrefix(digits, "0X") {
		digits, base = digits[len("0x"):], 16
	}
	n, err := strconv.ParseUint(digits, base, bits)
	return n, err == nil
}

// Bool reads ON or OFF.
func (v Value) Bool() (on, ok bool) {
	on = strings.EqualFold(v.Text(), "on")
	return on, on || strings.EqualFold(v.Text(), "off")
}

// List returns the members of a list or of alternatives. Any other value is its own only member.
func (v Value) List() []Value {
	if len(v) < 2 || v[0] != '[' && v[0] != '{' {
		return []Value{v}
	}
	return v.members()
}

func (v Value) members() (members []Value) {
	start, quoted := 1, false
	for i := 1; i < len(v); i++ {
		quoted = quoted != (v[i] == '"')
		if v[i] == ',' && !quoted || i == len(v)-1 {
			members, start = append(members, v[start:i]), i+1
		}
	}
	return members
}

// Find returns the value of the item with that name, which is in lower case.
func Find(items []Item, name string) (Value, bool) {
	for _, item := range items {
		if item.Name == name {
			return item.Value, true
		}
	}
	return "", false
}
