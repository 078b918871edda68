package demo

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"time"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/ro"
	"github.com/tollgate/tollgate/internal/ledger"
	"github.com/tollgate/tollgate/internal/ocs"
	"github.com/tollgate/tollgate/internal/sim"
)

const (
	megabyte                 = 1_000_000
	cent       ledger.Amount = 10_000
	dataRating               = 1
)

func (t *tour) charging(ctx context.Context) error {
	t.heading("A gateway charges bob's data over Gy, at 0.01 a megabyte from a balance of 0.05")
	session := t.client.NewSession()
	step := func(what string, kind avp.CCRequestType, number uint32, asked, used, granted uint64) error {
		return t.ask(ctx, what, t.client.CCR(session, "bob", kind, number, sim.Octets(dataRating, asked*megabyte, used*megabyte)), granted)
	}
	if err := step("asks for 8 MB", avp.CCRequestTypeInitial, 0, 8, 0, 5); err != nil {
		return err
	}
	for _, what := range []string{"used 5 MB, asks again", "sends that twice"} {
		if err := step(what, avp.CCRequestTypeUpdate, 1, 8, 5, 0); err != nil {
			return err
		}
	}
	if _, err := t.server.API.TopUp(ctx, "bob", ocs.Payment{ID: "voucher-1", Amount: 100 * cent}); err != nil {
		return err
	}
	if _, err := t.hear(ctx, ro.CommandRA); err != nil {
		return err
	}
	t.say("%-22s RAR", "bob tops up 1.00")
	if err := step("asks for 8 MB", avp.CCRequestTypeUpdate, 2, 8, 0, 8); err != nil {
		return err
	}
	if err := step("used 3 MB, and ends", avp.CCRequestTypeTermination, 3, 0, 3, 0); err != nil {
		return err
	}
	return t.showStatement(ctx, 97*cent)
}

func (t *tour) ask(ctx context.Context, what string, ccr *ro.CCR, wantMegabytes uint64) error {
	answer, err := t.client.Send(ctx, ccr)
	if err != nil {
		return err
	}
	service := diameter.Group(avp.Text(answer.Body, avp.KeyMultipleServicesCreditControl))
	granted, _ := diameter.Group(avp.Text(service, avp.KeyGrantedServiceUnit)).Find(avp.KeyCCTotalOctets)
	octets, _ := granted.Uint64() // zero if there is no grant
	outcome := avp.Text(answer.Body, avp.KeyErrorMessage)
	if octets > 0 {
		outcome = fmt.Sprintf("%d MB granted", octets/megabyte)
	}
	if _, final := service.Find(avp.KeyFinalUnitIndication); final {
		outcome += ", and marked as the last"
	}
	t.say("%-22s %d %s", what, avp.Uint32(service, avp.KeyResultCode), outcome)
	if octets != wantMegabytes*megabyte {
		return fmt.Errorf("%s: the grant should have been %d MB", what, wantMegabytes)
	}
	return nil
}

func (t *tour) showStatement(ctx context.Context, want ledger.Amount) error {
	var text bytes.Buffer
	if err := t.server.API.Statement(ctx, &text, "bob", "jsonl", time.Time{}); err != nil {
		return err
	}
	var line ocs.Line
	for lines := json.NewDecoder(&text); lines.More(); {
		if err := lines.Decode(&line); err != nil {
			return err
		}
		t.say("%-22s %-16s %6v, balance %v", "statement", line.Kind, line.Amount, line.Balance)
	}
	if line.Balance != want {
		return fmt.Errorf("the balance should have been %v", want)
	}
	return nil
}
