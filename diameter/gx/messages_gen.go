// Code generated from the grammar files in diameter/dict. DO NOT EDIT.

package gx

import (
	"net/netip"
	"slices"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
)

// Application is the id of the application.
const Application diameter.ApplicationID = 16777238

// CommandRA is the command code of RAR and its answer.
const CommandRA diameter.Command = 258

// RAR is the request of command 258.
type RAR struct {
	SessionID                  string
	AuthApplicationID          uint32
	OriginHost                 string
	OriginRealm                string
	DestinationRealm           string
	DestinationHost            string
	ReAuthRequestType          avp.ReAuthRequestType
	SessionReleaseCause        diameter.Optional[avp.SessionReleaseCause]
	OriginStateID              diameter.Optional[uint32]
	EventTrigger               []avp.EventTrigger
	ChargingRuleRemove         []avp.ChargingRuleRemove
	ChargingRuleInstall        []avp.ChargingRuleInstall
	DefaultEPSBearerQoS        diameter.Optional[avp.DefaultEPSBearerQoS]
	QoSInformation             []avp.QoSInformation
	DefaultQoSInformation      diameter.Optional[avp.DefaultQoSInformation]
	UsageMonitoringInformation []avp.UsageMonitoringInformation
	ProxyInfo                  []avp.ProxyInfo
	RouteRecord                []string
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// Header gives the command, application and flags.
func (*RAR) Header() diameter.Header {
	return diameter.Header{Flags: diameter.FlagRequest | diameter.FlagProxiable, Command: CommandRA, Application: Application}
}

// EncodeAVPs appends the AVPs in the grammar's order.
func (m *RAR) EncodeAVPs(e *diameter.Encoder) {
	e.Octets(avp.KeySessionID, diameter.FlagMandatory, m.SessionID)
	e.Uint32(avp.KeyAuthApplicationID, diameter.FlagMandatory, m.AuthApplicationID)
	e.Octets(avp.KeyOriginHost, diameter.FlagMandatory, m.OriginHost)
	e.Octets(avp.KeyOriginRealm, diameter.FlagMandatory, m.OriginRealm)
	e.Octets(avp.KeyDestinationRealm, diameter.FlagMandatory, m.DestinationRealm)
	e.Octets(avp.KeyDestinationHost, diameter.FlagMandatory, m.DestinationHost)
	e.Uint32(avp.KeyReAuthRequestType, diameter.FlagMandatory, uint32(m.ReAuthRequestType))
	if m.SessionReleaseCause.Present {
		e.Uint32(avp.KeySessionReleaseCause, diameter.FlagMandatory, uint32(m.SessionReleaseCause.Value))
	}
	if m.OriginStateID.Present {
		e.Uint32(avp.KeyOriginStateID, diameter.FlagMandatory, m.OriginStateID.Value)
	}
	for i := range m.EventTrigger {
		e.Uint32(avp.KeyEventTrigger, diameter.FlagMandatory, uint32(m.EventTrigger[i]))
	}
	for i := range m.ChargingRuleRemove {
		m.ChargingRuleRemove[i].EncodeAVP(e)
	}
	for i := range m.ChargingRuleInstall {
		m.ChargingRuleInstall[i].EncodeAVP(e)
	}
	if m.DefaultEPSBearerQoS.Present {
		m.DefaultEPSBearerQoS.Value.EncodeAVP(e)
	}
	for i := range m.QoSInformation {
		m.QoSInformation[i].EncodeAVP(e)
	}
	if m.DefaultQoSInformation.Present {
		m.DefaultQoSInformation.Value.EncodeAVP(e)
	}
	for i := range m.UsageMonitoringInformation {
		m.UsageMonitoringInformation[i].EncodeAVP(e)
	}
	for i := range m.ProxyInfo {
		m.ProxyInfo[i].EncodeAVP(e)
	}
	for i := range m.RouteRecord {
		e.Octets(avp.KeyRouteRecord, diameter.FlagMandatory, m.RouteRecord[i])
	}
	e.AVPs(m.Extra)
}

// Decode replaces m with what the message holds, and uses the memory of its lists again.
// An error is a [*diameter.Error].
func (m *RAR) Decode(message diameter.Message, dict *diameter.Dictionary) error {
	*m = RAR{EventTrigger: m.EventTrigger[:0], ChargingRuleRemove: m.ChargingRuleRemove[:0], ChargingRuleInstall: m.ChargingRuleInstall[:0], QoSInformation: m.QoSInformation[:0], UsageMonitoringInformation: m.UsageMonitoringInformation[:0], ProxyInfo: m.ProxyInfo[:0], RouteRecord: m.RouteRecord[:0], Extra: m.Extra[:0]}
	decoder := diameter.NewDecoder(message.Body, dict)
	d := &decoder
	for d.Next() {
		switch d.AVP.Key {
		case avp.KeySessionID:
			if d.Once(0) {
				v, err := d.AVP.Text()
				d.Check(err)
				m.SessionID = v
			}
		case avp.KeyAuthApplicationID:
			if d.Once(1) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.AuthApplicationID = v
			}
		case avp.KeyOriginHost:
			if d.Once(2) {
				v, err := d.AVP.Identity()
				d.Check(err)
				m.OriginHost = v
			}
		case avp.KeyOriginRealm:
			if d.Once(3) {
				v, err := d.AVP.Identity()
				d.Check(err)
				m.OriginRealm = v
			}
		case avp.KeyDestinationRealm:
			if d.Once(4) {
				v, err := d.AVP.Identity()
				d.Check(err)
				m.DestinationRealm = v
			}
		case avp.KeyDestinationHost:
			if d.Once(5) {
				v, err := d.AVP.Identity()
				d.Check(err)
				m.DestinationHost = v
			}
		case avp.KeyReAuthRequestType:
			if d.Once(6) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				if !avp.ReAuthRequestType(v).Valid() {
					d.BadValue(v)
				}
				m.ReAuthRequestType = avp.ReAuthRequestType(v)
			}
		case avp.KeySessionReleaseCause:
			if d.Once(7) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.SessionReleaseCause = diameter.Some(avp.SessionReleaseCause(v))
			}
		case avp.KeyOriginStateID:
			if d.Once(8) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.OriginStateID = diameter.Some(v)
			}
		case avp.KeyEventTrigger:
			v, err := d.AVP.Uint32()
			d.Check(err)
			m.EventTrigger = append(m.EventTrigger, avp.EventTrigger(v))
		case avp.KeyChargingRuleRemove:
			m.ChargingRuleRemove = slices.Grow(m.ChargingRuleRemove, 1)[:len(m.ChargingRuleRemove)+1]
			m.ChargingRuleRemove[len(m.ChargingRuleRemove)-1].DecodeAVP(d)
		case avp.KeyChargingRuleInstall:
			m.ChargingRuleInstall = slices.Grow(m.ChargingRuleInstall, 1)[:len(m.ChargingRuleInstall)+1]
			m.ChargingRuleInstall[len(m.ChargingRuleInstall)-1].DecodeAVP(d)
		case avp.KeyDefaultEPSBearerQoS:
			if d.Once(12) {
				m.DefaultEPSBearerQoS.Present = true
				m.DefaultEPSBearerQoS.Value.DecodeAVP(d)
			}
		case avp.KeyQoSInformation:
			m.QoSInformation = slices.Grow(m.QoSInformation, 1)[:len(m.QoSInformation)+1]
			m.QoSInformation[len(m.QoSInformation)-1].DecodeAVP(d)
		case avp.KeyDefaultQoSInformation:
			if d.Once(14) {
				m.DefaultQoSInformation.Present = true
				m.DefaultQoSInformation.Value.DecodeAVP(d)
			}
		case avp.KeyUsageMonitoringInformation:
			m.UsageMonitoringInformation = slices.Grow(m.UsageMonitoringInformation, 1)[:len(m.UsageMonitoringInformation)+1]
			m.UsageMonitoringInformation[len(m.UsageMonitoringInformation)-1].DecodeAVP(d)
		case avp.KeyProxyInfo:
			m.ProxyInfo = slices.Grow(m.ProxyInfo, 1)[:len(m.ProxyInfo)+1]
			m.ProxyInfo[len(m.ProxyInfo)-1].DecodeAVP(d)
		case avp.KeyRouteRecord:
			v, err := d.AVP.Identity()
			d.Check(err)
			m.RouteRecord = append(m.RouteRecord, v)
		default:
			m.Extra = append(m.Extra, d.Extension())
		}
	}
	d.Require(0, avp.KeySessionID)
	d.Require(1, avp.KeyAuthApplicationID)
	d.Require(2, avp.KeyOriginHost)
	d.Require(3, avp.KeyOriginRealm)
	d.Require(4, avp.KeyDestinationRealm)
	d.Require(5, avp.KeyDestinationHost)
	d.Require(6, avp.KeyReAuthRequestType)
	return d.Err()
}

