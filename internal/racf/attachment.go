package racf

import (
	"cmp"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"net/netip"
	"slices"
	"strings"
	"time"

	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/paging"
	"github.com/tollgate/tollgate/internal/prefixes"
	"github.com/tollgate/tollgate/internal/store"
)

// An Attachment is the access profile that a CLF has given for an address
// (ES 283 034). It is stored as JSON, and never changed in place.
type Attachment struct {
	// Number is its Session-Bundle-Id.
	Number       uint32               `json:"number"`
	IPv4         catalog.Address      `json:"ipv4,omitzero"`
	IPv6         catalog.Address      `json:"ipv6,omitzero"`
	AddressRealm string               `json:"address_realm,omitempty"`
	UserName     string               `json:"user_name,omitempty"`
	Line         string               `json:"logical_access_id"`
	Physical     string               `json:"physical_access_id,omitempty"`
	PortType     *uint32              `json:"nas_port_type,omitempty"`
	Aggregation  *uint32              `json:"aggregation_network_type,omitempty"`
	QoS          []catalog.QoSProfile `json:"qos,omitempty"`
	QoSProfileID *uint32              `json:"qos_profile_id,omitempty"`
	catalog.InitialGates
	GateSettingID *uint32   `json:"initial_gate_setting_id,omitempty"`
	CLF           string    `json:"clf"`
	Since         time.Time `json:"since"`
}

// attachmentPrefix starts an attachment's name. No Session-Id has it, as those are UTF-8.
const attachmentPrefix = "\xffe4 "

// name is its key in the store, and the owner of its rules.
func (a *Attachment) name() string { return fmt.Sprint(attachmentPrefix, a.Number) }

func (a *Attachment) addresses() []netip.Prefix {
	return Location{IPv4: a.IPv4.Prefix, IPv6: a.IPv6.Prefix}.prefixes()
}

func (l Location) prefixes() []netip.Prefix {
	return slices.DeleteFunc([]netip.Prefix{l.IPv4, l.IPv6}, func(p netip.Prefix) bool { return !p.IsValid() })
}

// attachments finds them by each of their keys.
type attachments struct {
	byName    map[string]*Attachment
	byAddress prefixes.Index[*Attachment]
	byUser    map[string][]*Attachment
	byLine    map[string][]*Attachment
	last      uint32
}

func (x *attachments) load(snapshot store.Snapshot) error {
	x.byName, x.byUser, x.byLine = map[string]*Attachment{}, map[string][]*Attachment{}, map[string][]*Attachment{}
	var list []*Attachment
	err := snapshot.Scan(store.Attachments, nil, func(_, value []byte) error {
		list = append(list, new(Attachment))
		return json.Unmarshal(value, list[len(list)-1])
	})
	slices.SortFunc(list, func(a, b *Attachment) int { return a.Since.Compare(b.Since) })
	for _, a := range list {
		x.add(a)
	}
	return err
}

func (x *attachments) add(a *Attachment) {
	x.byName[a.name()], x.byLine[a.Line], x.last = a, append(x.byLine[a.Line], a), max(x.last, a.Number)
	if a.UserName != "" {
		x.byUser[a.UserName] = append(x.byUser[a.UserName], a)
	}
	for _, address := range a.addresses() {
		x.byAddress.Put(a.AddressRealm, address, a)
	}
}

func (x *attachments) remove(a *Attachment) {
	delete(x.byName, a.name())
	for key, index := range map[*string]map[string][]*Attachment{&a.Line: x.byLine, &a.UserName: x.byUser} {
		if index[*key] = slices.DeleteFunc(index[*key], func(other *Attachment) bool { return other == a }); len(index[*key]) == 0 {
			delete(index, *key)
		}
	}
	for _, address := range a.addresses() {
		x.byAddress.Delete(a.AddressRealm, address)
	}
}

// plainRealm is empty for the default pool.
func (f *RACF) plainRealm(realm string) string {
	if strings.EqualFold(realm, f.options.AddressRealm) {
		return ""
	}
	return strings.ToLower(realm)
}

// subscriberOn finds who is on a line. If several are, the user's name must tell.
func (f *RACF) subscriberOn(line, userName string) *catalog.Subscriber {
	only, count := f.catalog.SubscriberOnAny(line)
	switch named := f.catalog.SubscriberBy(avp.SubscriptionIDTypePrivate, userName); {
	case count == 1:
		return only
	case count == 0, named != nil && named.IsOn(line):
		return named
	}
	return nil
}

func (f *RACF) ownerOf(a *Attachment) *catalog.Subscriber { return f.subscriberOn(a.Line, a.UserName) }

// attachmentsOf lists a subscriber's, the newest last.
func (f *RACF) attachmentsOf(s *catalog.Subscriber) []*Attachment {
	x := &f.attachments
	if len(x.byName) == 0 {
		return nil
	}
	list := slices.Concat(x.byLine[s.Port], x.byLine[s.CircuitID], x.byUser[s.Name], x.byUser[s.NAI])
	slices.SortFunc(list, func(a, b *Attachment) int { return cmp.Or(a.Since.Compare(b.Since), cmp.Compare(a.Number, b.Number)) })
	return slices.DeleteFunc(slices.Compact(list), func(a *Attachment) bool { return !f.ownerOf(a).Is(s) })
}

