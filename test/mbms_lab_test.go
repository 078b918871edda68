package test

import (
	"context"
	"fmt"
	"net/netip"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/dict"
	"github.com/tollgate/tollgate/diameter/gmb"
	"github.com/tollgate/tollgate/diameter/peer"
	"github.com/tollgate/tollgate/diameter/rf"
	"github.com/tollgate/tollgate/diameter/ro"
	"github.com/tollgate/tollgate/internal/api"
	"github.com/tollgate/tollgate/internal/bmsc"
	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/mbms"
	"github.com/tollgate/tollgate/internal/sim"
	"github.com/tollgate/tollgate/internal/wiretest"
)

const (
	alicesIMSI, bobsIMSI = "001010000000001", "001010000000002"
	mbmsServices         = `mbms_services:
  - {name: match, bearer: multicast, type: streaming, tmgi: 000001-001-01, provider: stadium, address: 239.1.2.3, apn: mbms.example,
     areas: [1, 2], radio: 3g, qos: 0123921f7396fefe74fbffff, bearer_capabilities: 23921f, characteristics: "0800",
     sdp: "v=0\ns=match\nm=video 5004 RTP/AVP 96\na=rtpmap:96 H264/90000\n"}
  - {name: paper, bearer: broadcast, type: download, tmgi: 000002-001-01, provider: post, address: 239.1.2.4, file_repair: true,
     ggsns: [{host: ggsn1.example.test, address: 192.0.2.1, sgsns: [192.0.2.101]}, {host: ggsn2.example.test, address: 192.0.2.2}]}`
)

var shortNames = strings.NewReplacer(alicesIMSI, "alice", bobsIMSI, "bob")

// matchFields are those of TS 32.273 tables 6.3.1.1 and 6.3.1.2 that alice's first request in the match has, on Rf and on Ro.
var matchFields = []string{
	`Service-Context-Id "32273@3gpp.org"`, `Subscription-Id-Data "001010000000001"`, `Subscription-Id-Data "15550100001"`,
	"3GPP-PDP-Type IPv4", "PDP-Address 239.1.2.3", `3GPP-GPRS-Negotiated-QoS-Profile "99-23921F7396FEFE74FBFFFF"`, "GGSN-Address 192.0.2.1",
	`3GPP-SGSN-MCC-MNC "00101"`, "3GPP-RAT-Type 0x01", `SDP-Session-Description "s=match"`, `SDP-Media-Name "m=video 5004 RTP/AVP 96"`,
	"TMGI 0x00000100f110", "MBMS-Service-Type MULTICAST", "MBMS-User-Service-Type STREAMING", `Required-MBMS-Bearer-Capabilities "23921f"`,
	"MBMS-2G-3G-Indicator 3G", `RAI "00101A2C10A"`, "MBMS-Service-Area 0x0100010002", "MBMS-Charged-Party SUBSCRIBER",
}

func wantMembers(t testing.TB, m diameter.Message, keys ...diameter.Key) {
	t.Helper()
	for _, key := range keys {
		if _, has := m.Body.Find(key); !has {
			t.Errorf("want %s in\n%s", dict.Standard().Name(key), dict.Standard().Format(m))
		}
	}
}

// A standIn is a GGSN, a CDF or an OCS that notes the server's requests, and answers as it is told.
type standIn struct {
	*sim.Client
	lab *lab

	mu       sync.Mutex
	heard    []diameter.Message
	all      []diameter.Message // with the answers that it got
	respond  func(*peer.Request)
	withheld []*peer.Request
}

