package cdf

import (
	"math"
	"net/netip"
	"slices"
	"time"

	"github.com/tollgate/tollgate/cdr"
	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/ledger"
	"github.com/tollgate/tollgate/internal/mbms"
)

const (
	// With these and the limits of package mbms, a record fits a GTP' datagram.
	maxRecipients = 3000
	maxContainers = 200
	// maxBoundaries is how many tariff times and time limits are filled in across one
	// silence. The rest of a longer one, such as from a wrong clock, is in one record.
	maxBoundaries = 64
)

// A writer applies ACRs to a session's open record (TS 32.273 §5.2.3).
type writer struct {
	*session
	cdf     *CDF
	tx      *engine.Tx
	profile *catalog.ChargingProfile
}

func (f *CDF) writer(tx *engine.Tx, s *session) writer {
	return writer{s, f, tx, f.catalog.ChargingProfile(catalog.Characteristics(s.service.Value().Characteristics))}
}

// apply takes in one ACR, and closes the last record if the session has stopped. Its
// volumes were sent under the earlier conditions, so what it changes comes after them.
func (w writer) apply(report *mbms.Information, at time.Time, late bool) {
	volumes := report.Volumes
	if last := len(volumes) - 1; last < 0 && !late {
		volumes = []mbms.Volume{{Condition: report.Condition}}
	} else if last >= 0 && !volumes[last].Condition.Present {
		volumes[last].Condition = report.Condition
	}
	for i, v := range volumes {
		if v.At.After(at) || !v.At.After(earliest) {
			v.At = at
		}
		w.take(v, late, w.stopped && i == len(volumes)-1 && v.At.Equal(at))
	}
	if w.reach(at, !w.stopped); !late {
		w.followQoS(report.QoS)
	}
	w.describe(report, !late)
	w.listRecipients(report.Recipients)
	if w.stopped {
		w.addNodes(report.GGSNs)
		w.finish(report)
	} else if !late && !w.isSubscriber() {
		w.followNodes(report)
	}
}

// take adds a volume (tables 5.2.3.1.2 and 5.2.3.2.2). After the final one, only the release closes the record.
func (w writer) take(v mbms.Volume, late, final bool) {
	condition, closesContainer := w.containerFor(v.Condition)
	if v.At.Before(w.clock) && v.Octets > 0 { // it keeps its own time, by which it is priced
		w.makeRoom(w.clock)
		w.containers = append(w.containers, container{v.Octets, condition, v.At, w.service.Value().QoS})
		return
	} else if late && v.Octets == 0 {
		return
	}
	w.reach(v.At, false)
	w.octets = ledger.Sum(w.octets, v.Octets)
	if final {
		return
	}
	if closesContainer {
		w.closeContainer(condition, w.clock)
	}
	if cause, ok := partialCauses[v.Condition]; ok {
		w.closePartial(cause, w.clock)
	} else if limit := w.profile.VolumeLimit; limit > 0 && w.volume() >= limit {
		w.closePartial(cdr.VolumeLimit, w.clock)
	} else {
		w.countChanges()
	}
	if !w.stopped {
		w.reach(v.At, true)
	}
}

var partialCauses = map[mbms.Condition]cdr.Cause{
	diameter.Some(avp.ChangeConditionVolumeLimit):            cdr.VolumeLimit,
	diameter.Some(avp.ChangeConditionTimeLimit):              cdr.TimeLimit,
	diameter.Some(avp.ChangeConditionMaxChanges):             cdr.MaxChangeConditions,
	diameter.Some(avp.ChangeConditionManagementIntervention): cdr.ManagementIntervention,
}

// containerFor says whether a condition closes a container. A record has no value
// for a session's start or stop, or a change of RAT, so those are a change of QoS.
func (w writer) containerFor(c mbms.Condition) (condition cdr.Condition, closes bool) {
	subscriber := c.Present && w.isSubscriber()
	switch c.Value {
	case avp.ChangeConditionTariffTime:
		return cdr.TariffTime, true
	case avp.ChangeConditionCellChange:
		return cdr.CellChange, subscriber
	case avp.ChangeConditionRoutingAreaChange:
		return cdr.RoutingAreaChange, subscriber
	case avp.ChangeConditionQoSChange, avp.ChangeConditionServingNodeChange, avp.ChangeConditionPLMNChange,
		avp.ChangeConditionLocationChange, avp.ChangeConditionRATChange, avp.ChangeConditionTimeZoneChange:
		return cdr.QoSChange, subscriber
	default:
		return cdr.RecordClosure, false
	}
}

// reach moves the clock on, through the profile's tariff times and time limits.
// Those at the very end count only if inclusive, since a volume of that time comes first.
func (w writer) reach(end time.Time, inclusive bool) {
	due := func(at time.Time) bool { return !at.IsZero() && (at.Before(end) || inclusive && at.Equal(end)) }
	for range maxBoundaries {
		tariff, limit := w.profile.NextTariffTime(w.tariffed), time.Time{}
		if w.profile.TimeLimit > 0 {
			limit = latest(w.opened.Add(time.Duration(w.profile.TimeLimit)*time.Second), w.clock)
		}
		switch {
		case due(tariff) && tariff.Before(w.clock): // the profile has only just gained it
			w.tariffed = w.clock.Add(-time.Nanosecond)
		case due(tariff) && (limit.IsZero() || !limit.Before(tariff)):
			w.clock = tariff
			w.closeContainer(cdr.TariffTime, tariff)
			w.countChanges()
		case due(limit):
			w.clock = limit
			w.closePartial(cdr.TimeLimit, limit)
		default:
			w.clock = latest(w.clock, end)
			return
		}
	}
	w.clock = latest(w.clock, end)
	if w.profile.TimeLimit > 0 {
		w.closePartial(cdr.TimeLimit, w.clock)
	}
}

