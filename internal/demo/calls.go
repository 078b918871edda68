package demo

import (
	"context"
	"fmt"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/dict"
	"github.com/tollgate/tollgate/diameter/gq"
	"github.com/tollgate/tollgate/internal/admission"
	"github.com/tollgate/tollgate/internal/sim"
)

const voice = 80 * admission.Kbit

func (t *tour) admission(ctx context.Context) error {
	t.heading(fmt.Sprintf("A P-CSCF asks for calls of %v over Gq'", voice))
	for _, name := range []string{"alice", "bob", "carol"} {
		if err := t.call(ctx, name, "", avp.ResultSuccess); err != nil {
			return err
		}
	}
	if err := t.call(ctx, "dave", "", avp.ResultInsufficientResources); err != nil {
		return err
	}
	return t.showLink(ctx, 3)
}

func (t *tour) emergency(ctx context.Context) error {
	t.heading("An emergency call takes the place of the newest ordinary one")
	if err := t.call(ctx, "dave", "emergency", avp.ResultSuccess); err != nil {
		return err
	}
	asr, err := t.hear(ctx, gq.CommandAS)
	if err != nil {
		return err
	}
	if session := avp.Text(asr.Body, avp.KeySessionID); session != t.calls["carol"] {
		return fmt.Errorf("the server aborted %s, and not carol's call", session)
	}
	t.say("%-22s ASR %v", "carol is cut off", avp.AbortCause(avp.Uint32(asr.Body, avp.KeyAbortCause)))
	return t.showLink(ctx, 3)
}

func (t *tour) crash(ctx context.Context) error {
	t.heading("The server is killed with SIGKILL, and starts again")
	t.server.Kill()
	t.client.Close()
	if err := t.start(ctx); err != nil {
		return err
	}
	if err := t.showLink(ctx, 3); err != nil {
		return err
	}
	if err := t.exchange(ctx, "alice hangs up", t.client.STR(t.calls["alice"]), avp.ResultSuccess); err != nil {
		return err
	}
	report, err := t.server.API.Audit(ctx)
	if err != nil {
		return err
	}
	if len(report.Faults) > 0 {
		return fmt.Errorf("the audit found faults: %q", report.Faults)
	}
	t.say("%-22s %d accounts, %d sessions, %d faults", "audit", report.Accounts, report.Sessions, len(report.Faults))
	return t.showLink(ctx, 2)
}

func (t *tour) call(ctx context.Context, name, class string, want diameter.Result) error {
	t.calls[name] = t.client.NewSession()
	aar := t.client.AAR(t.calls[name], sim.Media(1, avp.MediaTypeAudio, voice))
	aar.UserName, aar.ServiceClass = diameter.Some(name), diameter.Optional[string]{Value: class, Present: class != ""}
	return t.exchange(ctx, name+" calls", aar, want)
}

func (t *tour) exchange(ctx context.Context, what string, request diameter.Typed, want diameter.Result) error {
	answer, err := t.client.Send(ctx, request)
	if err != nil {
		return err
	}
	result := avp.ResultOf(answer)
	t.say("%-22s %v %s", what, result, dict.Standard().ResultName(result))
	if reason := avp.Text(answer.Body, avp.KeyErrorMessage); reason != "" {
		t.say("%-22s %s", "", reason)
	}
	if result != want {
		return fmt.Errorf("%s: the result should have been %v", what, want)
	}
	return nil
}

func (t *tour) hear(ctx context.Context, command diameter.Command) (diameter.Message, error) {
	select {
	case m := <-t.client.Heard:
		if m.Command != command {
			return m, fmt.Errorf("the server sent command %d, and not %d", m.Command, command)
		}
		return m, nil
	case <-ctx.Done():
		return diameter.Message{}, fmt.Errorf("the server sent no command %d: %w", command, ctx.Err())
	}
}

func (t *tour) showLink(ctx context.Context, calls admission.Rate) error {
	link, err := t.server.API.Link(ctx, "dslam")
	if err != nil {
		return err
	}
	t.say("%-22s %v of %v reserved upstream", "link "+link.Name, link.Reserved.Up, link.Up)
	if link.Reserved.Up != calls*voice {
		return fmt.Errorf("the link should have carried %v", calls*voice)
	}
	return nil
}