func (l *lab) standIn(name string, application diameter.ApplicationID, stateID uint32) *standIn {
	l.t.Helper()
	s := &standIn{lab: l}
	s.respond = s.answering(success)
	handle := func(r *peer.Request) {
		s.mu.Lock()
		defer s.mu.Unlock()
		s.heard, s.all = append(s.heard, r.Message), append(s.all, r.Message)
		s.respond(r)
	}
	config := l.PeerConfig(name + "." + realm)
	config.StateID, config.Reconnect, config.Applications = stateID, 100*time.Millisecond, []peer.Application{{
		ID: application, Accounting: application == rf.Application,
		Handlers: map[diameter.Command]peer.Handler{gmb.CommandRA: handle, gmb.CommandAS: handle, rf.CommandAC: handle, ro.CommandCC: handle},
	}}
	s.mu.Lock()
	defer s.mu.Unlock()
	var err error
	s.Client, err = sim.Connect(l.t.Context(), config)
	must(l.t, err)
	l.t.Cleanup(func() {
		s.release(s.answering(success)) // an orderly close waits for them
		s.Close()
	})
	return s
}

// answering echoes what the command's answer needs.
func (s *standIn) answering(result diameter.Result, more ...diameter.AVP) func(*peer.Request) {
	return func(r *peer.Request) {
		answer := &gmb.RAA{SessionID: avp.Text(r.Body, avp.KeySessionID), OriginHost: s.Host, OriginRealm: realm, Extra: slices.Clone(more)}
		answer.ResultCode, answer.ExperimentalResult = edge.Result(result)
		for _, key := range []diameter.Key{avp.KeyAccountingRecordType, avp.KeyAccountingRecordNumber, avp.KeyCCRequestType, avp.KeyCCRequestNumber, avp.KeyAuthApplicationID} {
			if echoed, ok := r.Body.Find(key); ok && r.Application != gmb.Application {
				answer.Extra = append(answer.Extra, echoed)
			}
		}
		r.Answer(answer)
	}
}

func (s *standIn) answerWith(respond func(*peer.Request)) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.respond = respond
}

func (s *standIn) answer(result diameter.Result, more ...diameter.AVP) {
	s.answerWith(s.answering(result, more...))
}

// withhold keeps the answers back until release.
func (s *standIn) withhold() {
	s.answerWith(func(r *peer.Request) { s.withheld = append(s.withheld, r) })
}

func (s *standIn) release(respond func(*peer.Request)) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, r := range s.withheld {
		respond(r)
	}
	s.respond, s.withheld = respond, nil
}

// take returns what it has heard since the last time, once that is at least so many.
func (s *standIn) take(least int) (heard []diameter.Message) {
	s.lab.t.Helper()
	wiretest.Eventually(s.lab.t, fmt.Sprint(least, " requests to ", s.Host), func() bool {
		s.mu.Lock()
		defer s.mu.Unlock()
		heard, s.heard = append(heard, s.heard...), nil
		return len(heard) >= least
	})
	return heard
}

func (s *standIn) messages() []diameter.Message {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.Clone(s.all)
}

// ask sends a request, whose answer must have the result and the phrases in its reason.
func (s *standIn) ask(request diameter.Typed, result diameter.Result, phrases ...string) diameter.Message {
	s.lab.t.Helper()
	return s.askAgain(s.numbered(request), result, phrases...)
}

func (s *standIn) numbered(request diameter.Typed) diameter.Message {
	m := diameter.NewMessage(request)
	m.EndToEnd = s.Node.NextEndToEnd()
	return m
}

func (s *standIn) askAgain(m diameter.Message, result diameter.Result, phrases ...string) diameter.Message {
	s.lab.t.Helper()
	ctx, cancel := context.WithTimeout(s.lab.t.Context(), wiretest.Patience)
	defer cancel()
	s.awaitLink()
	answer, err := s.Node.Send(ctx, m)
	must(s.lab.t, err)
	exchange{af: &af{lab: s.lab}, answer: answer}.want(result, phrases...)
	s.mu.Lock()
	defer s.mu.Unlock()
	s.all = append(s.all, answer)
	return answer
}

func (s *standIn) awaitLink() {
	s.lab.t.Helper()
	wiretest.Eventually(s.lab.t, s.Host+" to be connected", func() bool {
		list, err := s.lab.API.Peers(s.lab.t.Context())
		return err == nil && strings.Contains(fmt.Sprint(list), s.Host) && s.Node.IsOpen("server."+realm)
	})
}

