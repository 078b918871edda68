package h248

import (
	"fmt"
	"strconv"
	"strings"
)

// A Form is a way to write a message. Both read the same.
type Form uint8

const (
	// Compact has short tokens and no white space.
	Compact Form = iota
	// Pretty has long tokens, and a line for each item.
	Pretty
)

// String gives the pretty form.
func (m *Message) String() string { return string(m.Append(nil, Pretty)) }

// Append writes the message. An [Item] keeps its own spelling in either form.
func (m *Message) Append(b []byte, form Form) []byte {
	w := writer{buf: b, form: form, version: m.Version}
	if m.Authentication != "" {
		w.buf = fmt.Appendf(w.buf, "%s=%s\n", w.spell(tokenAuthentication), m.Authentication)
	}
	w.buf = fmt.Appendf(w.buf, "%s/%d %s\n", w.spell(tokenProtocol), m.Version, m.MID)
	w.error(m.Error)
	for i := range m.Transactions {
		if w.first = true; i > 0 {
			w.buf = append(w.buf, '\n')
		}
		w.transaction(&m.Transactions[i])
	}
	return w.buf
}

type writer struct {
	buf     []byte
	form    Form
	version int
	depth   int
	first   bool // nothing stands in the open braces yet
}

func (w *writer) spell(t Token) string {
	// Stacks disagree on the long form of EmergencyOff in version 2.
	if short := shortForms[t]; short != "" && (w.form == Compact || t == tokenEmergencyOff && w.version < LatestVersion) {
		return short
	}
	return string(t)
}

func (w *writer) newline() {
	if w.form == Pretty {
		w.buf = append(w.buf, '\n')
		for range w.depth {
			w.buf = append(w.buf, "  "...)
		}
	}
}

// name starts an item.
func (w *writer) name(name string) {
	if w.depth > 0 {
		if !w.first {
			w.buf = append(w.buf, ',')
		}
		w.newline()
	}
	w.buf, w.first = append(w.buf, name...), false
}

// pair writes a token with its value, which may be empty.
func (w *writer) pair(t Token, value Value) {
	if w.name(w.spell(t)); value != "" {
		w.buf = append(append(w.buf, '='), value...)
	}
}

// given writes a pair unless the value is empty.
func (w *writer) given(t Token, value string) {
	if value != "" {
		w.pair(t, Value(value))
	}
}

func (w *writer) braces(fill func()) {
	w.buf, w.first = append(w.buf, '{'), true
	w.depth++
	fill()
	if w.depth--; !w.first {
		w.newline()
	}
	w.buf, w.first = append(w.buf, '}'), false
}

// bracesIfAny leaves out braces that would be empty.
func (w *writer) bracesIfAny(fill func()) {
	start := len(w.buf)
	if w.braces(fill); len(w.buf) == start+len("{}") {
		w.buf = w.buf[:start]
	}
}

// octets puts SDP on lines of its own, which some scanners need.
func (w *writer) octets(text string) {
	if text = strings.TrimRight(text, "\r\n"); text != "" {
		text = "\r\n" + strings.ReplaceAll(text, "}", `\}`) + "\r\n"
	}
	w.buf = append(append(append(w.buf, '{'), text...), '}')
}

func (w *writer) items(items []Item) {
	for _, item := range items {
		w.name(item.Name)
		switch token := tokenOf(item.Name); {
		case item.Relation != 0:
			w.buf = append(w.buf, item.Relation)
		case (strings.EqualFold(item.Name, "modem") || strings.EqualFold(item.Name, "md")) && strings.HasPrefix(string(item.Value), "["):
		case item.Value != "", token == tokenDigitMap && item.Octets != nil:
			w.buf = append(w.buf, '=')
		}
		w.buf = append(w.buf, item.Value...)
		if item.Octets != nil {
			w.octets(*item.Octets)
		} else if item.Items != nil {
			w.braces(func() { w.items(item.Items) })
		}
	}
}

func (w *writer) list(t Token, items []Item) {
	if len(items) > 0 {
		w.pair(t, "")
		w.braces(func() { w.items(items) })
	}
}

func (w *writer) error(e *Error) {
	if e == nil {
		return
	}
	w.pair(tokenError, Uint(uint64(e.Code)))
	w.braces(func() {
		if e.Text != "" {
			w.name(string(Text(e.Text)))
		}
	})
}

func (w *writer) transaction(t *Transaction) {
	id := Uint(uint64(t.ID))
	if t.Segment != 0 || t.Kind == SegmentAck {
		id += "/" + Uint(uint64(t.Segment))
	}
	if t.LastSegment {
		id += "/" + Value(w.spell(tokenEnd))
	}
	if t.Kind == Ack {
		id = ""
	}
	if w.pair([]Token{tokenTransaction, tokenReply, tokenPending, tokenAck, tokenSegment}[t.Kind], id); t.Kind == SegmentAck {
		return
	}
	w.braces(func() {
		for _, r := range t.Acks {
			if w.name(string(Uint(uint64(r.First)))); r.Last != r.First {
				w.buf = strconv.AppendUint(append(w.buf, '-'), uint64(r.Last), 10)
			}
		}
		if t.ImmediateAck {
			w.pair(tokenImmediateAck, "")
		}
		w.error(t.Error)
		for i := range t.Actions {
			w.pair(tokenContext, Value(t.Actions[i].Context.String()))
			w.bracesIfAny(func() { w.action(&t.Actions[i]) })
		}
	})
}

func (w *writer) action(a *Action) {
	if a.Priority != nil {
		w.pair(Priority, Uint(uint64(*a.Priority)))
	}
	if a.Emergency != nil && *a.Emergency {
		w.pair(Emergency, "")
	} else if a.Emergency != nil && w.version > 1 {
		w.pair(tokenEmergencyOff, "")
	}
	w.items(a.Other)
	for i := range a.Commands {
		w.command(&a.Commands[i])
	}
	w.error(a.Error)
}

func (w *writer) command(c *Command) {
	name, id := w.spell(c.Verb), string(c.Termination)
	if c.Wildcarded {
		name = "W-" + name
	}
	if c.Optional {
		name = "O-" + name
	}
	if c.Termination == Root {
		id = "ROOT"
	}
	if len(c.More) > 0 {
		for _, more := range c.More {
			id += "," + string(more)
		}
		id = "[" + id + "]"
	}
	w.name(name + "=" + id)
	w.bracesIfAny(func() { w.descriptors(c) })
}
