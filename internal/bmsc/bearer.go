package bmsc

import (
	"cmp"
	"encoding/json"
	"net/netip"
	"reflect"
	"slices"
	"strings"
	"time"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/mbms"
	"github.com/tollgate/tollgate/internal/store"
)

// A bearer is the state of one service of the catalog: its MBMS bearer context.
type bearer struct {
	entry
	bmsc *BMSC
	// def is stored too, since a bearer may outlive its place in the catalog.
	def *catalog.MBMSService
	// service is what GGSNs, CDFs and OCSs are told of it, and priority the octet before its QoS.
	// They are outdated while a session goes on under an earlier definition.
	service  mbms.Service
	priority string
	outdated bool

	phase Phase
	// ending says that the service is being terminated, and retired that it is for good.
	ending, retired bool
	// number counts the sessions that were asked for. The plan is the last one's.
	number  uint64
	plan    Plan
	trouble string
	counters

	nodes      []*node
	provider   account
	recipients []string // that no ACR has listed yet

	members []*member
	byIMSI  map[string]*member
	log
	credits    int
	exhaustion exhaustion
	watchers   []chan struct{}
}

func (s *BMSC) newBearer(e entry) *bearer {
	b := &bearer{entry: e, bmsc: s, phase: Idle, byIMSI: map[string]*member{}}
	b.provider.bearer, s.bearers[b.serial] = b, b
	return b
}

func (b *bearer) table() store.Table { return store.Bearers }
func (b *bearer) touch()             { b.bmsc.touch(b) }
func (b *bearer) isMulticast() bool  { return b.def.Bearer == catalog.Multicast }

func (b *bearer) profile() *catalog.ChargingProfile {
	return b.bmsc.catalog.ChargingProfile(catalog.Characteristics(b.service.Characteristics))
}

// Adopt moves to a new catalog. A service that has left it, or is now another
// bearer, is terminated.
func (s *BMSC) Adopt(tx *engine.Tx, next *catalog.Catalog) {
	defer s.conclude(tx)
	s.catalog, s.byName, s.byAddress = next, map[string]*bearer{}, map[netip.Addr][]*bearer{}
	for _, b := range s.bearers {
		switch def := next.MBMSService(b.def.Name); {
		case b.retired:
		case def != nil && def.Bearer == b.def.Bearer && def.TMGI == b.def.TMGI && def.Address == b.def.Address &&
			strings.EqualFold(def.APN, b.def.APN) && def.Provider == b.def.Provider && def.External == b.def.External:
			s.byName[def.Name] = b
		default:
			b.retired = true
			b.terminate(tx)
		}
	}
	for _, def := range next.MBMSServices() {
		b := s.byName[def.Name]
		if b == nil {
			b = s.newBearer(s.newEntry())
		}
		if s.byName[def.Name] = b; !reflect.DeepEqual(b.def, def) {
			text, _ := json.Marshal(def) // the catalog has stored it the same way
			tx.Put(store.Definitions, b.serial.Key(), text)
			before := cmp.Or(b.def, def)
			b.define(def)
			if b.touch(); !reflect.DeepEqual(before.Online, def.Online) || before.Records(catalog.PartySubscriber) != def.Records(catalog.PartySubscriber) {
				b.announce(tx, event{kind: redefined})
			}
		}
		if b.isMulticast() && !def.External {
			s.byAddress[b.service.Address] = append(s.byAddress[b.service.Address], b)
		}
		b.followCatalog(tx)
		if slices.ContainsFunc(b.members, func(m *member) bool { return m.stage != Removed && b.admits(m.user) != nil }) {
			b.announce(tx, event{kind: reviewed})
		}
	}
}

// define leaves a session with the description that its GGSNs were given, since its records must state that.
func (b *bearer) define(def *catalog.MBMSService) {
	service, priority := describe(def)
	b.def, service.SessionIdentity = def, b.plan.identity()
	isFirst := b.service.TMGI == ""
	if b.outdated = !isFirst && !b.isAtRest() && (service != b.service || priority != b.priority); !b.outdated {
		b.service, b.priority = service, priority
	}
}

