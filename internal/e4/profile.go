package e4

import (
	"cmp"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/nass"
	"github.com/tollgate/tollgate/internal/admission"
	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/media"
	"github.com/tollgate/tollgate/internal/racf"
)

// Bounds on what a CLF can make an attachment keep.
const (
	maxProfiles = 64
	maxText     = 1024
)

// A profile is what UDA and PNR share.
type profile nass.UDA

func profileOf(m *nass.PNR) profile {
	return profile{
		GloballyUniqueAddress: m.GloballyUniqueAddress, UserName: m.UserName, LogicalAccessID: m.LogicalAccessID, PhysicalAccessID: m.PhysicalAccessID,
		AccessNetworkType: m.AccessNetworkType, InitialGateSettingDescription: m.InitialGateSettingDescription, QoSProfileDescription: m.QoSProfileDescription,
		QoSProfileID: m.QoSProfileID, InitialGateSettingID: m.InitialGateSettingID,
	}
}

func (p profile) location(usualRealm string) racf.Location {
	address := &p.GloballyUniqueAddress.Value
	return racf.LocationOf(address.FramedIPAddress, address.FramedIPv6Prefix, cmp.Or(address.AddressRealm.Value, usualRealm))
}

// attachment leaves out all the initial gates if it cannot read one, which might be the one that denies.
func (p profile) attachment(usualRealm string) (a racf.Attachment, ignored, fault error) {
	at := p.location(usualRealm)
	a = racf.Attachment{
		IPv4: catalog.Address{Prefix: at.IPv4}, IPv6: catalog.Address{Prefix: at.IPv6}, AddressRealm: text(at.Realm),
		UserName: text(p.UserName.Value), Line: text(p.LogicalAccessID.Value), Physical: text(p.PhysicalAccessID.Value),
		QoSProfileID: pointer(p.QoSProfileID), GateSettingID: pointer(p.InitialGateSettingID),
	}
	invalid := func(key diameter.Key, format string, args ...any) *diameter.Error {
		return diameter.Errorf(avp.ResultInvalidAVPValue, format, args...).Blame(diameter.AVP{Key: key})
	}
	if network := p.AccessNetworkType; network.Present {
		a.PortType, a.Aggregation = &network.Value.NASPortType, pointer(network.Value.AggregationNetworkType)
	}
	size := len(a.AddressRealm) + len(a.UserName) + len(a.Line) + len(a.Physical)
	for _, d := range p.QoSProfileDescription {
		qos := catalog.QoSProfile{TransportClass: pointer(d.TransportClass), Limits: catalog.Limits{Up: kilobits(d.MaximumAllowedBandwidthUL), Down: kilobits(d.MaximumAllowedBandwidthDL)}}
		if d.ReservationPriority.Present {
			qos.MaxPriority = new(admission.Priority(d.ReservationPriority.Value))
		}
		for _, kind := range d.MediaType {
			qos.Media = append(qos.Media, catalog.MediaOf(kind))
		}
		for i := range max(len(d.ApplicationClassID), 1) {
			if len(d.ApplicationClassID) > 0 {
				qos.Application = text(d.ApplicationClassID[i])
			}
			a.QoS, size = append(a.QoS, qos), size+len(qos.Application)
		}
	}
	switch {
	case !at.IPv4.IsValid() && !at.IPv6.IsValid():
		return a, nil, invalid(avp.KeyGloballyUniqueAddress, "an access profile needs Globally-Unique-Address, with an address")
	case a.Line == "":
		return a, nil, invalid(avp.KeyLogicalAccessID, "an access profile needs Logical-Access-ID")
	case len(a.QoS) > maxProfiles || size > maxText:
		return a, nil, invalid(avp.KeyQoSProfileDescription, "an access profile has at most %d QoS profiles, and %d octets of names", maxProfiles, maxText)
	}
	gates := &p.InitialGateSettingDescription.Value
	if _, err := media.ParseGates(gates.NASFilterRule); err != nil {
		return a, fmt.Errorf("NAS-Filter-Rule %w", err), nil
	}
	for _, rule := range gates.NASFilterRule {
		a.Gates = append(a.Gates, strings.Clone(rule))
	}
	a.Up, a.Down = kilobits(gates.MaximumAllowedBandwidthUL), kilobits(gates.MaximumAllowedBandwidthDL)
	return a, nil, nil
}

// text copies an AVP's. A circuit id may be any octets, which are then written in hexadecimal.
func text(s string) string {
	if !utf8.ValidString(s) || strings.ContainsFunc(s, unicode.IsControl) {
		return fmt.Sprintf("0x%x", s)
	}
	return strings.Clone(s)
}

func kilobits(o diameter.Optional[uint32]) *admission.Rate {
	if !o.Present {
		return nil
	}
	return new(admission.Rate(o.Value) * admission.Kbit)
}

func pointer(o diameter.Optional[uint32]) *uint32 {
	if !o.Present {
		return nil
	}
	return &o.Value
}

func optional(p *uint32) (o diameter.Optional[uint32]) {
	if p != nil {
		o = diameter.Some(*p)
	}
	return o
}
