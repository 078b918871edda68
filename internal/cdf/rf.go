package cdf

import (
	"cmp"
	"time"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/peer"
	"github.com/tollgate/tollgate/diameter/rf"
	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/engine"
)

// Application gives the node its handler, and offers the CDF to the BM-SC in this process.
func (f *CDF) Application() peer.Application {
	return peer.Application{
		ID: rf.Application, Accounting: true, SupportedVendors: []diameter.VendorID{avp.Vendor3GPP},
		Handlers: map[diameter.Command]peer.Handler{rf.CommandAC: f.Edge.Offer(rf.Application, rf.CommandAC, f.serve)},
	}
}

// tolerant reads an ACR whatever AVPs its service has, since none may be dropped.
type tolerant struct {
	*rf.ACR
	lenient *diameter.Dictionary
}

func (t tolerant) Decode(m diameter.Message, _ *diameter.Dictionary) error {
	return t.ACR.Decode(m, t.lenient)
}

// A need is what a decision must be given first, since it cannot wait for it.
type need int

const (
	needNothing need = iota
	needHistory
	needJSON
)

func (f *CDF) serve(call edge.Call) {
	r := &request{caller: call.Caller, message: call.Message}
	if !call.Decode(tolerant{&r.ACR, f.lenient}) {
		return
	}
	if err := f.Guard.Check(); err != nil {
		call.Fail(diameter.Errorf(avp.ResultOutOfSpace, "%v", err))
		return
	}
	r.gather(time.Now())
	for wanted := r.foreseen(); ; {
		if err := f.supply(r, wanted); err != nil {
			call.Fail(err)
			return
		}
		decided := false
		f.Zone.Decide(func(tx *engine.Tx) {
			var fault error
			if decided = true; r.other {
				wanted = f.keep(tx, r)
			} else {
				wanted, fault = f.account(tx, r)
			}
			if wanted == needNothing {
				tx.Then(func(err error) { f.answer(call, r, fault, err) })
			}
		}, nil)
		if !decided {
			call.Fail(edge.TooBusy(f.Zone.Ready()))
		}
		if !decided || wanted == needNothing {
			return
		}
	}
}

func (f *CDF) supply(r *request, wanted need) (err error) {
	switch wanted {
	case needHistory:
		if err = f.fetch(r); err != nil {
			f.Edge.Log.Error("the store cannot be read", "reason", err)
			return edge.TooBusy(err)
		}
	case needJSON:
		r.other = true
		r.line, err = f.jsonLine(r)
	case needNothing:
	}
	return err
}

func (f *CDF) answer(call edge.Call, r *request, fault, undecided error) {
	switch {
	case undecided != nil:
		call.Fail(edge.TooBusy(undecided))
	case fault != nil:
		f.Edge.Log.Warn("request refused", "interface", "Rf", "session", r.SessionID, "origin", r.OriginHost, "type", r.AccountingRecordType, "reason", fault)
		call.Fail(fault)
	default:
		aca := &rf.ACA{
			SessionID: r.SessionID, ResultCode: avp.ResultSuccess.Code(), OriginHost: f.Edge.Host, OriginRealm: f.Edge.Realm,
			AccountingRecordType: r.AccountingRecordType, AccountingRecordNumber: r.AccountingRecordNumber, AcctApplicationID: diameter.Some(uint32(rf.Application)),
			UserName: r.UserName,
		}
		if kind := r.AccountingRecordType; !r.other && (kind == avp.AccountingRecordTypeStart || kind == avp.AccountingRecordTypeInterim) {
			longest := uint32(f.InterimInterval / time.Second)
			aca.AcctInterimInterval = diameter.Some(min(longest, cmp.Or(r.AcctInterimInterval.Value, longest), cmp.Or(r.timeLimit, longest)))
		}
		call.Answer(aca)
	}
}