// A gsn is a scripted GGSN, whose address ends in its number.
type gsn struct {
	*standIn
	address netip.Addr
}

func (l *lab) gsn(number byte) gsn {
	l.t.Helper()
	return gsn{l.standIn(fmt.Sprint("ggsn", number), gmb.Application, 1), netip.AddrFrom4([4]byte{192, 0, 2, number})}
}

func (g gsn) aar(id string) *gmb.AAR {
	return &gmb.AAR{SessionID: id, AuthApplicationID: uint32(gmb.Application), OriginHost: g.Host, OriginRealm: realm, DestinationRealm: realm}
}

// opening is for the match. With no IMSI it is a registration.
func (g gsn) opening(imsi string) *gmb.AAR {
	aar := g.aar(g.NewSession())
	aar.CalledStationID, aar.FramedIPAddress = diameter.Some("mbms.example"), diameter.Some(netip.MustParseAddr("239.1.2.3"))
	if aar.TGPPGGSNAddress = diameter.Some(string(g.address.AsSlice())); imsi != "" {
		aar.TGPPIMSI, aar.TGPPRATType, aar.RAI, aar.TGPPSGSNMCCMNC = diameter.Some(imsi), diameter.Some("\x01"), diameter.Some("00101A2C10A"), diameter.Some("00101")
	}
	return aar
}

func (g gsn) open(imsi string) (id string) {
	g.lab.t.Helper()
	aar := g.opening(imsi)
	g.ask(aar, success)
	return aar.SessionID
}

func (g gsn) register() string { g.lab.t.Helper(); return g.open("") }

// join returns the session of the UE context.
func (g gsn) join(imsi string) string {
	g.lab.t.Helper()
	g.open(imsi)
	return g.open(imsi)
}

func (g gsn) modify(id string, change func(*gmb.AAR)) {
	g.lab.t.Helper()
	aar := g.aar(id)
	change(aar)
	g.ask(aar, success)
}

func toGERAN(aar *gmb.AAR) { aar.TGPPRATType = diameter.Some("\x02") }

func (g gsn) str(id string) *gmb.STR {
	return &gmb.STR{SessionID: id, OriginHost: g.Host, OriginRealm: realm, DestinationRealm: realm, AuthApplicationID: uint32(gmb.Application), TerminationCause: avp.TerminationCauseLogout}
}

func (g gsn) end(id string) { g.lab.t.Helper(); g.ask(g.str(id), success) }

func (g gsn) wantASR(id string) {
	g.lab.t.Helper()
	for {
		for _, m := range g.take(1) {
			if m.Command == gmb.CommandAS && avp.Text(m.Body, avp.KeySessionID) == id {
				return
			}
		}
	}
}

// A mobile is the lab with the MBMS services and two GGSNs. Its CDF and OCS are stand-ins if its config says so.
type mobile struct {
	*lab
	g1, g2   gsn
	cdf, ocs *standIn
	// numbers has the next that each session must use.
	numbers map[string]uint32
	ids     int
}

const toCDF, toOCS = "cdf: cdf.example.test", "ocs: ocs.example.test"

// newMobile takes the keys of the section bmsc.
func newMobile(t testing.TB, keys ...string) *mobile {
	t.Helper()
	m := &mobile{lab: newLab(t, append(withSection("bmsc: {"+strings.Join(keys, ", ")+"}"), steadyPort(t)...)...), numbers: map[string]uint32{}}
	m.apply(mbmsServices)
	m.g1, m.g2 = m.gsn(1), m.gsn(2)
	if slices.Contains(keys, toCDF) {
		m.cdf = m.standIn("cdf", rf.Application, 1)
	}
	if slices.Contains(keys, toOCS) {
		m.ocs = m.standIn("ocs", ro.Application, 1)
	}
	return m
}

func (l *lab) records() api.RecordStatus {
	l.t.Helper()
	status, err := l.API.RecordStatus(l.t.Context())
	must(l.t, err)
	return status
}

// settle waits until the BM-SC has nothing more to send.
func (l *lab) settle() {
	l.t.Helper()
	wiretest.Eventually(l.t, "the BM-SC to come to rest", func() bool { s := l.records().BMSC; return s.Busy+s.Waiting == 0 })
}

