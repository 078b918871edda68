package faults

import (
	"fmt"
	"time"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/dict"
	"github.com/tollgate/tollgate/diameter/gx"
	"github.com/tollgate/tollgate/diameter/rf"
	"github.com/tollgate/tollgate/diameter/ro"
	"github.com/tollgate/tollgate/internal/admission"
	"github.com/tollgate/tollgate/internal/ledger"
	"github.com/tollgate/tollgate/internal/mbms"
	"github.com/tollgate/tollgate/internal/ocs"
	"github.com/tollgate/tollgate/internal/sim"
)

var (
	interfaces = [...]string{"Gq'", "Gx", "Ro", "Rf"}
	plays      = [len(interfaces)]func(*actor, *session, move) step{playGq, playGx, playRo, playRf}
)

// playGq reserves, resizes and releases. Every other call is soft state, with a lifetime so short that timers keep firing.
func playGq(a *actor, s *session, m move) step {
	b, links, rate := a.books, path(a.zone, s.subscriber), admission.Rate(0)
	next := step{request: equipment.STR(s.id)}
	if m != end {
		if rate = leastRate + admission.Rate(a.random.IntN(int(mostRate-leastRate))); a.goal == fill {
			rate = rate * 2 / 3 // so that all fit, just
		}
		aar := equipment.AAR(s.id, sim.Media(1, avp.MediaTypeAudio, rate))
		aar.UserName = diameter.Some(caller(a.zone, s.subscriber))
		aar.AuthorizationLifetime = diameter.Optional[uint32]{Value: 1 + a.random.Uint32N(8), Present: s.serial%2 == 0}
		next = step{request: aar, refusal: avp.ResultInsufficientResources}
	}
	certain := min(s.rate, rate)
	b.resize(links, s.rate, certain)
	next.book = func(_ diameter.Message, granted bool) bool {
		if granted {
			s.rate = rate
		} else {
			b.fullLinks++
		}
		b.resize(links, certain, s.rate)
		if b.calls[s.id] = s.rate; s.rate == 0 {
			delete(b.calls, s.id)
		}
		return s.rate > 0
	}
	return next
}

// playGx logs in and out, and reports usage under the plan's caps.
func playGx(a *actor, s *session, m move) step {
	if m == once {
		m = begin
	}
	b, subscriber, used := a.books, customer(a.zone, s.subscriber), uint64(0)
	ccr := &gx.CCR{
		SessionID: s.id, AuthApplicationID: diameter.Some(uint32(gx.Application)), OriginHost: equipment.Host, OriginRealm: sim.Realm, DestinationRealm: sim.Realm,
		CCRequestType: requestTypes[m], CCRequestNumber: s.number,
	}
	if m == begin {
		ccr.UserName = diameter.Some(subscriber)
	} else {
		used = 1 + a.random.Uint64N(1<<30)
		ccr.UsageMonitoringInformation = []avp.UsageMonitoringInformation{{
			MonitoringKey: diameter.Some("session"), UsedServiceUnit: []avp.UsedServiceUnit{{CCTotalOctets: diameter.Some(used)}},
		}}
	}
	return step{request: ccr, book: func(_ diameter.Message, granted bool) bool {
		b.usage[subscriber] += used
		if b.logins[s.id] += used; m == end {
			delete(b.logins, s.id)
		}
		return granted
	}}
}

// playRo runs sessions that use no more than their grants, buys events, and tops up by less than it would spend.
func playRo(a *actor, s *session, m move) step {
	b, account := a.books, customer(a.zone, s.subscriber)
	if m == once && a.random.IntN(4) == 0 {
		payment := ocs.Payment{ID: s.id, Amount: 1 + ledger.Amount(a.random.IntN(12_000))}
		return step{account: account, payment: payment, book: func(diameter.Message, bool) bool {
			b.lines[account][payment.ID] = payment.Amount
			return false
		}}
	}
	asked, used := 1+a.random.Uint64N(2000), a.random.Uint64N(uint64(b.grants[s.id])+1)
	if m == end {
		asked = 0
	}
	ccr := equipment.CCR(s.id, account, requestTypes[m], s.number, sim.Octets(1, asked, used))
	if s.number%2 == 1 { // so that only the Session-Id leads to the zone
		ccr.UserName = diameter.Optional[string]{}
	}
	if m == once {
		ccr.RequestedAction = diameter.Some(avp.RequestedActionDirectDebiting)
		return step{request: ccr, refusal: avp.ResultCreditLimitReached, book: func(answer diameter.Message, _ bool) bool {
			b.lines[account][s.id] = -b.granted(answer)
			return false
		}}
	}
	return step{request: ccr, book: func(answer diameter.Message, granted bool) bool {
		b.lines[account][s.id] -= ledger.Amount(used)
		if delete(b.grants, s.id); m != end {
			b.grants[s.id] = b.granted(answer)
		}
		return granted
	}}
}

// granted is the worth of the octets in a CCA.
func (b *books) granted(answer diameter.Message) (worth ledger.Amount) {
	var cca ro.CCA
	if err := cca.Decode(answer, dict.Standard()); err != nil {
		b.surprises.add(surprise, "a CCA cannot be read: %v", err)
	}
	for _, service := range cca.MultipleServicesCreditControl {
		worth += ledger.Amount(service.GrantedServiceUnit.Value.CCTotalOctets.Value)
	}
	if worth == 0 {
		b.emptyAccounts++
	}
	return worth
}

var recordTypes = map[move]avp.AccountingRecordType{
	begin: avp.AccountingRecordTypeStart, change: avp.AccountingRecordTypeInterim, end: avp.AccountingRecordTypeStop, once: avp.AccountingRecordTypeEvent,
}

// epoch and the monotonic clock give the equipment a time that does not jump with the server's.
var epoch = time.Now()

// playRf reports volumes as a BM-SC. Each session has an IMSI of its own, by which its records are found.
func playRf(a *actor, s *session, m move) step {
	b, now, octets := a.books, epoch.Add(time.Since(epoch)), uint64(0)
	var about mbms.Information
	about.IMSI, about.TMGI = fmt.Sprintf("001%04d%08d", a.id, s.serial), tmgi(a.zone)
	if m != begin {
		octets = 1 + a.random.Uint64N(1000)
		about.Volumes = []mbms.Volume{{Octets: octets, At: now}}
	}
	var e diameter.Encoder
	about.Encode(&e)
	return step{request: &rf.ACR{
		SessionID: s.id, OriginHost: equipment.Host, OriginRealm: sim.Realm, DestinationRealm: sim.Realm, AccountingRecordType: recordTypes[m], AccountingRecordNumber: s.number,
		EventTimestamp: diameter.Some(now), ServiceInformation: []diameter.Group{diameter.Group(avp.Text(diameter.Group(e.Bytes()), avp.KeyServiceInformation))},
	}, book: func(diameter.Message, bool) bool {
		b.volumes[about.IMSI] += octets
		if b.open[about.IMSI] = true; m == end || m == once {
			delete(b.open, about.IMSI)
		}
		return b.open[about.IMSI]
	}}
}
