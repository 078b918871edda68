package catalog

import (
	"encoding/hex"
	"fmt"
	"net/netip"
	"regexp"
	"slices"
	"strings"

	"github.com/tollgate/tollgate/internal/mbms"
	"github.com/tollgate/tollgate/internal/yamlfile"
)

// The words of an MBMS service.
const (
	Multicast = "multicast"
	Broadcast = "broadcast"
	Streaming = "streaming"
	Download  = "download"
)

// The parties that are charged offline.
const (
	PartySubscriber = "subscriber"
	PartyProvider   = "provider"
)

// The online interactions.
const (
	IEC  = "iec"
	ECUR = "ecur"
	SCUR = "scur"
)

// A Measure is what is charged online (TS 32.273 table 5.1.2).
type Measure string

// The measures. All count only while the subscriber is joined.
const (
	MeasureOctets Measure = "octets"
	// MeasureSeconds runs while a session does, and MeasureJoinedSeconds between sessions too.
	MeasureSeconds       Measure = "seconds"
	MeasureJoinedSeconds Measure = "joined_seconds"
	// MeasureEvents counts sessions.
	MeasureEvents Measure = "events"
)

var (
	apnText  = regexp.MustCompile(`^[A-Za-z0-9]([A-Za-z0-9.-]{0,61}[A-Za-z0-9])?$`)
	hostText = regexp.MustCompile(`^[A-Za-z0-9][A-Za-z0-9._-]{0,254}$`)
	sdpLine  = regexp.MustCompile(`^[a-z]=\P{Cc}*$`)
)

// An MBMSService is a user service with its bearer service (TS 32.273 §5.1.1).
type MBMSService struct {
	Name     string    `json:"name" need:"true"`
	Zone     string    `json:"zone,omitempty"`
	Bearer   string    `json:"bearer" need:"true" enum:"multicast,broadcast"`
	Type     string    `json:"type" need:"true" enum:"streaming,download"`
	TMGI     mbms.TMGI `json:"tmgi" need:"true" doc:"service id, MCC and MNC, as in 000001-001-01"`
	Provider string    `json:"provider" need:"true" doc:"the content provider"`
	Address  Address   `json:"address" need:"true" doc:"the IP multicast address"`
	APN      string    `json:"apn,omitempty"`
	// GGSNs are a broadcast's downstream nodes. Those of a multicast register, and are listed only to give an address.
	GGSNs    []GGSN `json:"ggsns,omitempty"`
	External bool   `json:"external,omitempty" doc:"another BM-SC speaks Gmb, and tells of its events through the API"`

	Areas              []uint16 `json:"areas,omitempty"`
	Radio              string   `json:"radio,omitempty" enum:"2g,3g,both"`
	QoS                string   `json:"qos,omitempty" doc:"in hexadecimal: a priority octet, then the QoS of TS 24.008 from its octet 3"`
	BearerCapabilities string   `json:"bearer_capabilities,omitempty" doc:"in hexadecimal"`
	FileRepair         *bool    `json:"file_repair,omitempty"`
	SDP                string   `json:"sdp,omitempty"`

	Plans        []string `json:"plans,omitempty" doc:"if given, only their subscribers may join"`
	AdmitUnknown bool     `json:"admit_unknown,omitempty" doc:"lets in those who are not in the catalog"`

	Characteristics Characteristics `json:"characteristics,omitempty"`
	Offline         []string        `json:"offline,omitzero" enum:"subscriber,provider" doc:"who gets records; left out, both"`
	Online          *Online         `json:"online,omitempty"`
	KeyRatingGroup  *uint32         `json:"key_rating_group,omitempty" doc:"if given, each key is debited before it is delivered"`
	Notification    bool            `json:"notification,omitempty" doc:"a download is charged online only once its delivery is notified"`
}

// A GGSN is a downstream node.
type GGSN struct {
	Host    string       `json:"host,omitempty" doc:"its Origin-Host"`
	Address netip.Addr   `json:"address,omitzero" doc:"for records; left out, it is the one that it connects from"`
	SGSNs   []netip.Addr `json:"sgsns,omitempty" doc:"to which it is to pass a broadcast"`
}

