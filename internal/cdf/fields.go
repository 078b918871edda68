package cdf

import (
	"cmp"
	"encoding/binary"
	"encoding/json"
	"errors"
	"net/netip"
	"strings"
	"time"
	"unique"

	"github.com/tollgate/tollgate/cdr"
	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/mbms"
	"github.com/tollgate/tollgate/internal/store"
)

// describe takes what an ACR gives of the party and the service. A late one only fills in what is missing.
func (s *session) describe(report *mbms.Information, fresh bool) {
	newer, older := report.Service, s.service.Value()
	if !fresh {
		newer, older = older, newer
	}
	merged := mbms.Service{
		TMGI: cmp.Or(newer.TMGI, older.TMGI), Areas: cmp.Or(newer.Areas, older.Areas), Capabilities: cmp.Or(newer.Capabilities, older.Capabilities),
		SessionIdentity: cmp.Or(newer.SessionIdentity, older.SessionIdentity), Type: cmp.Or(newer.Type, older.Type), UserType: cmp.Or(newer.UserType, older.UserType),
		Radio: cmp.Or(newer.Radio, older.Radio), FileRepair: cmp.Or(newer.FileRepair, older.FileRepair), APN: cmp.Or(newer.APN, older.APN),
		Address: cmp.Or(newer.Address, older.Address), Characteristics: cmp.Or(newer.Characteristics, older.Characteristics),
		QoS: cmp.Or(newer.QoS, older.QoS), SDP: cmp.Or(newer.SDP, older.SDP),
	}
	if merged != s.service.Value() {
		s.service = unique.Make(merged)
	}
	take := func(field *string, given string) {
		if given != "" && given != *field && (fresh || *field == "") {
			*field = strings.Clone(given)
		}
	}
	if take(&s.routingArea, mbms.Unhex(report.RAI[max(len(report.RAI)-2, 0):])); s.isSubscriber() {
		if take(&s.user.MSISDN, report.MSISDN); len(report.GGSNs) > 0 && (fresh || s.nodes == nil) {
			s.nodes = report.GGSNs[:1]
		}
	}
}

func converted[From ~uint32, To any](v diameter.Optional[From], convert func(From) To) *To {
	if !v.Present {
		return nil
	}
	return new(convert(v.Value))
}

func octets(given string) cdr.Octets {
	if given == "" {
		return nil
	}
	return cdr.Octets(given)
}

// record has the fields of TS 32.273 tables 6.1.3.1 and 6.1.3.2 that come from ACRs, with times in a zone.
func (s *session) record(zone *time.Location) *cdr.Record {
	service := s.service.Value()
	r := &cdr.Record{
		Type: cdr.ContentProvider, Provider: s.provider, DownstreamNodes: s.nodes, Recipients: s.recipients,
		APN: service.APN, PDPAddress: service.Address, Opened: s.opened.In(zone), Bearer: service.SDP.Description(),
		Information: &cdr.Information{
			TMGI: octets(service.TMGI), SessionIdentity: octets(service.SessionIdentity), RoutingArea: octets(s.routingArea), ServiceArea: octets(service.Areas),
			ServiceType: converted(service.Type, func(v avp.MBMSServiceType) cdr.ServiceType { return cdr.ServiceType(v) }),
			Radio:       converted(service.Radio, func(v avp.MBMS2G3GIndicator) cdr.Radio { return cdr.Radio(v) }),
			FileRepair:  converted(service.FileRepair, func(v avp.FileRepairSupported) bool { return v == avp.FileRepairSupportedYes }),
			UserServiceType: converted(service.UserType, func(v avp.MBMSUserServiceType) cdr.UserServiceType {
				return cdr.UserServiceType(v - avp.MBMSUserServiceTypeDownload)
			}),
		},
	}
	if caps := octets(mbms.Unhex(service.Capabilities[strings.IndexByte(service.Capabilities, '-')+1:])); mbms.FitsCapabilities(caps) {
		r.Information.BearerCapabilities = caps
	}
	if s.isSubscriber() {
		r.Type, r.IMSI, r.MSISDN, r.GGSN, r.DownstreamNodes = cdr.Subscriber, s.user.IMSI, s.user.MSISDN, cmp.Or(s.nodes...), nil
	}
	if service.Type == diameter.Some(avp.MBMSServiceTypeBroadcast) { // a broadcast has no UE context, and so neither
		r.APN, r.GGSN = "", netip.Addr{}
	}
	for _, c := range s.containers {
		r.Volumes = append(r.Volumes, cdr.Container{Downlink: c.octets, Condition: c.condition, Changed: c.at.In(zone)})
		if c.qos != "" {
			r.Volumes[len(r.Volumes)-1].QoSNegotiated = append([]byte{0}, c.qos...) // Rf does not carry the priority octet
		}
	}
	return r
}

// emit gives a record what the node adds to all, and delivers it.
func (f *CDF) emit(tx *engine.Tx, r *cdr.Record) {
	number := f.sequence + 1
	r.NodeID, r.Extensions, r.LocalSequence = f.NodeID, f.extensions, &number
	for _, field := range f.Omit {
		omit(r, field)
	}
	encoded, err := r.AppendBinary(f.buffer[:0])
	if err != nil { // every field was checked on its way in, so only a clock before 2000 leads here
		f.keepUnencodable(tx, r, err)
		return
	}
	f.buffer, f.sequence = encoded, number
	f.counts.Closed++
	tx.Put(store.Counters, sequenceKey, binary.BigEndian.AppendUint32(nil, number))
	f.Deliver(tx, encoded)
}

// keepUnencodable puts a record among the other services' ACRs, so that it is not lost.
func (f *CDF) keepUnencodable(tx *engine.Tx, r *cdr.Record, why error) {
	r.LocalSequence = nil
	line, err := json.Marshal(struct {
		Received time.Time   `json:"received"`
		Record   *cdr.Record `json:"record"`
	}{tx.Now, r})
	f.others.Add(tx, append(line, '\n'))
	tx.Then(func(error) {
		f.Edge.Log.Error("a record cannot be encoded, and is kept as JSON", "reason", errors.Join(why, err))
	})
}

func omit(r *cdr.Record, field string) {
	switch field {
	case "accessPointNameNI":
		r.APN = ""
	case "servedPDPAddress":
		r.PDPAddress = netip.Addr{}
	case "listOfTrafficVolumes":
		r.Volumes = nil
	case "diagnostics":
		r.Diagnostics = nil
	case "nodeID":
		r.NodeID = ""
	case "recordExtensions":
		r.Extensions = nil
	case "localSequenceNumber":
		r.LocalSequence = nil
	case "servedMSISDN":
		r.MSISDN = ""
	case "recipientAddressList":
		r.Recipients = nil
	case "bearerServiceDescription":
		r.Bearer = nil
	case "mbmsInformation":
		r.Information = nil
	}
}
