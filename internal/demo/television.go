package demo

import (
	"context"
	"fmt"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/internal/admission"
)

func (t *tour) television(ctx context.Context) error {
	const channel = 6 * admission.Mbit
	t.heading(fmt.Sprintf("An IPTV server asks for channels of %v, each of which counts once on a link", channel))
	groups := map[string]string{"news": "239.1.1.1", "sport": "239.1.1.2"}
	watch := func(name, session, channel string, want diameter.Result) error {
		aar := t.client.AAR(session, avp.MediaComponentDescription{
			MediaComponentNumber: 1, MediaType: diameter.Some(avp.MediaTypeVideo),
			MediaSubComponent: []avp.MediaSubComponent{{FlowNumber: 1, FlowDescription: []string{"permit out ip from any to " + groups[channel]}}},
		})
		aar.UserName = diameter.Some(name)
		return t.exchange(ctx, name+" watches "+channel, aar, want)
	}
	alice, bob := t.client.NewSession(), t.client.NewSession()
	return inTurn(
		func() error { return watch("alice", alice, "news", avp.ResultSuccess) },
		func() error { return watch("bob", bob, "news", avp.ResultSuccess) },
		func() error { return t.showDownstream(ctx, channel) },
		func() error { return watch("bob", bob, "sport", avp.ResultInsufficientResources) },
		func() error { return t.exchange(ctx, "alice switches off", t.client.STR(alice), avp.ResultSuccess) },
		func() error { return watch("bob", bob, "sport", avp.ResultSuccess) },
		func() error { return t.exchange(ctx, "bob switches off", t.client.STR(bob), avp.ResultSuccess) },
		func() error { return t.showDownstream(ctx, 0) },
	)
}

func inTurn(steps ...func() error) error {
	for _, step := range steps {
		if err := step(); err != nil {
			return err
		}
	}
	return nil
}

func (t *tour) showDownstream(ctx context.Context, want admission.Rate) error {
	link, err := t.server.API.Link(ctx, "dslam")
	if err != nil {
		return err
	}
	t.say("%-22s %v of %v reserved downstream", "link "+link.Name, link.Reserved.Down, link.Down)
	if link.Reserved.Down != want {
		return fmt.Errorf("the link should have carried %v", want)
	}
	return nil
}