// isAtRest says that nothing of a session is left to report.
func (b *bearer) isAtRest() bool { return b.phase == Idle && len(b.events) == 0 }

func describe(def *catalog.MBMSService) (s mbms.Service, priority string) {
	qos := mbms.Unhex(def.QoS)
	priority = qos[:min(len(qos), 1)]
	s = mbms.Service{
		TMGI: def.TMGI.Octets(), Areas: mbms.Areas(def.Areas), Capabilities: def.BearerCapabilities,
		Type: diameter.Some(avp.MBMSServiceTypeMulticast), UserType: diameter.Some(avp.MBMSUserServiceTypeStreaming),
		APN: def.APN, Address: def.Address.Prefix.Addr(), Characteristics: string(def.Characteristics), QoS: qos[len(priority):], SDP: mbms.Describe(def.SDP),
	}
	if def.Bearer == catalog.Broadcast {
		s.Type.Value = avp.MBMSServiceTypeBroadcast
	}
	if def.Type == catalog.Download {
		s.UserType.Value = avp.MBMSUserServiceTypeDownload
	}
	radios := map[string]avp.MBMS2G3GIndicator{"2g": avp.MBMS2G3GIndicator2G, "3g": avp.MBMS2G3GIndicator3G, "both": avp.MBMS2G3GIndicatorBoth}
	s.Radio.Value, s.Radio.Present = radios[def.Radio]
	if def.FileRepair != nil {
		s.FileRepair = diameter.Some(map[bool]avp.FileRepairSupported{true: avp.FileRepairSupportedYes, false: avp.FileRepairSupportedNo}[*def.FileRepair])
	}
	return s, priority
}

func (b *bearer) subscriber(u mbms.User) *catalog.Subscriber {
	c := b.bmsc.catalog
	if found := c.SubscriberBy(avp.SubscriptionIDTypeIMSI, u.IMSI); found != nil {
		return found
	}
	// A number will do, unless its owner is known by another IMSI.
	if found := c.SubscriberBy(avp.SubscriptionIDTypeE164, u.MSISDN); found != nil && (found.IMSI == "" || u.IMSI == "") {
		return found
	}
	return nil
}

func (b *bearer) admits(u mbms.User) error { return b.def.Admits(b.subscriber(u)) }

// identify checks a user's identities, and completes them from the catalog.
func (b *bearer) identify(given mbms.User) (mbms.User, error) {
	u := mbms.User{IMSI: strings.Clone(given.IMSI), MSISDN: strings.Clone(strings.TrimPrefix(given.MSISDN, "+"))}
	if u.IMSI != "" && !mbms.IsIMSI(u.IMSI) || u.MSISDN != "" && !mbms.IsNumber(u.MSISDN) {
		return u, invalid("an IMSI has 5 to 15 digits, and an MSISDN 1 to 15")
	}
	if _, err := b.bmsc.catalog.Claimed("", u.Subscriptions()); err != nil {
		return u, rejected(err.Error())
	}
	if known := b.subscriber(u); known != nil {
		u = mbms.User{IMSI: cmp.Or(u.IMSI, known.IMSI), MSISDN: cmp.Or(u.MSISDN, known.MSISDN)}
	}
	if !mbms.IsIMSI(u.IMSI) {
		return u, rejected("a record needs the IMSI, and neither the request nor the catalog has it")
	}
	return u, nil
}

// windUp wakes those who watch the bearer, brings it up to date between sessions, and lets it go
// once it is retired and has nothing left to do.
func (b *bearer) windUp(tx *engine.Tx) {
	for _, w := range b.watchers {
		tx.Then(func(error) { close(w) })
	}
	if b.watchers = nil; b.outdated && b.isAtRest() {
		b.define(b.def)
	}
	if b.retired && !b.ending && len(b.members)+len(b.events)+b.credits == 0 {
		for _, n := range slices.Clone(b.nodes) {
			n.dismiss(tx)
		}
		b.keepSpans(tx, 0)
		b.gone = true
		delete(b.bmsc.bearers, b.serial)
		tx.Delete(store.Definitions, b.serial.Key())
	}
}

func seconds[T ~uint32](count T) time.Duration { return time.Duration(count) * time.Second }