func latest(a, b time.Time) time.Time {
	if b.After(a) {
		return b
	}
	return a
}

func (w writer) closeContainer(condition cdr.Condition, at time.Time) {
	if last := len(w.containers) - 1; condition == cdr.TariffTime {
		// The client and the profile may both know of it.
		if w.tariffed = at; last >= 0 && w.containers[last].condition == condition && w.containers[last].at.Equal(at) {
			w.containers[last].octets, w.octets = ledger.Sum(w.containers[last].octets, w.octets), 0
			return
		}
	}
	w.containers, w.octets = append(w.containers, container{w.octets, condition, at, w.service.Value().QoS}), 0
}

func (w writer) volume() uint64 {
	sum := w.octets
	for i := range w.containers {
		sum = ledger.Sum(sum, w.containers[i].octets)
	}
	return sum
}

// countChanges follows table 5.2.3.1.3. A content provider's record has only the limit of its size.
func (w writer) countChanges() {
	if most := int(w.profile.MaxChanges); most > 0 && w.isSubscriber() && len(w.containers) >= most {
		w.closePartial(cdr.MaxChangeConditions, w.clock)
	}
	w.makeRoom(w.clock)
}

func (w writer) makeRoom(at time.Time) {
	if len(w.containers) >= maxContainers-1 {
		w.closePartial(cdr.MaxChangeConditions, at)
	}
}

// followQoS keeps a volume with the QoS that it had (tables 6.1.3.1 and 6.1.3.2), when an ACR has another and no condition says so.
func (w writer) followQoS(qos string) {
	if before := w.service.Value().QoS; w.octets == 0 || qos == "" || before == "" || qos == before {
		return
	}
	if w.closeContainer(cdr.QoSChange, w.clock); !w.stopped {
		w.countChanges()
	}
}

// followNodes closes the record when the list of downstream nodes changes (table 5.2.3.2.3).
// An ACR with no list leaves it as it is, unless it says that the nodes have changed.
func (w writer) followNodes(report *mbms.Information) {
	told := len(report.GGSNs) > 0 || report.Condition == diameter.Some(avp.ChangeConditionServingNodeChange)
	if told && !sameNodes(report.GGSNs, w.nodes) {
		w.closePartial(cdr.DownstreamNodesChanged, w.clock)
		w.nodes = report.GGSNs
	}
}

func sameNodes(a, b []netip.Addr) bool {
	return !slices.ContainsFunc(a, func(node netip.Addr) bool { return !slices.Contains(b, node) }) &&
		!slices.ContainsFunc(b, func(node netip.Addr) bool { return !slices.Contains(a, node) })
}

// addNodes takes those that only the Stop names, as it does when registrations cause no Interim.
func (w writer) addNodes(nodes []netip.Addr) {
	for _, node := range nodes {
		if !w.isSubscriber() && len(w.nodes) < mbms.MaxNodes && !slices.Contains(w.nodes, node) {
			w.nodes = append(w.nodes, node)
		}
	}
}

func (w writer) listRecipients(numbers []string) {
	if len(numbers) == 0 || w.isSubscriber() {
		return
	}
	listed := make(map[string]bool, len(w.recipients)+len(numbers))
	for _, number := range w.recipients {
		listed[number] = true
	}
	for _, number := range numbers {
		if listed[number] {
			continue
		}
		if listed[number] = true; len(w.recipients) == maxRecipients {
			w.closePartial(cdr.MaxChangeConditions, w.clock)
		}
		w.recipients = append(w.recipients, number)
	}
}

func (w writer) finish(report *mbms.Information) {
	cause, conditions := cdr.NormalRelease, []mbms.Condition{report.Condition}
	for _, v := range report.Volumes {
		conditions = append(conditions, v.Condition)
	}
	if slices.Contains(conditions, diameter.Some(avp.ChangeConditionAbnormalRelease)) {
		cause = cdr.AbnormalRelease
	} else if report.Condition == diameter.Some(avp.ChangeConditionManagementIntervention) {
		cause = cdr.ManagementIntervention
	}
	var diagnostics *cdr.Diagnostics
	if code := report.Diagnostics; code != 0 && code <= math.MaxUint8 {
		diagnostics = &cdr.Diagnostics{SessionManagement: &code}
	}
	w.close(cause, w.clock, w.records > 0 || w.numbers.missing() > 0, diagnostics)
}

func (w writer) closePartial(cause cdr.Cause, at time.Time) {
	w.close(cause, at, true, nil)
	w.opened, w.containers, w.recipients = at, nil, nil
}

// close hands the record on. It is numbered if it is not, or may not stay, the session's only one.
func (w writer) close(cause cdr.Cause, at time.Time, numbered bool, diagnostics *cdr.Diagnostics) {
	if cause != cdr.MaxChangeConditions || w.octets > 0 || len(w.containers) == 0 {
		w.closeContainer(cdr.RecordClosure, at)
	}
	closed := w.record(w.profile.Location())
	closed.Cause, closed.Diagnostics, closed.Duration = cause, diagnostics, uint64(at.Sub(closed.Opened)/time.Second)
	if w.records++; numbered {
		closed.Sequence = w.records
	}
	w.cdf.emit(w.tx, closed)
}