func (f *RACF) attachmentAt(at Location) *Attachment {
	for _, address := range at.prefixes() {
		if a, _ := f.attachments.byAddress.Find(f.plainRealm(at.Realm), address); a != nil {
			return a
		}
	}
	return nil
}

// attachmentFor is that of a session's address, or for one that names none, its subscriber's newest.
func (f *RACF) attachmentFor(t *terms) *Attachment {
	if len(f.attachments.byName) == 0 || t.transit {
		return nil
	}
	if a := f.attachmentAt(t.location); a != nil {
		return a
	}
	if list := f.attachmentsOf(cmp.Or(f.catalog.Subscriber(t.subscriber), nobody)); len(list) > 0 {
		return list[len(list)-1]
	}
	return nil
}

// qosOf returns an attachment's QoS profiles.
func (f *RACF) qosOf(a *Attachment) []catalog.QoSProfile {
	if a != nil && a.QoSProfileID != nil {
		return cmp.Or(f.catalog.AccessProfile(*a.QoSProfileID), new(catalog.AccessProfile)).QoS
	}
	return cmp.Or(a, new(Attachment)).QoS
}

// ErrNoSuchProfile says that a CLF has named an access profile that the catalog lacks.
var ErrNoSuchProfile = errors.New("the catalog has no access profile")

// SetAttachment replaces what was known of its addresses. Reservations stay if the subscriber does.
func (f *RACF) SetAttachment(tx *engine.Tx, a Attachment) error {
	defer f.noteTold(tx, Location{a.IPv4.Prefix, a.IPv6.Prefix, a.AddressRealm})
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

func (f *RACF) noteTold(tx *engine.Tx, at Location) {
	for _, address := range at.prefixes() {
		tx.Remember(store.Attachments, f.plainRealm(at.Realm)+" "+address.String(), binary.AppendVarint(nil, tx.Now.UnixNano()))
	}
}

// WasToldSince reports whether a CLF has pushed anything about a location in the last minutes, after a moment.
func (f *RACF) WasToldSince(tx *engine.Tx, at Location, moment time.Time) bool {
	return slices.ContainsFunc(at.prefixes(), func(address netip.Prefix) bool {
		note, _ := tx.Recall(store.Attachments, f.plainRealm(at.Realm)+" "+address.String())
		when, _ := binary.Varint(note)
		return when >= moment.UnixNano()
	})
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

// Locate says what is known of an address or a user, from a CLF, a router or the catalog.
func (f *RACF) Locate(_ *engine.Tx, who Identity) (found Attachment, ok bool) {
	a := f.attachmentAt(who.Location)
	if named := f.attachments.byUser[who.UserName]; len(named) > 0 && !who.isGiven() {
		a = named[len(named)-1]
	}
	subscriber, refusal := f.identify(f.resolved(who), "")
	if a == nil && refusal != nil {
		return found, false
	}
	if found = *cmp.Or(a, new(Attachment)); subscriber != nil {
		found.UserName, found.Line = cmp.Or(found.UserName, subscriber.Name), cmp.Or(found.Line, subscriber.Port, subscriber.CircuitID)
	}
	return found, true
}

// AddressesOf lists those that CLFs have given for a subscriber.
func (f *RACF) AddressesOf(_ *engine.Tx, s *catalog.Subscriber) (addresses []netip.Prefix) {
	for _, a := range f.attachmentsOf(s) {
		addresses = append(addresses, a.addresses()...)
	}
	return addresses
}

// SubscriberAt returns the one whom a request for an address would be about, or nil.
func (f *RACF) SubscriberAt(_ *engine.Tx, address netip.Prefix) *catalog.Subscriber {
	at := Location{IPv4: address}
	if address.Addr().Is6() {
		at = Location{IPv6: address}
	}
	found, _ := f.identify(Identity{Location: at}, "")
	return found
}

// An AttachmentView is an attachment as the operator sees it.
type AttachmentView struct {
	Attachment
	Subscriber string `json:"subscriber,omitempty" doc:"absent if its line is not in the catalog"`
}

// Attachments returns a page of them, on one line or on all, and where the next one starts.
func (f *RACF) Attachments(_ *engine.Tx, line string, w paging.Window) (views []AttachmentView, next uint64) {
	found, next := paging.Select(maps.Values(f.attachments.byName), w.From, w.Limit, func(a *Attachment) uint64 { return uint64(a.Number) }, func(a *Attachment) bool {
		return cmp.Or(line, a.Line) == a.Line && (w.Search == "" || paging.Has(w.Search, a.Line, a.UserName, Location{IPv4: a.IPv4.Prefix, IPv6: a.IPv6.Prefix}.addresses()))
	})
	views = []AttachmentView{}
	for _, a := range found {
		views = append(views, AttachmentView{*a, cmp.Or(f.ownerOf(a), nobody).Name})
	}
	return views, next
}
