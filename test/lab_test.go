package test

import (
	"context"
	"fmt"
	"net"
	"net/netip"
	"os/exec"
	"strconv"
	"strings"
	"testing"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/base"
	"github.com/tollgate/tollgate/diameter/dict"
	"github.com/tollgate/tollgate/diameter/gq"
	"github.com/tollgate/tollgate/diameter/rx"
	"github.com/tollgate/tollgate/internal/admission"
	"github.com/tollgate/tollgate/internal/api"
	"github.com/tollgate/tollgate/internal/launch"
	"github.com/tollgate/tollgate/internal/racf"
	"github.com/tollgate/tollgate/internal/sim"
	"github.com/tollgate/tollgate/internal/wiretest"
)

const (
	kbit    = admission.Kbit
	realm   = wiretest.Realm
	success = avp.ResultSuccess
	full    = avp.ResultInsufficientResources
)

// A lab is a server on the lab network: alice, bob and carol have 256 kbit/s
// up each, behind dslam-1 with 400 kbit/s. Each test ends with an audit.
type lab struct {
	*launch.Server
	t      testing.TB
	config string
	// With these, it is only the RACF.
	spdf, rcef *lab
	// With this, it is a node that passes requests on.
	owner *lab
}

// labConfig is the lab's own, on free ports, with pairs of old and new text replaced.
func labConfig(t testing.TB, replacements ...string) string {
	t.Helper()
	return strings.NewReplacer(append(replacements, ":3868", ":0", ":8080", ":0")...).Replace(readFile(t, "testdata/lab/tollgate.yaml"))
}

// withPeers puts rules before the lab's own.
func withPeers(rules ...string) []string {
	const first = "    - host: spdf.example.test"
	return []string{first, "    - " + strings.Join(rules, "\n    - ") + "\n" + first}
}

func withSection(section string) []string { return []string{"http:", section + "\nhttp:"} }

func newLab(t testing.TB, replacements ...string) *lab {
	t.Helper()
	if strings.HasPrefix(t.Name(), "TestOnThreeProcesses/") {
		return newSplit(t, dryRCEF, replacements...)
	} else if strings.HasPrefix(t.Name(), "TestOnACluster/") {
		return newPair(t, replacements...)
	}
	return startLab(t, t.TempDir(), labConfig(t, replacements...))
}

func startLab(t testing.TB, folder, config string) *lab {
	t.Helper()
	l := startServer(t, folder, config)
	l.apply(readFile(t, "testdata/lab/network.yaml"))
	return l
}

func startServer(t testing.TB, folder, config string) *lab {
	t.Helper()
	l := &lab{t: t, config: writeFile(t, folder, "tollgate.yaml", config)}
	l.start()
	t.Cleanup(func() {
		report, err := l.API.Audit(context.Background())
		if err != nil || len(report.Faults) > 0 {
			t.Errorf("audit: %q, %v", report.Faults, err)
		}
		if err := l.Stop(); err != nil || t.Failed() {
			t.Errorf("the server ended with %v:\n%s", err, tail(l.log()))
		}
	})
	return l
}

func (l *lab) start() {
	l.t.Helper()
	if l.startProcess(); l.spdf != nil {
		l.awaitNeighbours()
	} else if l.owner != nil {
		l.owner.crash()
		l.awaitZones(l.owner, "east")
	}
}

func (l *lab) startProcess() {
	l.t.Helper()
	server, err := launch.Start(l.t.Context(), binary, l.config)
	must(l.t, err)
	l.Server = server
}

func (l *lab) crash() {
	l.t.Helper()
	if l.Kill(); l.spdf != nil {
		l.spdf.crash()
		l.rcef.crash()
	} else if l.owner != nil {
		l.owner.Kill()
	}
	l.start()
}

func (l *lab) log() string {
	if l.owner != nil {
		return readFile(l.t, l.LogFile) + l.owner.log()
	}
	return readFile(l.t, l.LogFile)
}

func (l *lab) awaitLog(text string) {
	l.t.Helper()
	wiretest.Eventually(l.t, text, func() bool { return strings.Contains(l.log(), text) })
}

func (l *lab) apply(text string) {
	l.t.Helper()
	_, err := l.API.Apply(l.t.Context(), api.Source{File: "test.yaml"}, []byte(text), false)
	must(l.t, err)
}

// tollgate runs a command against the lab.
func (l *lab) tollgate(args ...string) (output string, ok bool) {
	out, err := exec.CommandContext(l.t.Context(), binary, append([]string{"--config", l.config}, args...)...).CombinedOutput()
	return string(out), err == nil
}

func (l *lab) reserved(link string) admission.Bandwidth {
	l.t.Helper()
	status, err := l.API.Link(l.t.Context(), link)
	must(l.t, err)
	return status.Reserved
}

