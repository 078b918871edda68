package demo

import (
	"context"
	"fmt"
	"net/netip"
	"strings"
	"time"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/internal/admission"
	"github.com/tollgate/tollgate/internal/sim"
	"github.com/tollgate/tollgate/internal/sim/router"
)

func (t *tour) policy(ctx context.Context) error {
	t.heading("A router asks over Gx what alice gets, and follows each change")
	config := router.Config{Config: t.server.PeerConfig("bng." + sim.Realm), ServerRealm: sim.Realm, Dialect: router.Gx}
	config.Realm = sim.Realm
	bng, err := router.Start(config)
	if err != nil {
		return err
	}
	defer bng.Close()
	bng.AwaitLink(ctx)
	call := t.client.NewSession()
	for _, step := range []struct {
		what, want string
		act        func() error
	}{
		{"she logs in", "internet", func() error {
			bng.Login(router.Subscriber{Name: "alice", Addresses: []netip.Prefix{netip.MustParsePrefix("100.64.0.1/32")}})
			return nil
		}},
		{"she uses her 10 GB", "slow", func() error { return bng.Use("alice", 10_000*megabyte) }},
		{"she buys an hour more", "turbo", func() error {
			_, err := t.server.API.AddService(ctx, "alice", "turbo", time.Now().Add(time.Hour))
			return err
		}},
		{"she calls", "af-0-1-1 turbo", func() error {
			media := sim.Media(1, avp.MediaTypeAudio, 64*admission.Kbit)
			media.MediaSubComponent = []avp.MediaSubComponent{{FlowNumber: 1, FlowDescription: []string{"permit out 17 from 192.0.2.9 to 100.64.0.1 4000"}}}
			aar := t.client.AAR(call, media)
			aar.UserName = diameter.Some("alice")
			_, err := t.client.Send(ctx, aar)
			return err
		}},
		{"she hangs up", "turbo", func() error {
			_, err := t.client.Send(ctx, t.client.STR(call))
			return err
		}},
	} {
		if err := step.act(); err != nil {
			return err
		}
		if err := awaitRules(ctx, bng, step.want); err != nil {
			return fmt.Errorf("%s: %w", step.what, err)
		}
		t.say("%-22s the router has %s", step.what, step.want)
	}
	if err := bng.Logout("alice"); err != nil {
		return err
	}
	return bng.Wait(ctx)
}

func awaitRules(ctx context.Context, bng *router.Router, want string) error {
	for {
		session, err := bng.Session("alice")
		var names []string
		for _, rule := range session.Rules {
			names = append(names, rule.Name)
		}
		if err != nil || strings.Join(names, " ") == want {
			return err
		}
		select {
		case <-time.After(5 * time.Millisecond):
		case <-ctx.Done():
			return fmt.Errorf("the router has %q, and not %s", names, want)
		}
	}
}
