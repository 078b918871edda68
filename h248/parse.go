package h248

import (
	"strings"
)

// Parse reads a message. With a [*SyntaxError] it returns what came before the fault.
func Parse(b []byte) (Message, error) {
	var m Message
	s := newScanner(string(b))
	defer s.release()
	if m.parseHeader(s); s.fault != "" {
		return Message{}, &SyntaxError{Fault: Errorf(MessageSyntax, "%s", s.fault)}
	}
	for s.peek() != 0 {
		item, p := s.item(0), parser{}
		if item.Is(tokenError) && len(m.Transactions) == 0 && s.fault == "" && s.peek() == 0 {
			if m.Error = p.error(item); p.fault != nil {
				return m, &SyntaxError{Fault: Errorf(MessageSyntax, "%s", p.fault.Text)}
			}
			return m, nil
		}
		t, known := p.heading(item)
		if s.fault != "" {
			p.fault = Errorf([]Code{TransactionSyntax, TransactionSyntax, ActionSyntax, CommandSyntax}[min(s.depth, 3)], "%s", s.fault)
		} else if p.fault == nil {
			p.transaction(&t, item.Items)
		}
		switch {
		case !known:
			return m, &SyntaxError{Fault: Errorf(MessageSyntax, "%s", p.fault.Text)}
		case p.fault != nil:
			return m, &SyntaxError{Fault: p.fault, Within: &Transaction{Kind: t.Kind, ID: t.ID}}
		}
		m.Transactions = append(m.Transactions, t)
	}
	if len(m.Transactions) == 0 {
		return m, &SyntaxError{Fault: Errorf(MessageSyntax, "the message has no transaction")}
	}
	return m, nil
}

func (m *Message) parseHeader(s *scanner) {
	first := s.word()
	if tokenOf(first) == tokenAuthentication {
		s.expect('=')
		var parts []string
		for more := true; more; more = s.take(':') {
			parts = append(parts, s.word())
		}
		m.Authentication = strings.Join(parts, ":")
		first = s.word()
	}
	name, digits, _ := strings.Cut(first, "/")
	version, ok := Value(digits).Uint(8)
	if tokenOf(name) != tokenProtocol || !ok || version == 0 {
		s.fail("it does not start with MEGACO/ and a version")
	}
	m.Version, m.MID = int(version), string(s.value())
	if strings.EqualFold(m.MID, "MTP") && s.peek() == '{' {
		m.MID += string(s.value())
	}
}

// A parser gives items their types, and keeps the first fault.
type parser struct {
	level Code
	fault *Error
}

func (p *parser) fail(format string, args ...any) { p.failWith(p.level, format, args...) }

func (p *parser) failWith(code Code, format string, args ...any) {
	if p.fault == nil {
		p.fault = Errorf(code, format, args...)
	}
}

func (p *parser) number(v Value, bits int, what string) uint64 {
	n, ok := v.Uint(bits)
	if !ok {
		p.fail("%s must be a number of %d bits, not '%.40s'", what, bits, v)
	}
	return n
}

var kinds = map[Token]Kind{tokenTransaction: Request, tokenReply: Reply, tokenPending: Pending, tokenAck: Ack, tokenSegment: SegmentAck}

// heading reads what stands before a transaction's brace.
func (p *parser) heading(item Item) (t Transaction, known bool) {
	p.level = TransactionSyntax
	if t.Kind, known = kinds[tokenOf(item.Name)]; !known {
		p.fail("'%.40s' is not a transaction", item.Name)
	}
	if !known || t.Kind == Ack {
		return t, known
	}
	id, segment, segmented := strings.Cut(string(item.Value), "/")
	if n, ok := Value(id).Uint(32); ok {
		t.ID = uint32(n)
	} else {
		p.fail("'%.40s' is not a transaction id", id)
	}
	if segmented || t.Kind == SegmentAck {
		number, end, last := strings.Cut(segment, "/")
		t.Segment, t.LastSegment = uint16(p.number(Value(number), 16, "a segment")), last
		if last && tokenOf(end) != tokenEnd || t.Kind != Reply && t.Kind != SegmentAck {
			p.fail("'%.40s' is not a transaction id", item.Value)
		}
	}
	return t, true
}

func (p *parser) transaction(t *Transaction, items []Item) {
	for _, item := range items {
		p.level = TransactionSyntax
		switch token := tokenOf(item.Name); {
		case t.Kind == Ack:
			first, last, isRange := strings.Cut(item.Name, "-")
			if !isRange {
				last = first
			}
			t.Acks = append(t.Acks, Range{uint32(p.number(Value(first), 32, "an id")), uint32(p.number(Value(last), 32, "an id"))})
		case token == tokenContext && (t.Kind == Request || t.Kind == Reply):
			t.Actions = append(t.Actions, p.action(item, t.Kind))
		case token == tokenImmediateAck && t.Kind == Reply:
			t.ImmediateAck = true
		case token == tokenError && t.Kind == Reply:
			t.Error = p.error(item)
		default:
			p.fail("'%.40s' may not stand in this transaction", item.Name)
		}
	}
	if len(items) == 0 && t.Kind != Pending && t.Kind != SegmentAck {
		p.fail("the transaction is empty")
	}
}

func (p *parser) error(item Item) *Error {
	e := &Error{Code: Code(p.number(item.Value, 16, "an error code"))}
	if len(item.Items) > 0 {
		e.Text = Value(item.Items[0].Name).Text()
	}
	return e
}

func (p *parser) action(item Item, kind Kind) (a Action) {
	p.level = ActionSyntax
	switch item.Value {
	case "-":
	case "$":
		a.Context = ChooseContext
	case "*":
		a.Context = AllContexts
	default:
		a.Context = ContextID(p.number(item.Value, 32, "a context id"))
	}
	if len(item.Items) == 0 && kind == Request {
		p.fail("the action is empty")
	}
	items := item.Items
	for _, item := range items {
		p.level = ActionSyntax
		switch token := tokenOf(item.Name); token {
		case Priority:
			a.Priority = new(uint8(p.number(item.Value, 8, "a priority")))
		case Emergency, tokenEmergencyOff:
			a.Emergency = new(token == Emergency)
		case tokenTopology, tokenIEPS, ContextAttr, ContextAudit:
			a.Other = append(a.Other, item.clone())
		case tokenError:
			a.Error = p.error(item)
		default:
			a.Commands = append(withRoom(a.Commands, items), Command{})
			p.command(&a.Commands[len(a.Commands)-1], item)
		}
	}
	return a
}

func (p *parser) command(c *Command, item Item) {
	name := item.Name
	name, c.Optional = strings.CutPrefix(name, "o-")
	name, c.Wildcarded = strings.CutPrefix(name, "w-")
	switch c.Verb = tokenOf(name); c.Verb {
	case Add, Modify, Subtract, Move, Notify, AuditValue, AuditCapability, ServiceChange:
	default:
		p.fail("'%.40s' is not a command", item.Name)
	}
	p.level = CommandSyntax
	for i, id := range item.Value.List() {
		const longest = 64
		if id == "" || len(id) > longest || wordLength(string(id)) < len(id) {
			p.fail("'%.80s' is not a termination id", id)
		}
		if lower := TerminationID(strings.ToLower(string(id))); i == 0 {
			c.Termination = lower
		} else {
			c.More = append(c.More, lower)
		}
	}
	p.distinct(item.Items, DescriptorTwice)
	for _, descriptor := range item.Items {
		p.descriptor(c, descriptor)
	}
}
