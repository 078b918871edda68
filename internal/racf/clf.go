package racf

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"net/netip"
	"slices"
	"time"

	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/store"
)

// ErrNoSuchProfile says that a CLF has named an access profile that the catalog lacks.
var ErrNoSuchProfile = errors.New("the catalog has no access profile")

// SetAttachment replaces what was known of its addresses. Reservations stay if the subscriber does.
func (f *RACF) SetAttachment(tx *engine.Tx, a Attachment) error {
	defer f.noteTold(tx, a.location())
	for _, id := range []*uint32{a.QoSProfileID, a.GateSettingID} {
		if id != nil && f.catalog.AccessProfile(*id) == nil {
			return fmt.Errorf("%w %d", ErrNoSuchProfile, *id)
		}
	}
	x := &f.attachments
	a.AddressRealm, a.Since, a.Number = f.plainRealm(a.AddressRealm), tx.Now.UTC(), 0
	for _, address := range a.addresses() {
		switch old := x.byAddress.Get(a.AddressRealm, address); {
		case old == nil:
		case !f.ownerOf(old).Is(f.ownerOf(&a)):
			f.dropAttachment(tx, old, "the CLF has given the address to another line")
		case a.Number == 0:
			a.Number, a.Since = old.Number, old.Since
			x.remove(old)
		default: // two have become one
			f.forgetAttachment(tx, old)
		}
	}
	for a.Number == 0 || x.byName[a.name()] != nil {
		x.last++
		a.Number = x.last
	}
	encoded, err := json.Marshal(&a)
	if err != nil {
		return err
	}
	x.add(&a)
	tx.Put(store.Attachments, []byte(a.name()), encoded)
	f.options.Changed(tx, a.name())
	f.Readdress(tx, cmp.Or(f.ownerOf(&a), nobody).Name)
	return nil
}

// ReleaseAttachment takes a CLF's word that an address is no longer in use. It is false if none is known there.
func (f *RACF) ReleaseAttachment(tx *engine.Tx, at Location) (found bool) {
	f.noteTold(tx, at)
	for _, address := range at.prefixes() {
		if a := f.attachments.byAddress.Get(f.plainRealm(at.Realm), address); a != nil {
			f.dropAttachment(tx, a, "the CLF has released the address")
			found = true
		}
	}
	return found
}

func (f *RACF) stampOf(realm string, address netip.Prefix) Stamp {
	return Stamp{store.Attachments, f.plainRealm(realm) + " " + address.String()}
}

func (f *RACF) noteTold(tx *engine.Tx, at Location) {
	for _, address := range at.prefixes() {
		f.stampOf(at.Realm, address).Set(tx)
	}
}

// WasToldSince reports whether a CLF has pushed anything about a location in the last minutes, after a moment.
func (f *RACF) WasToldSince(tx *engine.Tx, at Location, moment time.Time) bool {
	return slices.ContainsFunc(at.prefixes(), func(address netip.Prefix) bool { return f.stampOf(at.Realm, address).IsSince(tx, moment) })
}

func (f *RACF) forgetAttachment(tx *engine.Tx, a *Attachment) {
	f.attachments.remove(a)
	tx.Delete(store.Attachments, []byte(a.name()))
	f.options.Changed(tx, a.name())
	f.Readdress(tx, cmp.Or(f.ownerOf(a), nobody).Name)
}

// dropAttachment ends the reservations for its addresses, and with a
// subscriber's last attachment those that name no address of another kind.
func (f *RACF) dropAttachment(tx *engine.Tx, a *Attachment, why string) {
	owner := cmp.Or(f.ownerOf(a), nobody)
	last := len(f.attachmentsOf(owner)) == 1
	bundled := map[string]bool{}
	for _, r := range f.reservationsOf(owner.Name) {
		if f.sessions.Get(r.hold.Session) != r || f.attachmentAt(r.location) != a && (!last || r.location.isGiven()) {
			continue
		}
		switch client := r.client.Value().Host; {
		case r.bundle != a.Number:
			f.detach(tx, r, why)
		case !bundled[client]:
			bundled[client] = true
			f.abort(tx, r, BundleAborted, why)
		default:
			f.abort(tx, r, Untold, why)
		}
	}
	f.forgetAttachment(tx, a)
}

// NeedsProfile reports whether a first request is for someone of whom neither a CLF nor a router has told.
func (f *RACF) NeedsProfile(_ *engine.Tx, req *Request) bool {
	who := req.Who
	if who.Realm = cmp.Or(who.Realm, req.Caller.Rule.AddressRealm); f.find(req.Session) != nil || req.Transit {
		return false
	}
	for _, address := range who.prefixes() {
		if _, bits := f.options.Logins.At(who.Realm, address); bits >= 0 {
			return false
		}
	}
	if who.isGiven() {
		return f.attachmentAt(who.Location) == nil
	}
	named := cmp.Or(f.catalog.Subscriber(who.UserName), nobody)
	return who.UserName != "" && f.attachments.byUser[who.UserName] == nil && len(f.attachmentsOf(named)) == 0 && f.options.Logins.Of(who.UserName).ID == ""
}
