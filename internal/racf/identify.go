package racf

import (
	"cmp"
	"net/netip"
	"strings"

	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/engine"
)

// resolved puts the subscriber's own name in place of one that only a CLF knows it by.
func (f *RACF) resolved(who Identity) Identity {
	if named := f.attachments.byUser[who.UserName]; len(named) > 0 && f.catalog.Subscriber(who.UserName) == nil {
		if owner := f.ownerOf(named[len(named)-1]); owner != nil {
			who.UserName = owner.Name
		}
	}
	return who
}

// identify finds the subscriber (TS 183 017 §5.1.1). A session that has one
// keeps it. An address that is nobody's does not count against a name, since
// not every address is in the catalog; one that is somebody else's does.
func (f *RACF) identify(who Identity, current string) (*catalog.Subscriber, *Outcome) {
	found := f.catalog.Subscriber(current)
	if who.UserName != "" {
		if found = f.catalog.Subscriber(who.UserName); found == nil {
			return nil, refuse(NoAccess, "there is no subscriber %q", who.UserName)
		}
	}
	if who.Line != "" {
		if found = f.subscriberOn(who.Line, who.UserName); found == nil {
			return nil, refuse(NoAccess, "line %q is not the port of one subscriber", who.Line)
		}
	}
	realm := who.Realm
	if strings.EqualFold(realm, f.options.AddressRealm) {
		realm = ""
	}
	for _, address := range [...]netip.Prefix{who.IPv4, who.IPv6} {
		if !address.IsValid() {
			continue
		}
		owner, bits := found, address.Bits()
		if found == nil || found.IP.Prefix != address || found.AddressRealm != realm { // or else it can be no other's
			owner, bits = f.catalog.Whole().SubscriberAt(realm, address)
		}
		if realm == "" { // a subscriber may also call the default pool by its name
			if named, namedBits := f.catalog.Whole().SubscriberAt(f.options.AddressRealm, address); namedBits > bits {
				owner, bits = named, namedBits
			} else if namedBits == bits && !named.Is(owner) {
				return nil, refuse(NoAccess, "the catalog gives %v to both %s and %s", catalog.Address{Prefix: address}, owner.Name, named.Name)
			}
		}
		// What a CLF says of an address counts before the catalog, and a router before both.
		if a, told := f.attachments.byAddress.Find(realm, address); told >= max(bits, 0) {
			if owner, bits = f.ownerOf(a), told; owner == nil {
				return nil, refuse(NoAccess, "the CLF has %v on line %q, which is not the port of one subscriber", catalog.Address{Prefix: address}, a.Line)
			}
		}
		if login, learnt := f.options.Logins.At(realm, address); learnt >= max(bits, 0) {
			if owner = f.catalog.Subscriber(login.Subscriber); owner == nil {
				return nil, refuse(NoAccess, "the login at %v is no subscriber's, so its line is not known", catalog.Address{Prefix: address})
			}
		}
		switch {
		case owner == nil:
		case found == nil:
			found = owner
		case !owner.Is(found) && current != "":
			return nil, refuse(NotModifiable, "the session is %s's, and %v is another subscriber's", current, catalog.Address{Prefix: address})
		case !owner.Is(found):
			return nil, refuse(NoAccess, "%v belongs to another subscriber than %s", catalog.Address{Prefix: address}, found.Name)
		}
	}
	switch {
	case found != nil && f.catalog.Subscriber(found.Name) == nil:
		return nil, refuse(NoAccess, "subscriber %s is in another zone", found.Name)
	case found != nil:
		return found, nil
	case !who.isGiven():
		return nil, refuse(NoIdentity, "the request does not say who the subscriber is")
	case realm == "":
		return nil, refuse(NoAccess, "no subscriber has the address %s", who.addresses())
	default:
		return nil, refuse(NoAccess, "no subscriber has the address %s in address realm %q", who.addresses(), realm)
	}
}

// Learnt returns the length of the longest prefix by which a CLF or a router has told of an
// identity, or zero if a CLF has told only of its name, or -1.
func (f *RACF) Learnt(_ *engine.Tx, who Identity) (bits int) {
	if bits = -1; len(f.attachments.byUser[who.UserName]) > 0 {
		bits = 0
	}
	for _, address := range who.prefixes() {
		_, told := f.attachments.byAddress.Find(f.plainRealm(who.Realm), address)
		_, learnt := f.options.Logins.At(f.plainRealm(who.Realm), address)
		bits = max(bits, told, learnt)
	}
	return bits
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

// SubscriberAt returns the one whom a request for an address would be about, or nil.
func (f *RACF) SubscriberAt(_ *engine.Tx, address netip.Prefix) *catalog.Subscriber {
	at := Location{IPv4: address}
	if address.Addr().Is6() {
		at = Location{IPv6: address}
	}
	found, _ := f.identify(Identity{Location: at}, "")
	return found
}
