package overload

import (
	"fmt"
	"testing"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/gmb"
	"github.com/tollgate/tollgate/diameter/gq"
	"github.com/tollgate/tollgate/diameter/gx"
	"github.com/tollgate/tollgate/diameter/jsrc"
	"github.com/tollgate/tollgate/diameter/peer"
	"github.com/tollgate/tollgate/diameter/re"
	"github.com/tollgate/tollgate/diameter/rf"
	"github.com/tollgate/tollgate/diameter/ro"
	"github.com/tollgate/tollgate/diameter/rx"
	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/juniper"
	"github.com/tollgate/tollgate/internal/wiretest"
)

var node = peer.New(peer.Config{})

func request(application diameter.ApplicationID, command diameter.Command, avps ...diameter.AVP) *peer.Request {
	body := diameter.NewGroup(wiretest.Text(avp.KeySessionID, "s;1")) + diameter.NewGroup(avps...)
	return node.Forwarded(nil, diameter.Message{Header: diameter.Header{Application: application, Command: command}, Body: body}, nil)
}

func ccr(application diameter.ApplicationID, kind avp.CCRequestType, avps ...diameter.AVP) *peer.Request {
	return request(application, ro.CommandCC, append(avps, wiretest.Uint32(avp.KeyCCRequestType, uint32(kind)))...)
}

func answer(result diameter.Result) diameter.Message {
	return diameter.Message{Body: diameter.NewGroup(wiretest.Uint32(avp.KeyResultCode, result.Code()))}
}

func newTriage(t *testing.T, corrections map[string]uint32) *Triage {
	t.Helper()
	numbers, err := juniper.Correct(corrections)
	if err != nil {
		t.Fatal(err)
	}
	return New(func() *catalog.Catalog { return new(catalog.Catalog) }, numbers)
}

func TestWhatIsShed(t *testing.T) {
	text, number := wiretest.Text, wiretest.Uint32
	kind := func(k avp.JuniperRequestType) diameter.AVP { return number(avp.KeyJuniperRequestType, uint32(k)) }
	triage := newTriage(t, map[string]uint32{"Juniper-Request-Type.ADDRESS_AUTHORIZATION": 77})
	for want, requests := range map[bool]map[string]*peer.Request{
		true: {
			"a call":                  request(gq.Application, gq.CommandAA, text(avp.KeyServiceClass, "gold")),
			"a call as application 0": request(0, gq.CommandAA, number(avp.KeyAuthApplicationID, uint32(gq.Application))),
			"a call for advice":       request(rx.Application, rx.CommandAA, text(avp.KeyServiceURN, "counseling"), number(avp.KeyRxRequestType, 0)),
			"a login":                 ccr(gx.Application, avp.CCRequestTypeInitial),
			"a charging session":      ccr(ro.Application, avp.CCRequestTypeInitial),
			"a debit":                 ccr(ro.Application, avp.CCRequestTypeEvent),
			"a join":                  request(gmb.Application, gmb.CommandAA, text(avp.KeyFramedIPAddress, "\xe8\x01\x01\x01")),
			"a login on JSRC":         request(jsrc.Application, jsrc.CommandAA, kind(avp.JuniperRequestTypeProvisioning)),
			"an address, renumbered":  request(jsrc.PTSP, jsrc.CommandAA, kind(77)),
		},
		false: {
			"an emergency call": request(rx.Application, rx.CommandAA, text(avp.KeyServiceURN, "urn:service:SOS.police")),
			"an update on Rx":   request(rx.Application, rx.CommandAA, number(avp.KeyRxRequestType, uint32(avp.RxRequestTypeUpdate))),
			"an end":            request(gq.Application, gq.CommandST),
			"a report":          ccr(ro.Application, avp.CCRequestTypeUpdate),
			"a logout":          ccr(gx.Application, avp.CCRequestTypeTermination),
			"a refund":          ccr(ro.Application, avp.CCRequestTypeEvent, number(avp.KeyRequestedAction, uint32(avp.RequestedActionRefundAccount))),
			"accounting":        request(rf.Application, rf.CommandAC),
			"a pull on Re":      ccr(re.Application, avp.CCRequestTypeInitial),
			"a member's move":   request(gmb.Application, gmb.CommandAA),
			"a synchronization": request(jsrc.Application, jsrc.CommandAA, kind(avp.JuniperRequestTypeSynchronization)),
			"a policy's fate":   request(jsrc.Application, jsrc.CommandAA, text(avp.KeyJuniperPolicySuccess, "internet")),
		},
	} {
		for name, r := range requests {
			if triage.Sheddable(r) != want {
				t.Errorf("%s is sheddable: %v", name, !want)
			}
		}
	}
}

func TestUpdatesAndCopiesPass(t *testing.T) {
	triage := newTriage(t, nil)
	aar, str, debit := request(gq.Application, gq.CommandAA), request(gq.Application, gq.CommandST), ccr(ro.Application, avp.CCRequestTypeEvent)
	for i, step := range []struct {
		answered  *peer.Request
		result    diameter.Result
		next      *peer.Request
		sheddable bool
	}{
		{aar, avp.ResultAuthorizationRejected, aar, true},
		{aar, avp.ResultSuccess, aar, false},
		{aar, avp.ResultAuthorizationRejected, aar, false},
		{str, avp.ResultAuthorizationRejected, aar, false},
		{str, avp.ResultSuccess, aar, true},
		{aar, avp.ResultMultiRoundAuth, aar, false},
		{debit, avp.ResultUserUnknown, debit, true},
		{debit, avp.ResultSuccess, debit, false},
	} {
		if triage.Answered(step.answered, answer(step.result)); triage.Sheddable(step.next) != step.sheddable {
			t.Errorf("after step %d the request is sheddable: %v", i, !step.sheddable)
		}
	}
}

func TestAFullSetForgetsTheOldest(t *testing.T) {
	set := newSessionSet(len(bucket{}))
	for i := range 16 {
		set.add(fmt.Sprint(i))
	}
	set.add("0") // it is now the latest
	set.remove("7")
	set.add("16")
	set.add("17")
	for i := range 19 {
		if want := i != 1 && i != 7 && i != 18; set.has(fmt.Sprint(i)) != want {
			t.Errorf("the set has %d: %v", i, !want)
		}
	}
}

func TestHalfAsManySessionsAsSlotsAreKnown(t *testing.T) {
	const sessions = 1 << 16
	set, forgotten := newSessionSet(2*sessions), 0
	for i := range sessions {
		set.add(fmt.Sprint("af;", i))
	}
	for i := range sessions {
		if !set.has(fmt.Sprint("af;", i)) {
			forgotten++
		}
	}
	if forgotten > sessions/500 { // the mean is 1 in 1,300
		t.Errorf("%d of %d were forgotten", forgotten, sessions)
	}
}