// RAA is the answer of command 258.
type RAA struct {
	SessionID                  string
	OriginHost                 string
	OriginRealm                string
	ResultCode                 diameter.Optional[uint32]
	ExperimentalResult         diameter.Optional[avp.ExperimentalResult]
	OriginStateID              diameter.Optional[uint32]
	ChargingRuleReport         []avp.ChargingRuleReport
	UsageMonitoringInformation []avp.UsageMonitoringInformation
	ErrorMessage               diameter.Optional[string]
	FailedAVP                  []diameter.Group
	ProxyInfo                  []avp.ProxyInfo
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// Header gives the command, application and flags.
func (*RAA) Header() diameter.Header {
	return diameter.Header{Flags: diameter.FlagProxiable, Command: CommandRA, Application: Application}
}

// EncodeAVPs appends the AVPs in the grammar's order.
func (m *RAA) EncodeAVPs(e *diameter.Encoder) {
	e.Octets(avp.KeySessionID, diameter.FlagMandatory, m.SessionID)
	e.Octets(avp.KeyOriginHost, diameter.FlagMandatory, m.OriginHost)
	e.Octets(avp.KeyOriginRealm, diameter.FlagMandatory, m.OriginRealm)
	if m.ResultCode.Present {
		e.Uint32(avp.KeyResultCode, diameter.FlagMandatory, m.ResultCode.Value)
	}
	if m.ExperimentalResult.Present {
		m.ExperimentalResult.Value.EncodeAVP(e)
	}
	if m.OriginStateID.Present {
		e.Uint32(avp.KeyOriginStateID, diameter.FlagMandatory, m.OriginStateID.Value)
	}
	for i := range m.ChargingRuleReport {
		m.ChargingRuleReport[i].EncodeAVP(e)
	}
	for i := range m.UsageMonitoringInformation {
		m.UsageMonitoringInformation[i].EncodeAVP(e)
	}
	if m.ErrorMessage.Present {
		e.Octets(avp.KeyErrorMessage, 0, m.ErrorMessage.Value)
	}
	for i := range m.FailedAVP {
		e.Octets(avp.KeyFailedAVP, diameter.FlagMandatory, string(m.FailedAVP[i]))
	}
	for i := range m.ProxyInfo {
		m.ProxyInfo[i].EncodeAVP(e)
	}
	e.AVPs(m.Extra)
}

// Decode replaces m with what the message holds, and uses the memory of its lists again.
// An error is a [*diameter.Error].
func (m *RAA) Decode(message diameter.Message, dict *diameter.Dictionary) error {
	*m = RAA{ChargingRuleReport: m.ChargingRuleReport[:0], UsageMonitoringInformation: m.UsageMonitoringInformation[:0], FailedAVP: m.FailedAVP[:0], ProxyInfo: m.ProxyInfo[:0], Extra: m.Extra[:0]}
	decoder := diameter.NewDecoder(message.Body, dict)
	d := &decoder
	for d.Next() {
		switch d.AVP.Key {
		case avp.KeySessionID:
			if d.Once(0) {
				v, err := d.AVP.Text()
				d.Check(err)
				m.SessionID = v
			}
		case avp.KeyOriginHost:
			if d.Once(1) {
				v, err := d.AVP.Identity()
				d.Check(err)
				m.OriginHost = v
			}
		case avp.KeyOriginRealm:
			if d.Once(2) {
				v, err := d.AVP.Identity()
				d.Check(err)
				m.OriginRealm = v
			}
		case avp.KeyResultCode:
			if d.Once(3) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.ResultCode = diameter.Some(v)
			}
		case avp.KeyExperimentalResult:
			if d.Once(4) {
				m.ExperimentalResult.Present = true
				m.ExperimentalResult.Value.DecodeAVP(d)
			}
		case avp.KeyOriginStateID:
			if d.Once(5) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.OriginStateID = diameter.Some(v)
			}
		case avp.KeyChargingRuleReport:
			m.ChargingRuleReport = slices.Grow(m.ChargingRuleReport, 1)[:len(m.ChargingRuleReport)+1]
			m.ChargingRuleReport[len(m.ChargingRuleReport)-1].DecodeAVP(d)
		case avp.KeyUsageMonitoringInformation:
			m.UsageMonitoringInformation = slices.Grow(m.UsageMonitoringInformation, 1)[:len(m.UsageMonitoringInformation)+1]
			m.UsageMonitoringInformation[len(m.UsageMonitoringInformation)-1].DecodeAVP(d)
		case avp.KeyErrorMessage:
			if d.Once(8) {
				v, err := d.AVP.Text()
				d.Check(err)
				m.ErrorMessage = diameter.Some(v)
			}
		case avp.KeyFailedAVP:
			m.FailedAVP = append(m.FailedAVP, diameter.Group(d.AVP.Data))
		case avp.KeyProxyInfo:
			m.ProxyInfo = slices.Grow(m.ProxyInfo, 1)[:len(m.ProxyInfo)+1]
			m.ProxyInfo[len(m.ProxyInfo)-1].DecodeAVP(d)
		default:
			m.Extra = append(m.Extra, d.Extension())
		}
	}
	d.Require(0, avp.KeySessionID)
	d.Require(1, avp.KeyOriginHost)
	d.Require(2, avp.KeyOriginRealm)
	return d.Err()
}

