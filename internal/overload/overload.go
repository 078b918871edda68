// Package overload tells the requests that start something new, which an
// overloaded node refuses, from those that must pass. It takes no zone's lock
// and decodes nothing, so that a refusal is cheap and never waits for a decision.
// It also bounds what HTTP clients can make the server hold.
package overload

import (
	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/gmb"
	"github.com/tollgate/tollgate/diameter/gq"
	"github.com/tollgate/tollgate/diameter/gx"
	"github.com/tollgate/tollgate/diameter/jsrc"
	"github.com/tollgate/tollgate/diameter/peer"
	"github.com/tollgate/tollgate/diameter/ro"
	"github.com/tollgate/tollgate/diameter/rx"
	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/juniper"
	"github.com/tollgate/tollgate/internal/media"
)

const (
	liveSlots   = 1 << 21
	servedSlots = 1 << 19
)

// A Triage classes requests. It is safe for concurrent use.
type Triage struct {
	catalog func() *catalog.Catalog
	numbers juniper.Numbers
	// An AAR does not say whether its session exists, so live has those that
	// were granted. served has the latest CCR-Is and events, to know their copies.
	live, served *sessionSet
}

// New returns a triage that knows no session.
func New(current func() *catalog.Catalog, numbers juniper.Numbers) *Triage {
	return &Triage{catalog: current, numbers: numbers, live: newSessionSet(liveSlots), served: newSessionSet(servedSlots)}
}

// Know notes a live session that was opened by an AAR which [Triage.Answered] did not see.
func (t *Triage) Know(session string) { t.live.add(session) }

// Answered learns from each answer, as [peer.Config.OnAnswer].
func (t *Triage) Answered(r *peer.Request, answer diameter.Message) {
	switch {
	case r.Command == gq.CommandST:
		if result := avp.ResultOf(answer); result.IsSuccess() {
			t.live.remove(sessionOf(r))
		}
	case r.Command == gq.CommandAA && isGranted(answer):
		t.live.add(sessionOf(r))
	case r.Command == ro.CommandCC && opensControl(r) && isGranted(answer):
		t.served.add(sessionOf(r))
	}
}

func isGranted(answer diameter.Message) bool {
	result := avp.ResultOf(answer)
	return result.IsSuccess() || result == avp.ResultMultiRoundAuth
}

func sessionOf(r *peer.Request) string { return avp.Text(r.Body, avp.KeySessionID) }

// Sheddable is [peer.Config.Sheddable]. Accounting is never shed, since it
// tells of what has already happened; nor are e4 and Re, which serve sessions
// that were let in elsewhere.
func (t *Triage) Sheddable(r *peer.Request) bool {
	switch r.Command {
	case gq.CommandAA:
		return t.mayOpen(r) && !t.live.has(sessionOf(r))
	case ro.CommandCC:
		return opensControl(r) && !t.served.has(sessionOf(r))
	default:
		return false
	}
}

func opensControl(r *peer.Request) bool {
	if id := r.ApplicationID(); id != ro.Application && id != gx.Application {
		return false
	}
	kind := avp.CCRequestType(avp.Uint32(r.Body, avp.KeyCCRequestType))
	return kind == avp.CCRequestTypeInitial ||
		kind == avp.CCRequestTypeEvent && avp.Uint32(r.Body, avp.KeyRequestedAction) != uint32(avp.RequestedActionRefundAccount)
}

// mayOpen reports whether an AAR would open an ordinary session if its own were not live.
func (t *Triage) mayOpen(r *peer.Request) bool {
	switch r.ApplicationID() {
	case gq.Application, rx.Application:
		return t.isOrdinaryCall(r.Body)
	case gmb.Application: // a modification names no bearer
		return avp.Text(r.Body, avp.KeyFramedIPAddress) != "" || avp.Text(r.Body, avp.KeyFramedIPv6Prefix) != ""
	case jsrc.Application, jsrc.PTSP:
		return t.isLogin(r.Body)
	default:
		return false
	}
}

func (t *Triage) isOrdinaryCall(aar diameter.Group) bool {
	for a := range aar.All() {
		switch a.Key {
		case avp.KeyServiceURN:
			if media.IsEmergency(a.Data) {
				return false
			}
		case avp.KeyServiceClass:
			if class := t.catalog().ServiceClass(a.Data); class != nil && class.Emergency {
				return false
			}
		case avp.KeyRxRequestType:
			if kind, _ := a.Uint32(); kind == uint32(avp.RxRequestTypeUpdate) {
				return false
			}
		}
	}
	return true
}

// isLogin tells a login from a report on policies, a synchronization and a change of address family.
func (t *Triage) isLogin(aar diameter.Group) bool {
	var own diameter.Encoder
	for a := range aar.All() {
		if a.Key.Vendor() == avp.VendorJuniper {
			own.Octets(a.Key, a.Flags, a.Data)
		}
	}
	for a := range t.numbers.In(diameter.Message{Body: diameter.Group(own.Bytes())}).Body.All() {
		switch value, _ := a.Uint32(); a.Key {
		case avp.KeyJuniperPolicySuccess, avp.KeyJuniperPolicyFailed:
			return false
		case avp.KeyJuniperRequestType:
			if kind := avp.JuniperRequestType(value); kind != avp.JuniperRequestTypeProvisioning && kind != avp.JuniperRequestTypeAddressAuthorization {
				return false
			}
		}
	}
	return true
}
