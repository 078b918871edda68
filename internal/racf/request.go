package racf

import (
	"fmt"
	"strings"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/media"
)

// A Dialect is the interface on which a session was opened. It is stored.
type Dialect uint8

// The dialects.
const (
	Gq Dialect = 1
	Rx Dialect = 2
	Rq Dialect = 3
	// Re is a channel that an RCEF has asked for, on seeing a join.
	Re Dialect = 4
)

func (d Dialect) String() string {
	return map[Dialect]string{Gq: "Gq'", Rx: "Rx", Rq: "Rq", Re: "Re"}[d]
}

// IsETSI reports whether it has the rules of TS 183 017, and not those of 3GPP.
func (d Dialect) IsETSI() bool { return d != Rx }

// An Envelope says who asks, about which session. Its strings may be parts of
// a message; those that a reservation keeps are copied.
type Envelope struct {
	Session string
	ID      edge.RequestID
	Dialect Dialect
	Caller  edge.Caller
	// Subscriber is filled in by the RACF, once it knows whom the request is about.
	Subscriber string
}

// A Request opens or modifies a reservation. Empty strings and lists mean
// that the AVP was absent. The RACF may change Media, and keep Packages and the lists in Media but Flows.
type Request struct {
	Envelope
	Who          Identity
	Application  string
	ServiceClass string
	ChargingID   string
	Actions      Actions
	Grouping     media.Grouping
	Priority     diameter.Optional[avp.ReservationPriority]
	Overbooking  diameter.Optional[avp.OverbookingIndicator]
	Lifetime     diameter.Optional[uint32]
	Packages     []string
	Media        []media.Component
	Forking      diameter.Optional[avp.SIPForkingIndication]
	Emergency    bool
	// Anchors is nil unless the session's media pass a border gateway.
	Anchors *media.Anchors
	// UpdateOnly says that the client knows this is not the first request.
	UpdateOnly bool
	// Transit says that a new session crosses no subscriber's line.
	Transit bool
	// Delegated says that a new session is admitted by another RACF, whose
	// answer to this request was Lease.
	Delegated bool
	Lease     Outcome
	// alias is the User-Name as it came, once the subscriber's own has taken its place.
	alias string
}

// An Identity is how a request names the subscriber.
type Identity struct {
	UserName string
	// Line is a Logical-Access-ID.
	Line string
	Location
}

// Actions is the set of Specific-Actions to which a client has subscribed.
type Actions uint64

// ActionsOf makes the set. No action is numbered beyond it.
func ActionsOf(list []avp.SpecificAction) (set Actions) {
	for _, action := range list {
		set |= 1 << action
	}
	return set
}

// Has reports whether the action is in the set.
func (a Actions) Has(action avp.SpecificAction) bool { return a&(1<<action) != 0 }

// A Cause is why a request was refused. Each dialect has its own result codes
// for them. The numbers are stored.
type Cause uint8

// The causes.
const (
	Granted        Cause = 0
	UnknownSession Cause = 1
	NotOwner       Cause = 2
	NoIdentity     Cause = 3
	NoAccess       Cause = 4
	NotPermitted   Cause = 5
	PriorityDenied Cause = 6
	NoBandwidth    Cause = 7
	NotModifiable  Cause = 8
	InvalidMedia   Cause = 9
	NoBinding      Cause = 10
	CommitFailed   Cause = 11
	// Foreign is another RACF's refusal that is none of these, or its silence.
	Foreign Cause = 12
)

// An Outcome is the answer to a request.
type Outcome struct {
	Cause  Cause
	Reason string
	// Result is another RACF's own code.
	Result diameter.Result
	// Bundle is a Session-Bundle-Id, or zero.
	Bundle uint32
	// Lifetime and Grace are in seconds, and are present for soft state.
	Lifetime, Grace diameter.Optional[uint32]
}

func refuse(cause Cause, format string, args ...any) *Outcome {
	const longest = 512 // it is stored, and may quote a peer
	reason := fmt.Sprintf(format, args...)
	return &Outcome{Cause: cause, Reason: strings.ToValidUTF8(reason[:min(len(reason), longest)], "?")}
}
