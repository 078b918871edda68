package h248

import (
	"math"
	"strconv"
	"strings"
	"time"
)

// LatestVersion is the highest version that this package knows.
const LatestVersion = 3

// A Message has either an Error or Transactions.
type Message struct {
	// Authentication is the interim header's value, which is not verified.
	Authentication string
	Version        int
	// MID names the sender, as in [192.0.2.1]:2944 or <mgc.example.net>.
	MID          string
	Error        *Error
	Transactions []Transaction
}

// A Kind says what a transaction is.
type Kind uint8

// The kinds.
const (
	Request Kind = iota
	Reply
	Pending
	// Ack confirms replies, so that their sender may forget them.
	Ack
	// SegmentAck confirms one segment of a reply.
	SegmentAck
)

// A Transaction is a request, or one of the answers to it.
type Transaction struct {
	Kind Kind
	ID   uint32
	// A reply has either an Error or Actions.
	Error   *Error
	Actions []Action
	// ImmediateAck asks for an Ack at once.
	ImmediateAck bool
	// Segment counts the parts of a reply from 1, and is 0 for a whole one.
	Segment     uint16
	LastSegment bool
	Acks        []Range
}

// A Range is transaction ids, both ends included.
type Range struct{ First, Last uint32 }

// Err returns the first error descriptor of a reply, at whatever level.
func (t *Transaction) Err() error {
	if t.Error != nil {
		return t.Error
	}
	for _, a := range t.Actions {
		for _, c := range a.Commands {
			if c.Error != nil {
				return c.Error
			}
		}
		if a.Error != nil {
			return a.Error
		}
	}
	return nil
}

// A ContextID names an association of terminations.
type ContextID uint32

// The reserved ids.
const (
	NullContext   ContextID = 0
	ChooseContext ContextID = math.MaxUint32 - 1
	AllContexts   ContextID = math.MaxUint32
)

func (c ContextID) String() string {
	switch c {
	case NullContext:
		return "-"
	case ChooseContext:
		return "$"
	case AllContexts:
		return "*"
	}
	return strconv.FormatUint(uint64(c), 10)
}

// An Action is the commands for one context.
type Action struct {
	Context   ContextID
	Priority  *uint8
	Emergency *bool
	// Other has Topology, IEPSCall, ContextAttr and ContextAudit.
	Other    []Item
	Commands []Command
	Error    *Error
}

// A TerminationID names a source or sink of media. It is read in lower case.
type TerminationID string

// The ids with a special meaning. The last two may also be a part of an id.
const (
	Root              TerminationID = "root"
	ChooseTermination TerminationID = "$"
	AllTerminations   TerminationID = "*"
)

// Matches reports whether an id, which may have wildcards, covers another.
func (id TerminationID) Matches(other TerminationID) bool {
	parts, rest := strings.Split(string(id), string(AllTerminations)), string(other)
	if len(parts) == 1 {
		return id == other
	}
	rest, ok := strings.CutPrefix(rest, parts[0])
	for _, part := range parts[1 : len(parts)-1] {
		if ok {
			_, rest, ok = strings.Cut(rest, part)
		}
	}
	return ok && other != Root && strings.HasSuffix(rest, parts[len(parts)-1])
}

// A Command is one command or its reply. A nil descriptor is absent, which is
// not the same as an empty one.
type Command struct {
	// Verb is one of the tokens from [Add] to [ServiceChange].
	Verb Token
	// Optional is the prefix O-, and Wildcarded is W-.
	Optional, Wildcarded bool
	Termination          TerminationID
	// More has the rest of a list of terminations, which version 3 allows.
	More []TerminationID

	Media      *Media
	Events     *Events
	Signals    *Signals
	Observed   *Events
	Audit      *Audit
	Statistics []Item
	// Packages are each a name and a version, as in gm-1.
	Packages []string
	Services *Services
	Error    *Error
	Other    []Item
}

// Media describes a termination's streams.
type Media struct {
	// State is the TerminationState descriptor.
	State   []Item
	Streams []Stream
}

// A Stream is one two-way flow of media.
type Stream struct {
	// ID is nil if the descriptors stand alone, which means stream 1.
	ID      *uint16
	Control *LocalControl
	// Local and Remote are SDP.
	Local, Remote *string
	Statistics    []Item
}

// Number is the stream's id.
func (s *Stream) Number() uint16 {
	if s.ID == nil {
		return 1
	}
	return *s.ID
}

// LocalControl is a stream's settings.
type LocalControl struct {
	// Mode is empty, or one of the tokens from [Inactive] to [Loopback].
	Mode                       Token
	ReserveValue, ReserveGroup *bool
	Properties                 []Item
}

// Events are requested or observed. With an empty List there is no RequestID.
type Events struct {
	RequestID uint32
	List      []Event
}

// AllRequests is the RequestID that is written as *.
const AllRequests = math.MaxUint32

// An Event is an event or a signal of a package.
type Event struct {
	// Name is read in lower case, as in g/cause.
	Name string
	// Time is when it was observed, if that is said.
	Time       Timestamp
	Stream     *uint16
	KeepActive bool
	Parameters []Item
}

// Signals are to be applied to a termination.
type Signals struct {
	List []Event
	// Other has signal lists.
	Other []Item
}

// Audit says which descriptors are to be returned.
type Audit struct {
	Media, Events, Signals, Statistics, Packages bool
	// Other has the other descriptors, and audits of single items.
	Other []Item
}

// Services are the parameters of a ServiceChange or of its reply.
type Services struct {
	// Method is empty, or one of the tokens from [Restart] to [Failover].
	Method Token
	// Reason starts with a code, as in "901 Cold Boot".
	Reason string
	// Delay is in seconds.
	Delay             *uint32
	Address, MGCToTry string
	Profile           string
	Version           int
	Time              Timestamp
	Other             []Item
}

// The codes of the reasons that say that a gateway has kept its contexts (H.248.8).
const (
	ReasonRestored = 900
	ReasonWarmBoot = 902
)

// Code is the number with which the reason starts, or 0.
func (s *Services) Code() int {
	digits, _, _ := strings.Cut(strings.TrimSpace(s.Reason), " ")
	code, _ := strconv.Atoi(digits)
	return code
}

// A Timestamp has the form yyyymmddThhmmsscc, in hundredths of a second.
type Timestamp string

// TimestampOf writes a time in UTC.
func TimestampOf(t time.Time) Timestamp {
	return Timestamp(strings.Replace(t.UTC().Format("20060102T150405.00"), ".", "", 1))
}
