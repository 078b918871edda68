package test

import (
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/gmb"
	"github.com/tollgate/tollgate/diameter/nass"
	"github.com/tollgate/tollgate/diameter/re"
	"github.com/tollgate/tollgate/diameter/rf"
	"github.com/tollgate/tollgate/gtpp"
	"github.com/tollgate/tollgate/internal/wiretest"
)

// numbered joins the format's text for each number from 1 to n.
func numbered(n int, format string) string {
	list := make([]string, n)
	for i := range list {
		list[i] = fmt.Sprintf(format, i+1)
	}
	return strings.Join(list, ",")
}

func TestLimitsOfChargingAndProfiles(t *testing.T) {
	t.Parallel()
	l := newLab(t)
	l.apply("tariffs: [" + numbered(65, "{rating_group: 10%02d, unit: octets, per: 1, price: 0}") + "]")
	var services []ccrOption
	for group := range uint32(65) {
		services = append(services, octets(1001+group, 1, 0))
	}
	pgw := l.af("pgw")
	pgw.tab("alice").open(services...).want(avp.ResultUnableToComply, "at most 64")
	s := pgw.tab("alice")
	s.open(services[:64]...).want(success)
	s.update(services[64]).wantLines("Result-Code 5012")

	profiles := func(n int) func(*nass.PNR) {
		return func(pnr *nass.PNR) { pnr.QoSProfileDescription = make([]avp.QoSProfileDescription, n) }
	}
	clf := l.clf()
	clf.notify(dynamic, alicesLine, profiles(64)).want(success)
	clf.notify(dynamic, alicesLine, profiles(65)).want(avp.ResultInvalidAVPValue, "at most 64 QoS profiles")
	clf.notify(dynamic, strings.Repeat("x", 1025)).want(avp.ResultInvalidAVPValue, "1024 octets")
}

func TestLimitsOfTheAPI(t *testing.T) {
	t.Parallel()
	l := newLab(t)
	want := func(status int, phrase, method, path, body string) {
		t.Helper()
		if got, answer := fetch(t, method, "http://"+l.HTTP+path, l.API.Token, body); got != status || !strings.Contains(answer, phrase) {
			t.Fatalf("%s %s gives %d %.300s\nwant %d %s", method, path, got, answer, status, phrase)
		}
	}
	want(http.StatusOK, "", http.MethodGet, "/v1/sessions?limit=10000", "")
	want(http.StatusUnprocessableEntity, "10000", http.MethodGet, "/v1/sessions?limit=10001", "")
	want(http.StatusRequestEntityTooLarge, "", http.MethodPost, "/v1/accounts/alice/topups", strings.Repeat(" ", 1<<20+1))

	bundle := func(n int) string { return fmt.Sprintf(`{"name": "b%d", "unit": "octets", "units": 1}`, n) }
	for n := range 32 {
		want(http.StatusOK, "", http.MethodPost, "/v1/accounts/alice/bundles", bundle(n))
	}
	want(http.StatusUnprocessableEntity, "32 bundles", http.MethodPost, "/v1/accounts/alice/bundles", bundle(32))

	l.apply("services: [" + numbered(9, "{name: s%d}") + "]")
	until := fmt.Sprintf(`{"until": %q}`, time.Now().Add(time.Hour).Format(time.RFC3339))
	for n := range 8 {
		want(http.StatusOK, "", http.MethodPut, fmt.Sprint("/v1/subscribers/alice/services/s", n+1), until)
	}
	want(http.StatusUnprocessableEntity, "8 added services", http.MethodPut, "/v1/subscribers/alice/services/s9", until)
}

func TestLimitsOfTheRCEF(t *testing.T) {
	t.Parallel()
	racf := newLab(t, withSection(strings.Replace(dryRCEF, "{", "{max_rules: 2, ", 1))...).af("racf")
	install := func(rules ...[]string) exchange {
		var definitions []avp.PolicyRuleDefinition
		for i, filters := range rules {
			definitions = append(definitions, avp.PolicyRuleDefinition{PolicyRuleName: fmt.Sprint(i), FlowDescription: filters})
		}
		return racf.send(&re.PIR{
			SessionID: racf.build.NewSession(), AuthApplicationID: uint32(re.Application), OriginHost: racf.Host, OriginRealm: realm, DestinationRealm: realm,
			DestinationHost: "server." + realm, PIRequestType: avp.PIRequestTypeInitial, PolicyRuleInstall: []avp.PolicyRuleInstall{{PolicyRuleDefinition: definitions}},
		})
	}
	const refused = avp.ResultPolicyActivationFailure
	one, most := []string{toAlice}, strings.Split(numbered(8, "permit out 17 from any %d to 10.0.0.1 1-64"), ",")
	install(one, one, one).want(refused, "rcef.max_rules is 2")
	install(most, one).want(refused, "at most 512 filters")
	install(strings.Split(numbered(65, "permit out ip from 2001:db8::/%d to 2001:db8::1"), ",")).want(refused, "shapes")
	install(most).want(success)
}

