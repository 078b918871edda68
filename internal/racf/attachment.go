package racf

import (
	"cmp"
	"encoding/json"
	"fmt"
	"net/netip"
	"slices"
	"strings"
	"time"

	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/engine"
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

func (a *Attachment) location() Location {
	return Location{a.IPv4.Prefix, a.IPv6.Prefix, a.AddressRealm}
}

func (a *Attachment) addresses() []netip.Prefix { return a.location().prefixes() }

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

// AddressesOf lists those that CLFs have given for a subscriber.
func (f *RACF) AddressesOf(_ *engine.Tx, s *catalog.Subscriber) (addresses []netip.Prefix) {
	for _, a := range f.attachmentsOf(s) {
		addresses = append(addresses, a.addresses()...)
	}
	return addresses
}
