package login

import (
	"context"
	"errors"
	"fmt"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/internal/admission"
	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/racf"
)

// A Driver sends requests to routers, outside any decision. An error means that
// the request should be tried again.
type Driver interface {
	// MaxChanges is how many rules one push may install and remove.
	MaxChanges() int
	Push(ctx context.Context, to Target, o Order) (Receipt, error)
	// Survey takes one step of learning which sessions a router has.
	Survey(ctx context.Context, to Target, step Step) (Findings, error)
}

// A Target is a router, and for a push one of its sessions.
type Target struct {
	edge.Client
	Dialect Dialect
	Session string
}

// An Order is what a router must do for a session. Removals come first.
type Order struct {
	Remove  []string
	Install []Rule
	// Settings are always filled in, and NewSettings says that they must be sent.
	Settings    Settings
	NewSettings bool
	// Threshold, unless zero, is after how many octets the router must report.
	Threshold uint64
	// Unmonitor stops the reports.
	Unmonitor bool
	// Ask has the router show that it has the session, and report its usage.
	Ask bool
	// Release, if given, is why the session must end.
	Release diameter.Optional[avp.SessionReleaseCause]
}

// Changes counts the rules concerned.
func (o *Order) Changes() int { return len(o.Remove) + len(o.Install) }

func (o *Order) isEmpty() bool {
	return o.Changes() == 0 && !o.NewSettings && o.Threshold == 0 && !o.Ask && !o.Release.Present
}

// A Rule is a service, or the gate of an admitted flow.
type Rule struct {
	// Name is that on the router.
	Name    string
	Service *catalog.Service
	// Counted asks JSRC for the service's octets.
	Counted bool
	Gate    *racf.Gate
	digest  uint64
}

// Settings hold for a whole Gx session.
type Settings struct {
	Line      diameter.Optional[admission.Bandwidth]
	Bearer    catalog.Bearer
	Monitored bool
	// Limited says that the gateway may have rates of ours, which must be lifted if there is no line.
	Limited bool
	// Fixed and Proposal are those of the login's [Claim].
	Fixed    bool
	Proposal string
}

// A Receipt is a router's answer to an order.
type Receipt struct {
	// Gone says that it does not have the session.
	Gone bool
	// Refusal, if given, holds for whatever Rules does not name.
	Refusal string
	Rules   []Report
	Usage
}

// A Step of a survey asks for the sessions after one, or says that it is over.
type Step struct {
	Cycle uint32
	After string
	Done  bool
	// Application is the one in which the router last told of an event.
	Application diameter.ApplicationID
}

// Findings are a router's answer to a step.
type Findings struct {
	Sessions []Found
	Progress Progress
	// Refusal, if given, ends the survey with nothing concluded.
	Refusal string
}

// Progress is what remains of a survey.
type Progress int

// The router has more pages; will send the rest by itself; or has told all.
const (
	MorePages Progress = iota
	Reporting
	Complete
)

// A Found is a session that a router says it has.
type Found struct {
	Session string
	Claim
	// Rules are those that are active, if the router says.
	Rules diameter.Optional[[]string]
}

var errLater = errors.New("the router says to try later")

// Judge sorts an answer into the receipts that every dialect shares. A router
// that is only busy is asked again.
func Judge(answer diameter.Message) (Receipt, error) {
	const transient = 4 // RFC 6733 §7.1.4
	switch result := avp.ResultOf(answer); {
	case result.IsSuccess():
		return Receipt{}, nil
	case result == avp.ResultUnknownSessionID:
		return Receipt{Gone: true}, nil
	case result.Code()/1000 == transient && result != avp.ResultPCCBearerEvent:
		return Receipt{}, fmt.Errorf("%w: %s", errLater, edge.Verdict(answer))
	default:
		return Receipt{Refusal: "the router answered " + edge.Verdict(answer)}, nil
	}
}