// CommandCC is the command code of CCR and its answer.
const CommandCC diameter.Command = 272

// CCR is the request of command 272.
type CCR struct {
	SessionID                  string
	AuthApplicationID          diameter.Optional[uint32]
	OriginHost                 string
	OriginRealm                string
	DestinationRealm           string
	CCRequestType              avp.CCRequestType
	CCRequestNumber            uint32
	DestinationHost            diameter.Optional[string]
	OriginStateID              diameter.Optional[uint32]
	UserName                   diameter.Optional[string]
	SubscriptionID             []avp.SubscriptionID
	SupportedFeatures          []avp.SupportedFeatures
	NetworkRequestSupport      diameter.Optional[avp.NetworkRequestSupport]
	FramedIPAddress            diameter.Optional[netip.Addr]
	FramedIPv6Prefix           []netip.Prefix
	DelegatedIPv6Prefix        []netip.Prefix
	FramedIPv6Address          []netip.Addr
	NASPortID                  diameter.Optional[string]
	LogicalAccessID            diameter.Optional[string]
	IPCANType                  diameter.Optional[avp.IPCANType]
	TerminationCause           diameter.Optional[avp.TerminationCause]
	QoSInformation             diameter.Optional[avp.QoSInformation]
	DefaultEPSBearerQoS        diameter.Optional[avp.DefaultEPSBearerQoS]
	CalledStationID            diameter.Optional[string]
	ChargingRuleReport         []avp.ChargingRuleReport
	EventTrigger               []avp.EventTrigger
	UsageMonitoringInformation []avp.UsageMonitoringInformation
	ProxyInfo                  []avp.ProxyInfo
	RouteRecord                []string
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// Header gives the command, application and flags.
func (*CCR) Header() diameter.Header {
	return diameter.Header{Flags: diameter.FlagRequest | diameter.FlagProxiable, Command: CommandCC, Application: Application}
}

// EncodeAVPs appends the AVPs in the grammar's order.
func (m *CCR) EncodeAVPs(e *diameter.Encoder) {
	e.Octets(avp.KeySessionID, diameter.FlagMandatory, m.SessionID)
	if m.AuthApplicationID.Present {
		e.Uint32(avp.KeyAuthApplicationID, diameter.FlagMandatory, m.AuthApplicationID.Value)
	}
	e.Octets(avp.KeyOriginHost, diameter.FlagMandatory, m.OriginHost)
	e.Octets(avp.KeyOriginRealm, diameter.FlagMandatory, m.OriginRealm)
	e.Octets(avp.KeyDestinationRealm, diameter.FlagMandatory, m.DestinationRealm)
	e.Uint32(avp.KeyCCRequestType, diameter.FlagMandatory, uint32(m.CCRequestType))
	e.Uint32(avp.KeyCCRequestNumber, diameter.FlagMandatory, m.CCRequestNumber)
	if m.DestinationHost.Present {
		e.Octets(avp.KeyDestinationHost, diameter.FlagMandatory, m.DestinationHost.Value)
	}
	if m.OriginStateID.Present {
		e.Uint32(avp.KeyOriginStateID, diameter.FlagMandatory, m.OriginStateID.Value)
	}
	if m.UserName.Present {
		e.Octets(avp.KeyUserName, diameter.FlagMandatory, m.UserName.Value)
	}
	for i := range m.SubscriptionID {
		m.SubscriptionID[i].EncodeAVP(e)
	}
	for i := range m.SupportedFeatures {
		m.SupportedFeatures[i].EncodeAVP(e)
	}
	if m.NetworkRequestSupport.Present {
		e.Uint32(avp.KeyNetworkRequestSupport, diameter.FlagMandatory, uint32(m.NetworkRequestSupport.Value))
	}
	if m.FramedIPAddress.Present {
		e.BareAddress(avp.KeyFramedIPAddress, diameter.FlagMandatory, m.FramedIPAddress.Value)
	}
	for i := range m.FramedIPv6Prefix {
		e.IPv6Prefix(avp.KeyFramedIPv6Prefix, diameter.FlagMandatory, m.FramedIPv6Prefix[i])
	}
	for i := range m.DelegatedIPv6Prefix {
		e.IPv6Prefix(avp.KeyDelegatedIPv6Prefix, diameter.FlagMandatory, m.DelegatedIPv6Prefix[i])
	}
	for i := range m.FramedIPv6Address {
		e.BareAddress(avp.KeyFramedIPv6Address, 0, m.FramedIPv6Address[i])
	}
	if m.NASPortID.Present {
		e.Octets(avp.KeyNASPortID, diameter.FlagMandatory, m.NASPortID.Value)
	}
	if m.LogicalAccessID.Present {
		e.Octets(avp.KeyLogicalAccessID, 0, m.LogicalAccessID.Value)
	}
	if m.IPCANType.Present {
		e.Uint32(avp.KeyIPCANType, diameter.FlagMandatory, uint32(m.IPCANType.Value))
	}
	if m.TerminationCause.Present {
		e.Uint32(avp.KeyTerminationCause, diameter.FlagMandatory, uint32(m.TerminationCause.Value))
	}
	if m.QoSInformation.Present {
		m.QoSInformation.Value.EncodeAVP(e)
	}
	if m.DefaultEPSBearerQoS.Present {
		m.DefaultEPSBearerQoS.Value.EncodeAVP(e)
	}
	if m.CalledStationID.Present {
		e.Octets(avp.KeyCalledStationID, diameter.FlagMandatory, m.CalledStationID.Value)
	}
	for i := range m.ChargingRuleReport {
		m.ChargingRuleReport[i].EncodeAVP(e)
	}
	for i := range m.EventTrigger {
		e.Uint32(avp.KeyEventTrigger, diameter.FlagMandatory, uint32(m.EventTrigger[i]))
	}
	for i := range m.UsageMonitoringInformation {
		m.UsageMonitoringInformation[i].EncodeAVP(e)
	}
	for i := range m.ProxyInfo {
		m.ProxyInfo[i].EncodeAVP(e)
	}
	for i := range m.RouteRecord {
		e.Octets(avp.KeyRouteRecord, diameter.FlagMandatory, m.RouteRecord[i])
	}
	e.AVPs(m.Extra)
}

// Decode replaces m with what the message holds, and uses the memory of its lists again.
// An error is a [*diameter.Error].
func (m *CCR) Decode(message diameter.Message, dict *diameter.Dictionary) error {
	*m = CCR{SubscriptionID: m.SubscriptionID[:0], SupportedFeatures: m.SupportedFeatures[:0], FramedIPv6Prefix: m.FramedIPv6Prefix[:0], DelegatedIPv6Prefix: m.DelegatedIPv6Prefix[:0], FramedIPv6Address: m.FramedIPv6Address[:0], ChargingRuleReport: m.ChargingRuleReport[:0], EventTrigger: m.EventTrigger[:0], UsageMonitoringInformation: m.UsageMonitoringInformation[:0], ProxyInfo: m.ProxyInfo[:0], RouteRecord: m.RouteRecord[:0], Extra: m.Extra[:0]}
	decoder := diameter.NewDecoder(message.Body, dict)
	d := &decoder
	for d.Next() {
		switch d.AVP.Key {
		case avp.KeySessionID:
			if d.Once(0) {
				v, err := d.AVP.Text()
				d.Check(err)
				m.SessionID = v
			}
		case avp.KeyAuthApplicationID:
			if d.Once(1) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.AuthApplicationID = diameter.Some(v)
			}
		case avp.KeyOriginHost:
			if d.Once(2) {
				v, err := d.AVP.Identity()
				d.Check(err)
				m.OriginHost = v
			}
		case avp.KeyOriginRealm:
			if d.Once(3) {
				v, err := d.AVP.Identity()
				d.Check(err)
				m.OriginRealm = v
			}
		case avp.KeyDestinationRealm:
			if d.Once(4) {
				v, err := d.AVP.Identity()
				d.Check(err)
				m.DestinationRealm = v
			}
		case avp.KeyCCRequestType:
			if d.Once(5) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				if !avp.CCRequestType(v).Valid() {
					d.BadValue(v)
				}
				m.CCRequestType = avp.CCRequestType(v)
			}
		case avp.KeyCCRequestNumber:
			if d.Once(6) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.CCRequestNumber = v
			}
		case avp.KeyDestinationHost:
			if d.Once(7) {
				v, err := d.AVP.Identity()
				d.Check(err)
				m.DestinationHost = diameter.Some(v)
			}
		case avp.KeyOriginStateID:
			if d.Once(8) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.OriginStateID = diameter.Some(v)
			}
		case avp.KeyUserName:
			if d.Once(9) {
				v, err := d.AVP.Text()
				d.Check(err)
				m.UserName = diameter.Some(v)
			}
		case avp.KeySubscriptionID:
			m.SubscriptionID = slices.Grow(m.SubscriptionID, 1)[:len(m.SubscriptionID)+1]
			m.SubscriptionID[len(m.SubscriptionID)-1].DecodeAVP(d)
		case avp.KeySupportedFeatures:
			m.SupportedFeatures = slices.Grow(m.SupportedFeatures, 1)[:len(m.SupportedFeatures)+1]
			m.SupportedFeatures[len(m.SupportedFeatures)-1].DecodeAVP(d)
		case avp.KeyNetworkRequestSupport:
			if d.Once(12) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				if !avp.NetworkRequestSupport(v).Valid() {
					d.BadValue(v)
				}
				m.NetworkRequestSupport = diameter.Some(avp.NetworkRequestSupport(v))
			}
		case avp.KeyFramedIPAddress:
			if d.Once(13) {
				v, err := d.AVP.BareAddress()
				d.Check(err)
				m.FramedIPAddress = diameter.Some(v)
			}
		case avp.KeyFramedIPv6Prefix:
			v, err := d.AVP.IPv6Prefix()
			d.Check(err)
			m.FramedIPv6Prefix = append(m.FramedIPv6Prefix, v)
		case avp.KeyDelegatedIPv6Prefix:
			v, err := d.AVP.IPv6Prefix()
			d.Check(err)
			m.DelegatedIPv6Prefix = append(m.DelegatedIPv6Prefix, v)
		case avp.KeyFramedIPv6Address:
			v, err := d.AVP.BareAddress()
			d.Check(err)
			m.FramedIPv6Address = append(m.FramedIPv6Address, v)
		case avp.KeyNASPortID:
			if d.Once(17) {
				v, err := d.AVP.Text()
				d.Check(err)
				m.NASPortID = diameter.Some(v)
			}
		case avp.KeyLogicalAccessID:
			if d.Once(18) {
				m.LogicalAccessID = diameter.Some(d.AVP.Data)
			}
		case avp.KeyIPCANType:
			if d.Once(19) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.IPCANType = diameter.Some(avp.IPCANType(v))
			}
		case avp.KeyTerminationCause:
			if d.Once(20) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.TerminationCause = diameter.Some(avp.TerminationCause(v))
			}
		case avp.KeyQoSInformation:
			if d.Once(21) {
				m.QoSInformation.Present = true
				m.QoSInformation.Value.DecodeAVP(d)
			}
		case avp.KeyDefaultEPSBearerQoS:
			if d.Once(22) {
				m.DefaultEPSBearerQoS.Present = true
				m.DefaultEPSBearerQoS.Value.DecodeAVP(d)
			}
		case avp.KeyCalledStationID:
			if d.Once(23) {
				v, err := d.AVP.Text()
				d.Check(err)
				m.CalledStationID = diameter.Some(v)
			}
		case avp.KeyChargingRuleReport:
			m.ChargingRuleReport = slices.Grow(m.ChargingRuleReport, 1)[:len(m.ChargingRuleReport)+1]
			m.ChargingRuleReport[len(m.ChargingRuleReport)-1].DecodeAVP(d)
		case avp.KeyEventTrigger:
			v, err := d.AVP.Uint32()
			d.Check(err)
			m.EventTrigger = append(m.EventTrigger, avp.EventTrigger(v))
		case avp.KeyUsageMonitoringInformation:
			m.UsageMonitoringInformation = slices.Grow(m.UsageMonitoringInformation, 1)[:len(m.UsageMonitoringInformation)+1]
			m.UsageMonitoringInformation[len(m.UsageMonitoringInformation)-1].DecodeAVP(d)
		case avp.KeyProxyInfo:
			m.ProxyInfo = slices.Grow(m.ProxyInfo, 1)[:len(m.ProxyInfo)+1]
			m.ProxyInfo[len(m.ProxyInfo)-1].DecodeAVP(d)
		case avp.KeyRouteRecord:
			v, err := d.AVP.Identity()
			d.Check(err)
			m.RouteRecord = append(m.RouteRecord, v)
		default:
			m.Extra = append(m.Extra, d.Extension())
		}
	}
	d.Require(0, avp.KeySessionID)
	d.Require(2, avp.KeyOriginHost)
	d.Require(3, avp.KeyOriginRealm)
	d.Require(4, avp.KeyDestinationRealm)
	d.Require(5, avp.KeyCCRequestType)
	d.Require(6, avp.KeyCCRequestNumber)
	return d.Err()
}

