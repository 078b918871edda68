package zoning

import (
	"cmp"
	"net/netip"
	"strings"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/gmb"
	"github.com/tollgate/tollgate/diameter/gq"
	"github.com/tollgate/tollgate/diameter/gx"
	"github.com/tollgate/tollgate/diameter/jsrc"
	"github.com/tollgate/tollgate/diameter/nass"
	"github.com/tollgate/tollgate/diameter/peer"
	"github.com/tollgate/tollgate/diameter/re"
	"github.com/tollgate/tollgate/diameter/recovery"
	"github.com/tollgate/tollgate/diameter/rf"
	"github.com/tollgate/tollgate/diameter/ro"
	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/juniper"
	"github.com/tollgate/tollgate/internal/racf"
	"github.com/tollgate/tollgate/internal/store"
	"github.com/tollgate/tollgate/internal/trace"
)

// A subject is what a request is about. Nothing is judged here: one that is
// malformed goes to the default zone at worst, whose role says what is wrong.
type subject struct {
	message     diameter.Message
	application diameter.ApplicationID
	session     string
	// isForAll says that it is about all of a router's sessions.
	isForAll bool
	// opens says that its identities count before its Session-Id, which may have been another's.
	opens bool
	// lasts says that more requests of its session may follow.
	lasts bool
}

func (z *Router) subjectOf(r *peer.Request) subject {
	s := subject{message: r.Message, application: r.ApplicationID(), session: avp.Text(r.Body, avp.KeySessionID), lasts: true}
	switch r.Command {
	case recovery.CommandJSE, jsrc.CommandSR:
		s.isForAll = true
	case gq.CommandST:
		s.lasts = false
	case nass.CommandPN, nass.CommandUD, re.CommandPI:
		s.opens, s.lasts = true, false
	case ro.CommandCC:
		kind := avp.CCRequestType(avp.Uint32(r.Body, avp.KeyCCRequestType))
		s.opens = kind == avp.CCRequestTypeInitial || kind == avp.CCRequestTypeEvent
		s.lasts = kind == avp.CCRequestTypeInitial || kind == avp.CCRequestTypeUpdate
	case rf.CommandAC:
		if kind := avp.AccountingRecordType(avp.Uint32(r.Body, avp.KeyAccountingRecordType)); s.application == rf.Application {
			s.opens = kind == avp.AccountingRecordTypeStart || kind == avp.AccountingRecordTypeEvent
			s.lasts = kind == avp.AccountingRecordTypeStart || kind == avp.AccountingRecordTypeInterim
		}
	case jsrc.CommandAA:
		s.opens = s.isJSRC()
	}
	if s.isJSRC() || juniper.Spoken(r.Body) {
		s.message = z.Numbers.In(r.Message)
	}
	return s
}

func (s *subject) isJSRC() bool {
	return s.application == jsrc.Application || s.application == jsrc.PTSP
}

// completion returns, for the AAR that ends a router's synchronization, an SRQ that tells every zone so. Otherwise it is nil.
func (s *subject) completion() *jsrc.SRQ {
	const complete = avp.JuniperSynchronizationComplete
	body := s.message.Body
	if !s.isJSRC() || s.message.Command != jsrc.CommandAA || avp.Uint32(body, avp.KeyJuniperSynchronization) != uint32(complete) {
		return nil
	}
	return &jsrc.SRQ{OriginHost: avp.Text(body, avp.KeyOriginHost), OriginRealm: avp.Text(body, avp.KeyOriginRealm), JuniperSynchronization: diameter.Some(complete)}
}

// zone is the one that the catalog gives, or "" if the zones must be asked.
func (s *subject) zone(c *catalog.Catalog) string {
	if s.message.Command == re.CommandPI { // the RCEF is the default zone's
		return store.DefaultZone
	}
	if s.application == rf.Application {
		if service := s.recorded(c); service != nil {
			return c.ZoneNamed(catalog.MBMSServices, service.Name)
		} else if s.opens {
			return store.DefaultZone
		}
		return ""
	}
	claims, zone := trace.ClaimsOf(s.message), ""
	if named := claims.On(c, avp.Text(s.message.Body, avp.KeyOriginHost)); named != nil {
		zone = c.ZoneOf(named)
	} else if s.opens && (s.application == ro.Application || s.application == gx.Application) { // neither goes by an address
		zone = store.DefaultZone
	}
	if s.application == gmb.Application {
		return s.multicastZone(c, zone)
	}
	return zone
}

// recorded is the MBMS service of an ACR, or nil.
func (s *subject) recorded(c *catalog.Catalog) *catalog.MBMSService {
	information := diameter.Group(avp.Text(s.message.Body, avp.KeyServiceInformation))
	if tmgi := avp.Text(diameter.Group(avp.Text(information, avp.KeyMBMSInformation)), avp.KeyTMGI); tmgi != "" {
		return c.MBMSServiceOf(tmgi)
	}
	return nil
}

// multicastZone is that of the service with the request's group. Of several, the APN chooses, or else the user's zone.
func (s *subject) multicastZone(c *catalog.Catalog, users string) (zone string) {
	group, apn := s.identity("").Location, strings.ToLower(avp.Text(s.message.Body, avp.KeyCalledStationID))
	for _, service := range c.MBMSServices() {
		if at := service.Address.Prefix.Addr(); at == group.IPv4.Addr() || at == group.IPv6.Addr() {
			own, name := c.ZoneNamed(catalog.MBMSServices, service.Name), strings.ToLower(service.APN)
			if apn == name || strings.HasPrefix(apn, name+".mnc") {
				return own
			} else if zone == "" || own == users {
				zone = own
			}
		}
	}
	return zone
}

// identity is what only a zone can know to be its own: a dynamic address, or a name that a CLF has given.
func (s *subject) identity(realm string) racf.Identity {
	if s.application == gx.Application || s.application == jsrc.Application { // there a login tells of its address, and is not found by it
		return racf.Identity{}
	}
	var address diameter.Optional[netip.Addr]
	var prefix diameter.Optional[netip.Prefix]
	body, named := s.message.Body, ""
	for _, group := range [...]string{avp.Text(body, avp.KeyTrafficFlow), string(body), avp.Text(body, avp.KeyGloballyUniqueAddress)} {
		for a := range diameter.Group(group).All() {
			switch a.Key {
			case avp.KeyFramedIPAddress, avp.KeyFramedIPv6Address:
				address.Value, _ = a.BareAddress() // one that cannot be read is none
			case avp.KeyFramedIPv6Prefix:
				prefix.Value, _ = a.IPv6Prefix()
				prefix.Present = prefix.Value.IsValid()
			case avp.KeyAddressRealm:
				named = a.Data
			}
		}
	}
	return racf.Identity{UserName: avp.Text(body, avp.KeyUserName), Location: racf.LocationOf(address, prefix, cmp.Or(named, realm))}
}