func (l *lab) ready() string { return filepath.Join(filepath.Dir(l.config), "data", "cdr", "ready") }

func (l *lab) startSession(name string) {
	l.t.Helper()
	service, err := l.API.StartMBMS(l.t.Context(), name, bmsc.Plan{})
	if must(l.t, err); service.Phase != bmsc.Running {
		l.t.Fatalf("%+v", service)
	}
}

func (l *lab) stopSession(name string) {
	l.t.Helper()
	service, err := l.API.StopMBMS(l.t.Context(), name)
	if must(l.t, err); service.Phase != bmsc.Idle {
		l.t.Fatalf("%+v", service)
	}
}

func (l *lab) terminate(name string) {
	l.t.Helper()
	l.wantOutput(`"session": "idle"`, "mbms", "terminate", name, "--json")
}

func (l *lab) enrol(name, imsi string) {
	l.t.Helper()
	_, err := l.API.Join(l.t.Context(), name, imsi, bmsc.Joining{})
	must(l.t, err)
}

func (m *mobile) newID() string {
	m.ids++
	return fmt.Sprint(m.ids)
}

func (m *mobile) sent(name string, octets uint64) {
	m.t.Helper()
	_, err := m.API.CountMBMS(m.t.Context(), name, bmsc.Sent{Octets: &octets, ID: m.newID()})
	must(m.t, err)
}

func (m *mobile) aliceConfirms(name string) {
	m.t.Helper()
	_, err := m.API.NotifyDelivery(m.t.Context(), name, bmsc.Notification{User: mbms.User{IMSI: alicesIMSI}})
	must(m.t, err)
}

// count requires a session's numbers to run from 0, but for copies.
func (m *mobile) count(request diameter.Message, id string, number uint32) {
	m.t.Helper()
	if next := m.numbers[id]; number != next && (request.Flags&diameter.FlagRetransmitted == 0 || number > next) {
		m.t.Fatalf("want number %d in\n%s", next, dict.Standard().Format(request))
	}
	m.numbers[id] = max(m.numbers[id], number+1)
}

// acrs words each of the ACRs that have come, such as "INTERIM alice 1000 QOS_CHANGE" or "STOP stadium 0 @1,2".
func (m *mobile) acrs(least int) (words []string) {
	m.t.Helper()
	heard := m.cdf.take(least)
	m.settle()
	for _, message := range append(heard, m.cdf.take(0)...) {
		var acr rf.ACR
		must(m.t, acr.Decode(message, dict.Standard()))
		var parts []string
		for n, group := range acr.ServiceInformation {
			i, err := mbms.Parse(group, nil)
			if must(m.t, err); n == 0 {
				i.Session, i.Number = acr.SessionID, acr.AccountingRecordNumber
			}
			m.count(message, i.Session, i.Number)
			parts = append(parts, describeReport(i))
		}
		words = append(words, fmt.Sprint(acr.AccountingRecordType)+" "+strings.Join(parts, " & "))
	}
	return words
}

func describeReport(i *mbms.Information) string {
	words := []string{shortNames.Replace(i.IMSI) + i.Provider}
	for _, v := range i.Volumes {
		if words = append(words, fmt.Sprint(v.Octets)); v.Condition.Present && v.Condition.Value != avp.ChangeConditionNormalRelease {
			words = append(words, fmt.Sprint(v.Condition.Value))
		}
	}
	if i.Provider != "" {
		var nodes []string
		for _, node := range i.GGSNs {
			nodes = append(nodes, fmt.Sprint(node.As4()[3]))
		}
		words = append(words, "@"+strings.Join(nodes, ","))
	}
	return strings.Join(words, " ")
}

func (m *mobile) wantACRs(want ...string) {
	m.t.Helper()
	wantSame(m.t, m.acrs(len(want)), want)
}

func wantSame(t testing.TB, got, want []string) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Fatalf("got  %q\nwant %q", got, want)
	}
}