func TestLimitsOfTheGateway(t *testing.T) {
	t.Parallel()
	mgc := newMegaco(t)
	controlledBy(t, "udp://"+mgc.peer.String(), "udp://"+addressOf(mgc.socket).String())
	mgc.serve("C=-{SC=ROOT…", "C=-{SC=ROOT{SV{V=3}}}")
	for descriptor, want := range map[string]string{
		"M{" + numbered(65, "ST=%d{L{|c=IN IP4 $|m=audio $ RTP/AVP 0|}}") + "}": "64 streams",
		"M{L{|s=" + strings.Repeat("x", 8191) + "|}}":                           "8192 octets",
		"E=1{" + numbered(129, "adid/ipstop{ST=%d,dt=9}") + "}":                 "128 events",
	} {
		mgc.ask("C=${A=ip/1/access/${"+descriptor+"}}", `…ER=510{"…`+want+"…")
	}
}

func TestLimitsOfMBMS(t *testing.T) {
	t.Parallel()
	m := newMobile(t)
	long := m.g1.opening(alicesIMSI)
	long.RAI = diameter.Some(strings.Repeat("0", 65))
	m.g1.ask(long, avp.ResultInvalidAVPValue, "more than 64 octets")

	register := func(n int) *gmb.AAR {
		aar := m.g1.opening("")
		aar.OriginHost, aar.TGPPGGSNAddress = fmt.Sprintf("g%d.%s", n, realm), diameter.Some(string([]byte{10, 0, byte(n >> 8), byte(n)}))
		return aar
	}
	for n := range 256 {
		m.g1.ask(register(n), success)
	}
	m.g1.ask(register(256), avp.ResultUnableToComply, "256 downstream nodes")

	a := reporter{m.standIn("bmsc", rf.Application, 1), map[string]bool{}}.subscriber("").start()
	crowded := a.acr(acrInterim, 1)
	crowded.ServiceInformation = slices.Repeat(crowded.ServiceInformation, 257)
	a.ask(crowded, avp.ResultAVPOccursTooManyTimes, "up to 256 times")
}

func TestLimitsOfTheCGF(t *testing.T) {
	need(t, "ssh-keygen")
	t.Parallel()
	b, at := newBilling(t), steadyAddress(t)
	l := newLab(t, withSection(fmt.Sprintf(`cgf: {listen: ["udp://%v", "tcp://%[1]v"], cdfs: "tcp://127.0.0.1", pull: {listen: "%v", authorized_keys: %s.pub}}`, at, b.at, b.key("client", "ed25519")))...)
	for address, most := range map[string]int{at.String(): 256, b.at.String(): 32} {
		for n := range most + 1 {
			conn := wiretest.Dial(t, address, "")
			if must(t, conn.SetDeadline(time.Now().Add(wiretest.Patience))); n < most && address == at.String() {
				conn.Send(unhex(t, "4E01 0000 0001")) // an echo; SSH speaks first
			}
			if _, err := conn.Read(make([]byte, 1)); n < most && err != nil || n == most && !errors.Is(err, io.EOF) {
				t.Fatalf("connection %d of %d: %v", n+1, most, err)
			}
		}
	}

	stranger, known := newPrimeSocket(t, "127.0.0.7"), newPrimeSocket(t, "127.0.0.1")
	stranger.far, known.far = at, at
	began := time.Now()
	for range 50 {
		stranger.send("4E01 0000 0001")
	}
	known.send("4E01 0000 0002")
	known.next(gtpp.EchoResponse)
	const warning = "GTP' message refused"
	l.awaitLog(warning)
	if n := strings.Count(l.log(), warning); n > 2+int(time.Since(began).Seconds()) {
		t.Errorf("the log has %d warnings", n)
	}
}

func TestLimitsOfTheConsole(t *testing.T) {
	t.Parallel()
	l := newLab(t)
	first, secret := newVisitor(t, l.API.URL(), l.API.Token)
	for size, taken := range map[int]bool{60 << 10: true, 64 << 10: false} {
		form := url.Values{"secret": {secret}, "id": {fmt.Sprint(size)}, "amount": {"1"}, "padding": {strings.Repeat("x", size)}}
		if _, page := first.visit("subscribers/alice/topup", form); strings.Contains(page, "Added 1.00") != taken {
			t.Errorf("a form of %d octets gives\n%s", size, page)
		}
	}
}