// wantReserved checks both of the lab's links, both ways.
func (l *lab) wantReserved(rate admission.Rate) {
	l.t.Helper()
	if l.spdf != nil { // what no request waits for may still be on its way
		wiretest.Eventually(l.t, fmt.Sprintf("%v on the link", rate), func() bool { return l.reserved("dslam-1").Up == rate })
	}
	for _, link := range []string{"dslam-1", "bng-1"} {
		if got := l.reserved(link); got != (admission.Bandwidth{Up: rate, Down: rate}) {
			l.t.Fatalf("%s has %v reserved; want %v", link, got, rate)
		}
	}
}

func (l *lab) awaitReserved(rate admission.Rate) {
	l.t.Helper()
	wiretest.Eventually(l.t, fmt.Sprintf("%v on the link", rate), func() bool { return l.reserved("dslam-1").Up == rate })
	l.wantReserved(rate)
}

func (l *lab) address() string {
	return net.JoinHostPort(l.front().Diameter[0].Hosts[0], strconv.Itoa(int(l.front().Diameter[0].Port)))
}

// An af is a scripted application function.
type af struct {
	*wiretest.Conn
	lab   *lab
	build *sim.Client
	heard []diameter.Message // requests that came while an answer was awaited
}

func (l *lab) dial(name string) *af {
	l.t.Helper()
	host := name + "." + realm
	return &af{Conn: wiretest.Dial(l.t, l.address(), host), lab: l, build: &sim.Client{Host: host}}
}

func (l *lab) af(name string) *af {
	l.t.Helper()
	a := l.dial(name)
	a.open()
	return a
}

// open returns once the roles have heard of the connection. The CEA leaves
// before that, but the first request is read after it.
func (a *af) open() {
	a.lab.t.Helper()
	a.Open()
	a.send(&base.DWR{OriginHost: a.Host, OriginRealm: realm}).want(success)
}

// reconnect keeps the AF's sessions.
func (a *af) reconnect() {
	a.lab.t.Helper()
	a.Close()
	a.heard = nil
	a.Conn = wiretest.Dial(a.lab.t, a.lab.address(), a.Host)
	a.open()
}

// An exchange is a request and its answer.
type exchange struct {
	af              *af
	request, answer diameter.Message
}

func (a *af) send(request diameter.Typed) exchange {
	a.lab.t.Helper()
	return a.sendMessage(a.Number(request))
}

func (a *af) sendMessage(m diameter.Message) exchange {
	a.lab.t.Helper()
	a.Send(m.Bytes())
	for {
		answer := a.Next()
		if !answer.IsRequest() {
			return exchange{a, m, answer}
		}
		a.heard = append(a.heard, answer)
	}
}

// repeat sends the same request with the T flag.
func (e exchange) repeat() exchange {
	e.af.lab.t.Helper()
	e.request.Flags |= diameter.FlagRetransmitted
	return e.af.sendMessage(e.request)
}

// want checks the result, and that Error-Message has each of the phrases.
func (e exchange) want(result diameter.Result, phrases ...string) exchange {
	t := e.af.lab.t
	t.Helper()
	reason := avp.Text(e.answer.Body, avp.KeyErrorMessage)
	ok := avp.ResultOf(e.answer) == result && (reason == "") == result.IsSuccess()
	for _, phrase := range phrases {
		ok = ok && strings.Contains(reason, phrase)
	}
	if !ok {
		t.Fatalf("want %v %q, got\n%s", result, phrases, dict.Standard().Format(e.answer))
	}
	return e
}

// A call is a session of an AF.
type call struct {
	exchange
	id string
}

type option = func(*gq.AAR)

func (a *af) reserve(subscriber string, options ...option) call {
	a.lab.t.Helper()
	c := call{exchange{af: a}, a.build.NewSession()}
	if subscriber != "" {
		options = append(options, func(aar *gq.AAR) { aar.UserName = diameter.Some(subscriber) })
	}
	c.exchange = c.modify(options...)
	return c
}

func (c call) want(result diameter.Result, phrases ...string) call {
	c.af.lab.t.Helper()
	c.exchange.want(result, phrases...)
	return c
}

func (c call) modify(options ...option) exchange {
	c.af.lab.t.Helper()
	aar := c.af.build.AAR(c.id)
	for _, apply := range options {
		apply(aar)
	}
	return c.af.send(aar)
}

func (c call) end() exchange {
	c.af.lab.t.Helper()
	return c.af.send(c.af.build.STR(c.id))
}

// by is the same session in another AF's hands.
func (c call) by(other *af) call { return call{exchange{af: other}, c.id} }

func (c call) session() racf.Session {
	c.af.lab.t.Helper()
	l := c.af.lab
	session, err := l.front().API.Session(l.t.Context(), c.id)
	if must(l.t, err); l.spdf != nil {
		gateway := session.Gateway
		session, err = l.API.Session(l.t.Context(), session.RACF.Session)
		must(l.t, err)
		session.Gateway = gateway
	}
	return session
}