// Online says how a service's subscribers are charged on Ro.
type Online struct {
	Mode        string  `json:"mode" need:"true" enum:"iec,ecur,scur"`
	Unit        Measure `json:"unit" need:"true" enum:"octets,seconds,joined_seconds,events"`
	RatingGroup uint32  `json:"rating_group" need:"true"`
}

// Key implements [Entry].
func (s *MBMSService) Key() string { return s.Name }

// Records reports whether a party is charged offline.
func (s *MBMSService) Records(party string) bool {
	return s.Offline == nil || slices.Contains(s.Offline, party)
}

func (c *checker) word(field, word string, allowed ...string) {
	if err := yamlfile.OneOf(word, allowed...); err != nil {
		c.problem(field, "%s: %v", field, err)
	}
}

func (s *MBMSService) check(c *checker) {
	c.name(s.Name)
	c.zone(s.Zone)
	c.word("bearer", s.Bearer, Multicast, Broadcast)
	c.word("type", s.Type, Streaming, Download)
	for _, party := range s.Offline {
		c.word("offline", party, PartySubscriber, PartyProvider)
	}
	c.refersToAll("plans", Plans, s.Plans)
	if s.AdmitUnknown && len(s.Plans) > 0 {
		c.problem("admit_unknown", "an unknown subscriber has no plan; remove plans or admit_unknown")
	}
	if !mbms.IsProvider(s.Provider) {
		c.problem("provider", "provider must have 1 to %d printable characters", mbms.MaxProvider)
	}
	if group := s.Address.Prefix; !group.IsSingleIP() || !group.Addr().IsMulticast() {
		c.problem("address", "address must be one multicast address, such as 239.1.1.1 or ff3e::1")
	}
	if !apnText.MatchString(s.APN) && (s.APN != "" || s.Bearer == Multicast) {
		c.problem("apn", "apn must be a network identifier such as mbms.example, and a multicast service needs one")
	}
	for _, other := range c.catalog.MBMSServices() {
		if other.Name < s.Name && other.TMGI == s.TMGI {
			c.problem("tmgi", "service %q has the same TMGI", other.Name)
		} else if other.Name < s.Name && other.Address == s.Address && strings.EqualFold(other.APN, s.APN) {
			c.problem("address", "service %q has the same address and APN", other.Name)
		}
	}
	s.checkGGSNs(c)
	s.checkDescription(c)
	s.checkOnline(c)
}

func (s *MBMSService) checkGGSNs(c *checker) {
	if len(s.GGSNs) > mbms.MaxNodes || len(s.GGSNs) == 0 && s.Bearer == Broadcast && !s.External {
		c.problem("ggsns", "there may be %d ggsns, and a broadcast service needs one", mbms.MaxNodes)
		return
	}
	for i, g := range s.GGSNs {
		switch {
		case len(g.SGSNs) > mbms.MaxNodes || len(g.SGSNs) > 0 && s.Bearer == Multicast:
			c.problem("ggsns", "a GGSN may have %d sgsns, and only for a broadcast", mbms.MaxNodes)
		case s.External && !g.Address.IsValid():
			c.problem("ggsns", "each GGSN of an external service needs its address")
		case !hostText.MatchString(g.Host) && (g.Host != "" || !s.External):
			c.problem("ggsns", "each GGSN needs its host, such as ggsn1.example.net")
		case g.Host != "" && slices.ContainsFunc(s.GGSNs[:i], func(other GGSN) bool { return strings.EqualFold(g.Host, other.Host) }):
			c.problem("ggsns", "%s is there twice", g.Host)
		}
	}
}

