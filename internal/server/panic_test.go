package server

import (
	"context"
	"log/slog"
	"path/filepath"
	"testing"
	"time"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/gq"
	"github.com/tollgate/tollgate/diameter/peer"
	"github.com/tollgate/tollgate/internal/api"
	"github.com/tollgate/tollgate/internal/config"
	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/sim"
	"github.com/tollgate/tollgate/internal/store"
	"github.com/tollgate/tollgate/internal/wiretest"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// The faulty handler aborts a session in memory before it panics, which must come to nothing.
func TestAPanicInADecisionCostsOnlyItsRequest(t *testing.T) {
	c, err := config.Parse(filepath.Join(t.TempDir(), "tollgate.yaml"), []byte("diameter: {listen: 'tcp://127.0.0.1:0'}\nhttp: {listen: '127.0.0.1:0'}"))
	must(t, err)
	s, ended := newServer(c, Options{Log: slog.New(slog.DiscardHandler)}), make(chan error)
	ctx, stop := context.WithCancel(t.Context())
	go func() { ended <- s.run(ctx) }()
	defer func() {
		stop()
		must(t, <-ended)
	}()
	var at api.Listening
	wiretest.Eventually(t, "the server", func() bool { at, err = api.Locate(c); return err == nil })
	operator, err := api.NewClient(c)
	must(t, err)
	_, err = operator.Apply(ctx, api.Source{}, []byte("subscribers: [{name: alice, line: {up: 1Mbit/s, down: 1Mbit/s}}]"), false)
	must(t, err)

	z := s.openZone(store.DefaultZone)
	s.router.Open(z.name, nil)
	z.handlers[command{gq.Application, gq.CommandST}] = func(r *peer.Request) {
		z.engine.Decide(func(tx *engine.Tx) {
			panic(z.spdf.RACF.Abort(tx, avp.Text(r.Body, avp.KeySessionID)) == nil)
		}, func(err error) { edge.Undecided(r, err) })
	}
	s.router.Open(z.name, z)
	af, err := sim.Connect(ctx, peer.Config{Host: "af.test", Rules: []peer.Rule{{Host: c.Identity.Host, Connect: at.Diameter[0]}}})
	must(t, err)
	defer af.Close()
	reserve := func(session string) diameter.Message {
		aar := af.AAR(session, sim.Media(1, avp.MediaTypeAudio, 1000))
		aar.UserName = diameter.Some("alice")
		return diameter.NewMessage(aar)
	}
	// They are sent together, so that the panic meets one that is not yet durable and one that is yet to come.
	pending := []peer.Pending{af.Node.Begin(reserve("before"), c.Identity.Host), af.Node.Begin(diameter.NewMessage(af.STR("before")), c.Identity.Host), af.Node.Begin(reserve("after"), c.Identity.Host)}
	for i, want := range []diameter.Result{avp.ResultSuccess, avp.ResultUnableToComply, avp.ResultSuccess} {
		waiting, cancel := context.WithTimeout(ctx, time.Minute)
		answer, err := pending[i](waiting)
		if cancel(); err != nil || avp.ResultOf(answer) != want {
			t.Errorf("request %d got %s, %v", i, edge.Verdict(answer), err)
		}
	}
	if report, err := operator.Audit(ctx); err != nil || report.Sessions != 2 || len(report.Faults) > 0 || s.metrics.panics.Load() != 1 {
		t.Errorf("%+v, %v", report, err)
	}
}
