package peer

import (
	"math"
	"sync/atomic"
	"time"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
)

// The node is a reporting node of RFC 7683, with the loss algorithm (§6). Each
// connection has a report of its own, so a quiet peer is asked for nothing.
const (
	lossAlgorithm = 1 // OLR_DEFAULT_ALGO, §7.2
	// revision is how often the percentage is worked out anew.
	revision = time.Second
	validity = 10 * time.Second
	// firstCut is asked for at the first refusal, before anything is measured.
	firstCut = 0.1
	// mostCut leaves some requests, whose answers carry the next report.
	mostCut = 0.95
)

// An abatement is the overload control state of §5.2.1.2.
type abatement struct {
	cut           float64 // the share of its requests that the peer should hold back
	revised       time.Time
	offered, shed int // since then

	sent     report
	sentAt   time.Time // when it got its sequence number
	lastTold time.Time // when a report that asks for a reduction last left
}

func (a *abatement) count(now time.Time, shed bool) {
	if a.revise(now); shed && a.cut == 0 {
		a.cut, a.revised, a.offered, a.shed = firstCut, now, 0, 0
	}
	if a.offered++; shed {
		a.shed++
	}
}

// revise deepens the cut by the share that was still refused, since what came
// was already thinned. With no refusal it eases, slowly, so that the load does
// not all come back at once (§5.2.3).
func (a *abatement) revise(now time.Time) {
	if a.cut == 0 || now.Sub(a.revised) < revision {
		return
	}
	passing, calm := 1-a.cut, now.Sub(a.revised)/revision
	if a.shed > 0 {
		passing, calm = max(passing*(1-float64(a.shed)/float64(a.offered)), 1-mostCut), calm-1
	}
	for ; calm > 0 && passing < 1; calm-- {
		passing = 1.1*passing + 0.02
	}
	a.cut, a.revised, a.offered, a.shed = max(1-passing, 0), now, 0, 0
}

// A report is an OC-OLR. With no sequence number there is none, and with no
// reduction it ends the one before.
type report struct {
	sequence  uint64
	reduction uint32
}

// report follows §5.2.1.4. A peer counts the validity from when it first sees
// a sequence number, so a report that stays the same needs new ones too. The
// end is told for as long as an earlier report may be in force.
func (a *abatement) report(now time.Time, sequence *atomic.Uint64) report {
	a.revise(now)
	reduction := uint32(math.Round(100 * a.cut))
	if reduction != a.sent.reduction || reduction > 0 && now.Sub(a.sentAt) >= validity/2 {
		a.sent, a.sentAt = report{sequence.Add(1), reduction}, now
	}
	if reduction > 0 {
		a.lastTold = now
	} else if now.Sub(a.lastTold) > validity {
		return report{}
	}
	return a.sent
}

// encode appends what the answer to a request with OC-Supported-Features carries
// (§5.1.2). The node cannot tell how its realm fares, so it reports as a host.
func (r report) encode(e *diameter.Encoder) {
	features := avp.OCSupportedFeatures{OCFeatureVector: diameter.Some[uint64](lossAlgorithm)}
	if features.EncodeAVP(e); r.sequence == 0 {
		return
	}
	olr := avp.OCOLR{
		OCSequenceNumber: r.sequence, OCReportType: avp.OCReportTypeHostReport,
		OCReductionPercentage: diameter.Some(r.reduction), OCValidityDuration: diameter.Some[uint32](0),
	}
	if r.reduction > 0 {
		olr.OCValidityDuration.Value = uint32(validity / time.Second)
	}
	olr.EncodeAVP(e)
}