func (c call) abort() {
	c.af.lab.t.Helper()
	l := c.af.lab
	_, err := l.API.Abort(l.t.Context(), c.session().ID)
	must(l.t, err)
	wiretest.Eventually(l.t, "the abort to reach the SPDF", func() bool { _, err := l.front().API.Session(l.t.Context(), c.id); return err != nil })
}

// hears answers the server's request about the call, which must have the value in that AVP.
func (c call) hears(command diameter.Command, key diameter.Key, value uint32) diameter.Message {
	a := c.af
	a.lab.t.Helper()
	for i := 0; ; i++ {
		if i == len(a.heard) {
			a.heard = append(a.heard, a.Next())
		}
		m := a.heard[i]
		if m.Command != command || avp.Text(m.Body, avp.KeySessionID) != c.id {
			continue
		}
		if avp.Text(m.Body, key) != wiretest.Uint32(key, value).Data || avp.Text(m.Body, avp.KeyDestinationHost) != a.build.Host {
			a.lab.t.Fatalf("want %d in %s, got\n%s", value, dict.Standard().Name(key), dict.Standard().Format(m))
		}
		a.heard = append(a.heard[:i], a.heard[i+1:]...)
		a.Reply(m, success)
		return m
	}
}

func (c call) hearsASR(cause avp.AbortCause) diameter.Message {
	c.af.lab.t.Helper()
	return c.hears(gq.CommandAS, avp.KeyAbortCause, uint32(cause))
}

func (c call) hearsRAR(action avp.SpecificAction) {
	c.af.lab.t.Helper()
	c.hears(gq.CommandRA, avp.KeySpecificAction, uint32(action))
}

// rx opens a session on Rx for an address.
func (a *af) rx(address string, rate admission.Rate, options ...func(*rx.AAR)) call {
	a.lab.t.Helper()
	aar := &rx.AAR{
		SessionID: a.build.NewSession(), AuthApplicationID: uint32(rx.Application), OriginHost: a.build.Host, OriginRealm: realm, DestinationRealm: realm,
		MediaComponentDescription: []avp.MediaComponentDescription{sim.Media(1, avp.MediaTypeAudio, rate)},
	}
	if ip := netip.MustParseAddr(address); ip.Is4() {
		aar.FramedIPAddress = diameter.Some(ip)
	} else {
		aar.FramedIPv6Prefix = diameter.Some(netip.PrefixFrom(ip, 128))
	}
	for _, apply := range options {
		apply(aar)
	}
	return call{a.send(aar), aar.SessionID}
}

func (c call) endRx() exchange {
	c.af.lab.t.Helper()
	str := rx.STR(*c.af.build.STR(c.id))
	str.AuthApplicationID = uint32(rx.Application)
	return c.af.send(&str)
}

type mediaOption = func(*avp.MediaComponentDescription)

func describing(m avp.MediaComponentDescription, options []mediaOption) option {
	for _, apply := range options {
		apply(&m)
	}
	return func(aar *gq.AAR) { aar.MediaComponentDescription = append(aar.MediaComponentDescription, m) }
}

func audio(rate admission.Rate, options ...mediaOption) option {
	return describing(sim.Media(1, avp.MediaTypeAudio, rate), options)
}

func video(rate admission.Rate) option {
	return describing(sim.Media(2, avp.MediaTypeVideo, rate), nil)
}

// component says only what its options say.
func component(number uint32, options ...mediaOption) option {
	return describing(avp.MediaComponentDescription{MediaComponentNumber: number}, options)
}

func status(s avp.FlowStatus) mediaOption {
	return func(m *avp.MediaComponentDescription) { m.FlowStatus = diameter.Some(s) }
}

func flow(f avp.MediaSubComponent) mediaOption {
	return func(m *avp.MediaComponentDescription) { m.MediaSubComponent = append(m.MediaSubComponent, f) }
}

func filters(rules ...string) mediaOption {
	return flow(avp.MediaSubComponent{FlowNumber: 1, FlowDescription: rules})
}

func priority(p avp.ReservationPriority) option {
	return func(aar *gq.AAR) { aar.ReservationPriority = diameter.Some(p) }
}

func serviceClass(name string) option {
	return func(aar *gq.AAR) { aar.ServiceClass = diameter.Some(name) }
}

func application(name string) option {
	return func(aar *gq.AAR) { aar.AFApplicationIdentifier = diameter.Some(name) }
}

func lifetime(seconds uint32) option {
	return func(aar *gq.AAR) { aar.AuthorizationLifetime = diameter.Some(seconds) }
}

func subscribing(actions ...avp.SpecificAction) option {
	return func(aar *gq.AAR) { aar.SpecificAction = actions }
}

func at(address, addressRealm string) option {
	return func(aar *gq.AAR) {
		aar.GloballyUniqueAddress = diameter.Some(avp.GloballyUniqueAddress{
			FramedIPAddress: diameter.Some(netip.MustParseAddr(address)), AddressRealm: diameter.Optional[string]{Value: addressRealm, Present: addressRealm != ""},
		})
	}
}