func (s *MBMSService) checkDescription(c *checker) {
	if s.Radio != "" {
		c.word("radio", s.Radio, "2g", "3g", "both")
	}
	if len(s.Areas) > mbms.MaxAreas || len(slices.Compact(slices.Sorted(slices.Values(s.Areas)))) < len(s.Areas) {
		c.problem("areas", "there may be %d areas, all different", mbms.MaxAreas)
	}
	if qos, err := hex.DecodeString(s.QoS); err != nil || !slices.Contains([]int{0, 12, 15}, len(qos)) {
		c.problem("qos", "qos must be 12 or 15 octets in hexadecimal: a priority, then the QoS of Release 99 or of Release 5")
	}
	if caps, err := hex.DecodeString(s.BearerCapabilities); err != nil || len(caps) > 0 && !mbms.FitsCapabilities(caps) {
		c.problem("bearer_capabilities", "bearer_capabilities must be 3 to 14 octets in hexadecimal")
	}
	if len(mbms.Describe(s.SDP)) > mbms.MaxSDP {
		c.problem("sdp", "sdp is too long for a record; it may have %d octets, less 16 for each line", mbms.MaxSDP)
	}
	for line := range strings.Lines(s.SDP) {
		if line = strings.TrimSpace(line); line != "" && !sdpLine.MatchString(line) {
			c.problem("sdp", "%.40q is not a line of SDP, such as v=0", line)
			break
		}
	}
}

// checkOnline follows TS 32.273 tables 5.1.2 and 5.3.1.
func (s *MBMSService) checkOnline(c *checker) {
	if s.Notification && s.Type == Streaming {
		c.problem("notification", "only a download has delivery notifications")
	}
	o := s.Online
	if o == nil {
		return
	}
	c.word("online", o.Mode, IEC, ECUR, SCUR)
	c.word("online", string(o.Unit), string(MeasureOctets), string(MeasureSeconds), string(MeasureJoinedSeconds), string(MeasureEvents))
	switch {
	case s.Type == Streaming && s.Bearer == Multicast && o.Mode != SCUR:
		c.problem("online", "a multicast stream must have mode scur (TS 32.273 table 5.3.1)")
	case o.Mode == IEC && o.Unit != MeasureEvents:
		c.problem("online", "mode iec debits at once, so its unit must be events")
	case o.Mode == SCUR && o.Unit == MeasureEvents:
		c.problem("online", "mode scur measures octets or seconds; to charge for each session, use ecur or iec")
	case o.Unit == MeasureJoinedSeconds && (o.Mode != SCUR || s.Bearer != Multicast):
		c.problem("online", "joined_seconds are for a multicast service with mode scur (TS 32.273 table 5.1.2)")
	}
}

// MBMSService returns a service, or nil.
func (c *Catalog) MBMSService(name string) *MBMSService {
	if s := find[*MBMSService](c, MBMSServices, name); s != nil && c.shows(s.Zone) {
		return s
	}
	return nil
}

// MBMSServices lists the services by name.
func (c *Catalog) MBMSServices() []*MBMSService { return c.mbmsServices }

// MBMSServiceOf finds one of any zone by the octets of its TMGI, or nil.
func (c *Catalog) MBMSServiceOf(tmgi string) *MBMSService { return c.tmgis[tmgi] }

func (c *Catalog) indexMBMS() {
	c.mbmsServices, c.profiles = sorted[*MBMSService](c, MBMSServices), map[Characteristics]*ChargingProfile{}
	c.tmgis = map[string]*MBMSService{}
	for _, s := range c.mbmsServices {
		c.tmgis[s.TMGI.Octets()] = s
	}
	for _, p := range sorted[*ChargingProfile](c, ChargingProfiles) {
		c.profiles[p.Characteristics] = p
	}
}

// Admits returns why a subscriber may not have the service, or nil. One who is not in the catalog is nil.
func (s *MBMSService) Admits(subscriber *Subscriber) error {
	switch {
	case subscriber == nil && s.AdmitUnknown:
	case subscriber == nil:
		return fmt.Errorf("no subscriber has that identity, and service %s does not have admit_unknown", s.Name)
	case subscriber.Suspended:
		return fmt.Errorf("subscriber %s is suspended", subscriber.Name)
	case len(s.Plans) > 0 && !slices.Contains(s.Plans, subscriber.Plan):
		return fmt.Errorf("service %s is not for subscriber %s, whose plan is %q", s.Name, subscriber.Name, subscriber.Plan)
	}
	return nil
}
