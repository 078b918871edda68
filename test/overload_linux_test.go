package test

import (
	"fmt"
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/base"
	"github.com/tollgate/tollgate/diameter/dict"
	"github.com/tollgate/tollgate/diameter/gq"
	"github.com/tollgate/tollgate/internal/journal"
	"github.com/tollgate/tollgate/internal/wiretest"
)

func offeringDOIC(aar *gq.AAR) {
	aar.Extra = append(aar.Extra, diameter.AVP{Key: avp.KeyOCSupportedFeatures, Data: string(diameter.NewGroup(wiretest.Uint64(avp.KeyOCFeatureVector, 1)))})
}

// The flood keeps more sessions waiting than a peer may have, so it is too much on any machine.
func TestAFloodHarmsOnlyItsOwnNewSessions(t *testing.T) {
	const subscribers = 1500
	lab := loadLab(t, subscribers)
	lab.apply("service_classes: [{name: rescue, emergency: true}]")
	older := lab.af("flood").reserve("alice", audio(kbit)).want(success)
	lab.crash() // so that the server must have learnt of that session from its store
	f, quiet := newFlood(lab, "flood", subscribers), lab.af("quiet")
	f.refill.Store(true)
	f.start(3000)
	wiretest.Eventually(t, "a refusal", func() bool { return f.shed.Load() > 0 })

	aar := func(session string, options ...option) *gq.AAR {
		aar := f.build.AAR(session)
		for _, apply := range append(options, audio(kbit), func(aar *gq.AAR) { aar.UserName = diameter.Some("alice") }) {
			apply(aar)
		}
		return aar
	}
	sos := func(aar *gq.AAR) { aar.Extra = []diameter.AVP{{Key: avp.KeyServiceURN, Data: "sos.fire"}} }
	var refusal diameter.Message
	wiretest.Eventually(t, "a refusal among the probes", func() bool {
		var probes []diameter.Typed
		for range 10 {
			probes = append(probes, aar(f.build.NewSession(), offeringDOIC), aar(f.build.NewSession(), sos), aar(f.build.NewSession(), serviceClass("rescue")),
				aar(older.id), &base.DWR{OriginHost: f.Host, OriginRealm: realm})
		}
		for i, answer := range f.probe(probes...) {
			if result := avp.ResultOf(answer); i%5 == 0 && result == avp.ResultTooBusy {
				refusal = answer
			} else if result != success {
				t.Fatalf("probe %d got\n%s", i%5, dict.Standard().Format(answer))
			}
		}
		return refusal.Body != ""
	})
	calm := quiet.reserve("bob", audio(kbit), offeringDOIC).want(success)
	calm.end().want(success)
	_, metrics := get(t, "http://"+lab.HTTP+"/metrics", "")
	floods{f}.drain(t)

	if !strings.Contains(metrics, `tollgate_overload_reduction_percent{peer="flood.example.test"} `) || strings.Contains(metrics, `_percent{peer="quiet`) ||
		!strings.Contains(metrics, `tollgate_overload_shed_total{interface="Gq'"} `) {
		t.Errorf("the metrics are\n%s", regexp.MustCompile(`(?m)^tollgate_overload.*\n`).FindAllString(metrics, -1))
	}
	kept := 0
	for _, err := range lab.API.Decisions(t.Context(), journal.Query{Search: "overloaded", Limit: 10000}) {
		must(t, err)
		kept++
	}
	if logged := strings.Count(lab.log(), "overloaded"); kept == 0 || logged == 0 || int64(kept+logged) >= f.shed.Load() {
		t.Errorf("of %d refusals, %d were kept and %d logged", f.shed.Load(), kept, logged)
	}

	t.Run("tshark reads the reports", func(t *testing.T) {
		need(t, "tshark")
		args := []string{"-r", writeCapture(t, 3868, [][]byte{refusal.Bytes(), calm.answer.Bytes()}), "-T", "fields", "-E", "separator=;", "-e", "_ws.malformed", "-e", "_ws.expert.message"}
		for _, name := range []string{"Result-Code", "OC-Feature-Vector", "OC-Sequence-Number", "OC-Report-Type", "OC-Reduction-Percentage", "OC-Validity-Duration"} {
			args = append(args, "-e", fmt.Sprint("diameter.", name))
		}
		out, err := exec.CommandContext(t.Context(), "tshark", args...).Output()
		if must(t, err); !regexp.MustCompile(`^;;3004;1;\d{19};0;[1-9]\d?;10\n;;2001;1;;;;\n$`).Match(out) {
			t.Errorf("tshark said:\n%s", out)
		}
	})
}