// CCA is the answer of command 272.
type CCA struct {
	SessionID                  string
	AuthApplicationID          uint32
	OriginHost                 string
	OriginRealm                string
	ResultCode                 diameter.Optional[uint32]
	ExperimentalResult         diameter.Optional[avp.ExperimentalResult]
	CCRequestType              avp.CCRequestType
	CCRequestNumber            uint32
	SupportedFeatures          []avp.SupportedFeatures
	BearerControlMode          diameter.Optional[avp.BearerControlMode]
	EventTrigger               []avp.EventTrigger
	OriginStateID              diameter.Optional[uint32]
	ChargingRuleRemove         []avp.ChargingRuleRemove
	ChargingRuleInstall        []avp.ChargingRuleInstall
	QoSInformation             []avp.QoSInformation
	DefaultEPSBearerQoS        diameter.Optional[avp.DefaultEPSBearerQoS]
	DefaultQoSInformation      diameter.Optional[avp.DefaultQoSInformation]
	UsageMonitoringInformation []avp.UsageMonitoringInformation
	SessionReleaseCause        diameter.Optional[avp.SessionReleaseCause]
	ErrorMessage               diameter.Optional[string]
	FailedAVP                  []diameter.Group
	ProxyInfo                  []avp.ProxyInfo
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// Header gives the command, application and flags.
func (*CCA) Header() diameter.Header {
	return diameter.Header{Flags: diameter.FlagProxiable, Command: CommandCC, Application: Application}
}

// EncodeAVPs appends the AVPs in the grammar's order.
func (m *CCA) EncodeAVPs(e *diameter.Encoder) {
	e.Octets(avp.KeySessionID, diameter.FlagMandatory, m.SessionID)
	e.Uint32(avp.KeyAuthApplicationID, diameter.FlagMandatory, m.AuthApplicationID)
	e.Octets(avp.KeyOriginHost, diameter.FlagMandatory, m.OriginHost)
	e.Octets(avp.KeyOriginRealm, diameter.FlagMandatory, m.OriginRealm)
	if m.ResultCode.Present {
		e.Uint32(avp.KeyResultCode, diameter.FlagMandatory, m.ResultCode.Value)
	}
	if m.ExperimentalResult.Present {
		m.ExperimentalResult.Value.EncodeAVP(e)
	}
	e.Uint32(avp.KeyCCRequestType, diameter.FlagMandatory, uint32(m.CCRequestType))
	e.Uint32(avp.KeyCCRequestNumber, diameter.FlagMandatory, m.CCRequestNumber)
	for i := range m.SupportedFeatures {
		m.SupportedFeatures[i].EncodeAVP(e)
	}
	if m.BearerControlMode.Present {
		e.Uint32(avp.KeyBearerControlMode, diameter.FlagMandatory, uint32(m.BearerControlMode.Value))
	}
	for i := range m.EventTrigger {
		e.Uint32(avp.KeyEventTrigger, diameter.FlagMandatory, uint32(m.EventTrigger[i]))
	}
	if m.OriginStateID.Present {
		e.Uint32(avp.KeyOriginStateID, diameter.FlagMandatory, m.OriginStateID.Value)
	}
	for i := range m.ChargingRuleRemove {
		m.ChargingRuleRemove[i].EncodeAVP(e)
	}
	for i := range m.ChargingRuleInstall {
		m.ChargingRuleInstall[i].EncodeAVP(e)
	}
	for i := range m.QoSInformation {
		m.QoSInformation[i].EncodeAVP(e)
	}
	if m.DefaultEPSBearerQoS.Present {
		m.DefaultEPSBearerQoS.Value.EncodeAVP(e)
	}
	if m.DefaultQoSInformation.Present {
		m.DefaultQoSInformation.Value.EncodeAVP(e)
	}
	for i := range m.UsageMonitoringInformation {
		m.UsageMonitoringInformation[i].EncodeAVP(e)
	}
	if m.SessionReleaseCause.Present {
		e.Uint32(avp.KeySessionReleaseCause, diameter.FlagMandatory, uint32(m.SessionReleaseCause.Value))
	}
	if m.ErrorMessage.Present {
		e.Octets(avp.KeyErrorMessage, 0, m.ErrorMessage.Value)
	}
	for i := range m.FailedAVP {
		e.Octets(avp.KeyFailedAVP, diameter.FlagMandatory, string(m.FailedAVP[i]))
	}
	for i := range m.ProxyInfo {
		m.ProxyInfo[i].EncodeAVP(e)
	}
	e.AVPs(m.Extra)
}

// Decode replaces m with what the message holds, and uses the memory of its lists again.
// An error is a [*diameter.Error].
func (m *CCA) Decode(message diameter.Message, dict *diameter.Dictionary) error {
	*m = CCA{SupportedFeatures: m.SupportedFeatures[:0], EventTrigger: m.EventTrigger[:0], ChargingRuleRemove: m.ChargingRuleRemove[:0], ChargingRuleInstall: m.ChargingRuleInstall[:0], QoSInformation: m.QoSInformation[:0], UsageMonitoringInformation: m.UsageMonitoringInformation[:0], FailedAVP: m.FailedAVP[:0], ProxyInfo: m.ProxyInfo[:0], Extra: m.Extra[:0]}
	decoder := diameter.NewDecoder(message.Body, dict)
	d := &decoder
	for d.Next() {
		switch d.AVP.Key {
		case avp.KeySessionID:
			if d.Once(0) {
				v, err := d.AVP.Text()
				d.Check(err)
				m.SessionID = v
			}
		case avp.KeyAuthApplicationID:
			if d.Once(1) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.AuthApplicationID = v
			}
		case avp.KeyOriginHost:
			if d.Once(2) {
				v, err := d.AVP.Identity()
				d.Check(err)
				m.OriginHost = v
			}
		case avp.KeyOriginRealm:
			if d.Once(3) {
				v, err := d.AVP.Identity()
				d.Check(err)
				m.OriginRealm = v
			}
		case avp.KeyResultCode:
			if d.Once(4) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.ResultCode = diameter.Some(v)
			}
		case avp.KeyExperimentalResult:
			if d.Once(5) {
				m.ExperimentalResult.Present = true
				m.ExperimentalResult.Value.DecodeAVP(d)
			}
		case avp.KeyCCRequestType:
			if d.Once(6) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				if !avp.CCRequestType(v).Valid() {
					d.BadValue(v)
				}
				m.CCRequestType = avp.CCRequestType(v)
			}
		case avp.KeyCCRequestNumber:
			if d.Once(7) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.CCRequestNumber = v
			}
		case avp.KeySupportedFeatures:
			m.SupportedFeatures = slices.Grow(m.SupportedFeatures, 1)[:len(m.SupportedFeatures)+1]
			m.SupportedFeatures[len(m.SupportedFeatures)-1].DecodeAVP(d)
		case avp.KeyBearerControlMode:
			if d.Once(9) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.BearerControlMode = diameter.Some(avp.BearerControlMode(v))
			}
		case avp.KeyEventTrigger:
			v, err := d.AVP.Uint32()
			d.Check(err)
			m.EventTrigger = append(m.EventTrigger, avp.EventTrigger(v))
		case avp.KeyOriginStateID:
			if d.Once(11) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.OriginStateID = diameter.Some(v)
			}
		case avp.KeyChargingRuleRemove:
			m.ChargingRuleRemove = slices.Grow(m.ChargingRuleRemove, 1)[:len(m.ChargingRuleRemove)+1]
			m.ChargingRuleRemove[len(m.ChargingRuleRemove)-1].DecodeAVP(d)
		case avp.KeyChargingRuleInstall:
			m.ChargingRuleInstall = slices.Grow(m.ChargingRuleInstall, 1)[:len(m.ChargingRuleInstall)+1]
			m.ChargingRuleInstall[len(m.ChargingRuleInstall)-1].DecodeAVP(d)
		case avp.KeyQoSInformation:
			m.QoSInformation = slices.Grow(m.QoSInformation, 1)[:len(m.QoSInformation)+1]
			m.QoSInformation[len(m.QoSInformation)-1].DecodeAVP(d)
		case avp.KeyDefaultEPSBearerQoS:
			if d.Once(15) {
				m.DefaultEPSBearerQoS.Present = true
				m.DefaultEPSBearerQoS.Value.DecodeAVP(d)
			}
		case avp.KeyDefaultQoSInformation:
			if d.Once(16) {
				m.DefaultQoSInformation.Present = true
				m.DefaultQoSInformation.Value.DecodeAVP(d)
			}
		case avp.KeyUsageMonitoringInformation:
			m.UsageMonitoringInformation = slices.Grow(m.UsageMonitoringInformation, 1)[:len(m.UsageMonitoringInformation)+1]
			m.UsageMonitoringInformation[len(m.UsageMonitoringInformation)-1].DecodeAVP(d)
		case avp.KeySessionReleaseCause:
			if d.Once(18) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.SessionReleaseCause = diameter.Some(avp.SessionReleaseCause(v))
			}
		case avp.KeyErrorMessage:
			if d.Once(19) {
				v, err := d.AVP.Text()
				d.Check(err)
				m.ErrorMessage = diameter.Some(v)
			}
		case avp.KeyFailedAVP:
			m.FailedAVP = append(m.FailedAVP, diameter.Group(d.AVP.Data))
		case avp.KeyProxyInfo:
			m.ProxyInfo = slices.Grow(m.ProxyInfo, 1)[:len(m.ProxyInfo)+1]
			m.ProxyInfo[len(m.ProxyInfo)-1].DecodeAVP(d)
		default:
			m.Extra = append(m.Extra, d.Extension())
		}
	}
	d.Require(0, avp.KeySessionID)
	d.Require(1, avp.KeyAuthApplicationID)
	d.Require(2, avp.KeyOriginHost)
	d.Require(3, avp.KeyOriginRealm)
	d.Require(6, avp.KeyCCRequestType)
	d.Require(7, avp.KeyCCRequestNumber)
	return d.Err()
}
