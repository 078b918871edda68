package diameter

import (
	"encoding/binary"
	"strings"
	"sync"
)

const (
	// HeaderLength is the size of a message header in octets.
	HeaderLength = 20
	// MaxLength is the largest length that a message or an AVP can state.
	MaxLength = 1<<24 - 1

	version = 1
)

// Flags are the command flags of a message (RFC 6733 §3).
type Flags uint8

// The command flags.
const (
	FlagRequest       Flags = 0x80
	FlagProxiable     Flags = 0x40
	FlagError         Flags = 0x20
	FlagRetransmitted Flags = 0x10
)

// A Command is a command code. A request and its answer share one.
type Command uint32

// An ApplicationID names a Diameter application.
type ApplicationID uint32

// ApplicationRelay is what an agent advertises, which passes every application on (RFC 6733 §2.4).
const ApplicationRelay ApplicationID = 0xffffffff

// Header is the fixed part of a message, less its version and length.
type Header struct {
	Flags       Flags
	Command     Command
	Application ApplicationID
	HopByHop    uint32
	EndToEnd    uint32
}

// IsRequest reports whether the R bit is set.
func (h Header) IsRequest() bool { return h.Flags&FlagRequest != 0 }

// Answer returns the header of the answer to h (RFC 6733 §6.2).
func (h Header) Answer() Header {
	h.Flags &= FlagProxiable
	return h
}

// A Message is a header and the AVPs that follow it.
type Message struct {
	Header
	Body Group
}

// Typed is a message as a struct, generated from its grammar.
type Typed interface {
	// Header gives the command, application and flags that the grammar fixes.
	Header() Header
	// EncodeAVPs appends the AVPs in the grammar's order.
	EncodeAVPs(e *Encoder)
}

// NewMessage encodes t. The hop-by-hop and end-to-end ids are left zero.
func NewMessage(t Typed) Message {
	e, _ := spareEncoders.Get().(*Encoder)
	e.Reset()
	t.EncodeAVPs(e)
	m := Message{Header: t.Header(), Body: Group(e.Bytes())} // a copy
	spareEncoders.Put(e)
	return m
}

var spareEncoders = sync.Pool{New: func() any { return new(Encoder) }}

// ParseHeader reads the header at the start of b and returns it with the
// length of the whole message. With an [*Error] the header and length are
// still returned as read, so that a request can be answered and skipped.
func ParseHeader(b []byte) (Header, int, error) {
	if len(b) < HeaderLength {
		return Header{}, 0, Errorf(resultInvalidMessageLength, "%d octets are too few for a header", len(b))
	}
	be := binary.BigEndian
	length := int(be.Uint32(b) & MaxLength)
	h := Header{
		Flags:       Flags(b[4]),
		Command:     Command(be.Uint32(b[4:]) & MaxLength),
		Application: ApplicationID(be.Uint32(b[8:])),
		HopByHop:    be.Uint32(b[12:]),
		EndToEnd:    be.Uint32(b[16:]),
	}
	switch {
	case b[0] != version:
		return h, length, Errorf(resultUnsupportedVersion, "version %d is not supported", b[0])
	case length < HeaderLength || length%4 != 0:
		return h, length, Errorf(resultInvalidMessageLength, "message length %d is not a multiple of 4 from %d up", length, HeaderLength)
	case h.IsRequest() && h.Flags&FlagError != 0:
		return h, length, Errorf(resultInvalidHeaderBits, "a request must not have the E bit")
	}
	return h, length, nil
}

// Parse copies the one message that b holds. It checks the header and that
// the top-level AVPs fill the body; values are checked as they are decoded.
func Parse(b []byte) (Message, error) {
	h, length, err := ParseHeader(b)
	if err != nil {
		return Message{Header: h}, err
	}
	if length != len(b) {
		return Message{Header: h}, Errorf(resultInvalidMessageLength, "the header states %d octets but there are %d", length, len(b))
	}
	m := Message{Header: h, Body: Group(b[HeaderLength:])}
	return m, m.Body.check()
}

// Bytes returns the message as it goes on the wire.
func (m Message) Bytes() []byte {
	e := Encoder{buf: make([]byte, 0, HeaderLength+len(m.Body))}
	e.Message(m)
	return e.Bytes()
}

// The letters that stand for flag bits in text and JSON, highest bit first.
// A reserved bit goes by its number.
const (
	commandFlagLetters = "RPET3210"
	avpFlagLetters     = "VMP43210"
)

// String spells the flags that are set, such as "RP".
func (f Flags) String() string { return spellFlags(uint8(f), commandFlagLetters) }

func spellFlags(bits uint8, letters string) string {
	var set []byte
	for i := range len(letters) {
		if bits&(0x80>>i) != 0 {
			set = append(set, letters[i])
		}
	}
	return string(set)
}

func parseFlags(spelt, letters string) (bits uint8, ok bool) {
	for _, letter := range spelt {
		i := strings.IndexRune(letters, letter)
		if i < 0 {
			return 0, false
		}
		bits |= 0x80 >> i
	}
	return bits, true
}
