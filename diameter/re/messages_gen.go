// Code generated from the grammar files in diameter/dict. DO NOT EDIT.

package re

import (
	"net/netip"
	"slices"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
)

// Application is the id of the application.
const Application diameter.ApplicationID = 16777253

// CommandCC is the command code of CCR and its answer.
const CommandCC diameter.Command = 272

// CCR is the request of command 272.
type CCR struct {
	SessionID         string
	AuthApplicationID uint32
	OriginHost        string
	OriginRealm       string
	DestinationRealm  string
	ServiceContextID  string
	CCRequestType     avp.CCRequestType
	CCRequestNumber   uint32
	DestinationHost   diameter.Optional[string]
	UserName          diameter.Optional[string]
	LogicalAccessID   diameter.Optional[string]
	FramedIPAddress   diameter.Optional[netip.Addr]
	FramedIPv6Prefix  diameter.Optional[netip.Prefix]
	AddressRealm      diameter.Optional[string]
	OriginStateID     diameter.Optional[uint32]
	TerminationCause  diameter.Optional[avp.TerminationCause]
	TrafficFlow       []avp.TrafficFlow
	FlowDescription   []string
	FlowStatus        diameter.Optional[avp.FlowStatus]
	QoSInformation    diameter.Optional[avp.QoSInformation]
	PolicyRuleReport  []avp.PolicyRuleReport
	EventTrigger      []avp.EventTrigger
	ProxyInfo         []avp.ProxyInfo
	RouteRecord       []string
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
	e.Uint32(avp.KeyAuthApplicationID, diameter.FlagMandatory, m.AuthApplicationID)
	e.Octets(avp.KeyOriginHost, diameter.FlagMandatory, m.OriginHost)
	e.Octets(avp.KeyOriginRealm, diameter.FlagMandatory, m.OriginRealm)
	e.Octets(avp.KeyDestinationRealm, diameter.FlagMandatory, m.DestinationRealm)
	e.Octets(avp.KeyServiceContextID, diameter.FlagMandatory, m.ServiceContextID)
	e.Uint32(avp.KeyCCRequestType, diameter.FlagMandatory, uint32(m.CCRequestType))
	e.Uint32(avp.KeyCCRequestNumber, diameter.FlagMandatory, m.CCRequestNumber)
	if m.DestinationHost.Present {
		e.Octets(avp.KeyDestinationHost, diameter.FlagMandatory, m.DestinationHost.Value)
	}
	if m.UserName.Present {
		e.Octets(avp.KeyUserName, diameter.FlagMandatory, m.UserName.Value)
	}
	if m.LogicalAccessID.Present {
		e.Octets(avp.KeyLogicalAccessID, 0, m.LogicalAccessID.Value)
	}
	if m.FramedIPAddress.Present {
		e.BareAddress(avp.KeyFramedIPAddress, diameter.FlagMandatory, m.FramedIPAddress.Value)
	}
	if m.FramedIPv6Prefix.Present {
		e.IPv6Prefix(avp.KeyFramedIPv6Prefix, diameter.FlagMandatory, m.FramedIPv6Prefix.Value)
	}
	if m.AddressRealm.Present {
		e.Octets(avp.KeyAddressRealm, diameter.FlagMandatory, m.AddressRealm.Value)
	}
	if m.OriginStateID.Present {
		e.Uint32(avp.KeyOriginStateID, diameter.FlagMandatory, m.OriginStateID.Value)
	}
	if m.TerminationCause.Present {
		e.Uint32(avp.KeyTerminationCause, diameter.FlagMandatory, uint32(m.TerminationCause.Value))
	}
	for i := range m.TrafficFlow {
		m.TrafficFlow[i].EncodeAVP(e)
	}
	for i := range m.FlowDescription {
		e.Octets(avp.KeyFlowDescription, diameter.FlagMandatory, m.FlowDescription[i])
	}
	if m.FlowStatus.Present {
		e.Uint32(avp.KeyFlowStatus, diameter.FlagMandatory, uint32(m.FlowStatus.Value))
	}
	if m.QoSInformation.Present {
		m.QoSInformation.Value.EncodeAVP(e)
	}
	for i := range m.PolicyRuleReport {
		m.PolicyRuleReport[i].EncodeAVP(e)
	}
	for i := range m.EventTrigger {
		e.Uint32(avp.KeyEventTrigger, diameter.FlagMandatory, uint32(m.EventTrigger[i]))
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
	*m = CCR{TrafficFlow: m.TrafficFlow[:0], FlowDescription: m.FlowDescription[:0], PolicyRuleReport: m.PolicyRuleReport[:0], EventTrigger: m.EventTrigger[:0], ProxyInfo: m.ProxyInfo[:0], RouteRecord: m.RouteRecord[:0], Extra: m.Extra[:0]}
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
		case avp.KeyServiceContextID:
			if d.Once(5) {
				v, err := d.AVP.Text()
				d.Check(err)
				m.ServiceContextID = v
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
		case avp.KeyDestinationHost:
			if d.Once(8) {
				v, err := d.AVP.Identity()
				d.Check(err)
				m.DestinationHost = diameter.Some(v)
			}
		case avp.KeyUserName:
			if d.Once(9) {
				v, err := d.AVP.Text()
				d.Check(err)
				m.UserName = diameter.Some(v)
			}
		case avp.KeyLogicalAccessID:
			if d.Once(10) {
				m.LogicalAccessID = diameter.Some(d.AVP.Data)
			}
		case avp.KeyFramedIPAddress:
			if d.Once(11) {
				v, err := d.AVP.BareAddress()
				d.Check(err)
				m.FramedIPAddress = diameter.Some(v)
			}
		case avp.KeyFramedIPv6Prefix:
			if d.Once(12) {
				v, err := d.AVP.IPv6Prefix()
				d.Check(err)
				m.FramedIPv6Prefix = diameter.Some(v)
			}
		case avp.KeyAddressRealm:
			if d.Once(13) {
				m.AddressRealm = diameter.Some(d.AVP.Data)
			}
		case avp.KeyOriginStateID:
			if d.Once(14) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.OriginStateID = diameter.Some(v)
			}
		case avp.KeyTerminationCause:
			if d.Once(15) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.TerminationCause = diameter.Some(avp.TerminationCause(v))
			}
		case avp.KeyTrafficFlow:
			m.TrafficFlow = slices.Grow(m.TrafficFlow, 1)[:len(m.TrafficFlow)+1]
			m.TrafficFlow[len(m.TrafficFlow)-1].DecodeAVP(d)
		case avp.KeyFlowDescription:
			m.FlowDescription = append(m.FlowDescription, d.AVP.Data)
		case avp.KeyFlowStatus:
			if d.Once(18) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				if !avp.FlowStatus(v).Valid() {
					d.BadValue(v)
				}
				m.FlowStatus = diameter.Some(avp.FlowStatus(v))
			}
		case avp.KeyQoSInformation:
			if d.Once(19) {
				m.QoSInformation.Present = true
				m.QoSInformation.Value.DecodeAVP(d)
			}
		case avp.KeyPolicyRuleReport:
			m.PolicyRuleReport = slices.Grow(m.PolicyRuleReport, 1)[:len(m.PolicyRuleReport)+1]
			m.PolicyRuleReport[len(m.PolicyRuleReport)-1].DecodeAVP(d)
		case avp.KeyEventTrigger:
			v, err := d.AVP.Uint32()
			d.Check(err)
			m.EventTrigger = append(m.EventTrigger, avp.EventTrigger(v))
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
	d.Require(5, avp.KeyServiceContextID)
	d.Require(6, avp.KeyCCRequestType)
	d.Require(7, avp.KeyCCRequestNumber)
	return d.Err()
}

// CCA is the answer of command 272.
type CCA struct {
	SessionID          string
	AuthApplicationID  uint32
	OriginHost         string
	OriginRealm        string
	ResultCode         diameter.Optional[uint32]
	ExperimentalResult diameter.Optional[avp.ExperimentalResult]
	CCRequestType      avp.CCRequestType
	CCRequestNumber    uint32
	LogicalAccessID    diameter.Optional[string]
	ToSTrafficClass    diameter.Optional[string]
	OriginStateID      diameter.Optional[uint32]
	EventTrigger       []avp.EventTrigger
	PolicyRuleRemove   []avp.PolicyRuleRemove
	PolicyRuleInstall  []avp.PolicyRuleInstall
	ErrorMessage       diameter.Optional[string]
	FailedAVP          []diameter.Group
	ProxyInfo          []avp.ProxyInfo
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
	if m.LogicalAccessID.Present {
		e.Octets(avp.KeyLogicalAccessID, 0, m.LogicalAccessID.Value)
	}
	if m.ToSTrafficClass.Present {
		e.Octets(avp.KeyToSTrafficClass, diameter.FlagMandatory, m.ToSTrafficClass.Value)
	}
	if m.OriginStateID.Present {
		e.Uint32(avp.KeyOriginStateID, diameter.FlagMandatory, m.OriginStateID.Value)
	}
	for i := range m.EventTrigger {
		e.Uint32(avp.KeyEventTrigger, diameter.FlagMandatory, uint32(m.EventTrigger[i]))
	}
	for i := range m.PolicyRuleRemove {
		m.PolicyRuleRemove[i].EncodeAVP(e)
	}
	for i := range m.PolicyRuleInstall {
		m.PolicyRuleInstall[i].EncodeAVP(e)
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
	*m = CCA{EventTrigger: m.EventTrigger[:0], PolicyRuleRemove: m.PolicyRuleRemove[:0], PolicyRuleInstall: m.PolicyRuleInstall[:0], FailedAVP: m.FailedAVP[:0], ProxyInfo: m.ProxyInfo[:0], Extra: m.Extra[:0]}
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
		case avp.KeyLogicalAccessID:
			if d.Once(8) {
				m.LogicalAccessID = diameter.Some(d.AVP.Data)
			}
		case avp.KeyToSTrafficClass:
			if d.Once(9) {
				m.ToSTrafficClass = diameter.Some(d.AVP.Data)
			}
		case avp.KeyOriginStateID:
			if d.Once(10) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.OriginStateID = diameter.Some(v)
			}
		case avp.KeyEventTrigger:
			v, err := d.AVP.Uint32()
			d.Check(err)
			m.EventTrigger = append(m.EventTrigger, avp.EventTrigger(v))
		case avp.KeyPolicyRuleRemove:
			m.PolicyRuleRemove = slices.Grow(m.PolicyRuleRemove, 1)[:len(m.PolicyRuleRemove)+1]
			m.PolicyRuleRemove[len(m.PolicyRuleRemove)-1].DecodeAVP(d)
		case avp.KeyPolicyRuleInstall:
			m.PolicyRuleInstall = slices.Grow(m.PolicyRuleInstall, 1)[:len(m.PolicyRuleInstall)+1]
			m.PolicyRuleInstall[len(m.PolicyRuleInstall)-1].DecodeAVP(d)
		case avp.KeyErrorMessage:
			if d.Once(14) {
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

// CommandPI is the command code of PIR and its answer.
const CommandPI diameter.Command = 315

// PIR is the request of command 315.
type PIR struct {
	SessionID         string
	AuthApplicationID uint32
	OriginHost        string
	OriginRealm       string
	DestinationRealm  string
	DestinationHost   string
	PIRequestType     avp.PIRequestType
	PIRequestNumber   uint32
	OriginStateID     diameter.Optional[uint32]
	AuthSessionState  diameter.Optional[avp.AuthSessionState]
	EventTrigger      []avp.EventTrigger
	PolicyRuleRemove  []avp.PolicyRuleRemove
	PolicyRuleInstall []avp.PolicyRuleInstall
	UserName          diameter.Optional[string]
	LogicalAccessID   diameter.Optional[string]
	FramedIPAddress   diameter.Optional[netip.Addr]
	FramedIPv6Prefix  diameter.Optional[netip.Prefix]
	AddressRealm      diameter.Optional[string]
	ToSTrafficClass   diameter.Optional[string]
	ProxyInfo         []avp.ProxyInfo
	RouteRecord       []string
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// Header gives the command, application and flags.
func (*PIR) Header() diameter.Header {
	return diameter.Header{Flags: diameter.FlagRequest | diameter.FlagProxiable, Command: CommandPI, Application: Application}
}

// EncodeAVPs appends the AVPs in the grammar's order.
func (m *PIR) EncodeAVPs(e *diameter.Encoder) {
	e.Octets(avp.KeySessionID, diameter.FlagMandatory, m.SessionID)
	e.Uint32(avp.KeyAuthApplicationID, diameter.FlagMandatory, m.AuthApplicationID)
	e.Octets(avp.KeyOriginHost, diameter.FlagMandatory, m.OriginHost)
	e.Octets(avp.KeyOriginRealm, diameter.FlagMandatory, m.OriginRealm)
	e.Octets(avp.KeyDestinationRealm, diameter.FlagMandatory, m.DestinationRealm)
	e.Octets(avp.KeyDestinationHost, diameter.FlagMandatory, m.DestinationHost)
	e.Uint32(avp.KeyPIRequestType, diameter.FlagMandatory, uint32(m.PIRequestType))
	e.Uint32(avp.KeyPIRequestNumber, diameter.FlagMandatory, m.PIRequestNumber)
	if m.OriginStateID.Present {
		e.Uint32(avp.KeyOriginStateID, diameter.FlagMandatory, m.OriginStateID.Value)
	}
	if m.AuthSessionState.Present {
		e.Uint32(avp.KeyAuthSessionState, diameter.FlagMandatory, uint32(m.AuthSessionState.Value))
	}
	for i := range m.EventTrigger {
		e.Uint32(avp.KeyEventTrigger, diameter.FlagMandatory, uint32(m.EventTrigger[i]))
	}
	for i := range m.PolicyRuleRemove {
		m.PolicyRuleRemove[i].EncodeAVP(e)
	}
	for i := range m.PolicyRuleInstall {
		m.PolicyRuleInstall[i].EncodeAVP(e)
	}
	if m.UserName.Present {
		e.Octets(avp.KeyUserName, diameter.FlagMandatory, m.UserName.Value)
	}
	if m.LogicalAccessID.Present {
		e.Octets(avp.KeyLogicalAccessID, 0, m.LogicalAccessID.Value)
	}
	if m.FramedIPAddress.Present {
		e.BareAddress(avp.KeyFramedIPAddress, diameter.FlagMandatory, m.FramedIPAddress.Value)
	}
	if m.FramedIPv6Prefix.Present {
		e.IPv6Prefix(avp.KeyFramedIPv6Prefix, diameter.FlagMandatory, m.FramedIPv6Prefix.Value)
	}
	if m.AddressRealm.Present {
		e.Octets(avp.KeyAddressRealm, diameter.FlagMandatory, m.AddressRealm.Value)
	}
	if m.ToSTrafficClass.Present {
		e.Octets(avp.KeyToSTrafficClass, diameter.FlagMandatory, m.ToSTrafficClass.Value)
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
func (m *PIR) Decode(message diameter.Message, dict *diameter.Dictionary) error {
	*m = PIR{EventTrigger: m.EventTrigger[:0], PolicyRuleRemove: m.PolicyRuleRemove[:0], PolicyRuleInstall: m.PolicyRuleInstall[:0], ProxyInfo: m.ProxyInfo[:0], RouteRecord: m.RouteRecord[:0], Extra: m.Extra[:0]}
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
		case avp.KeyPIRequestType:
			if d.Once(6) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				if !avp.PIRequestType(v).Valid() {
					d.BadValue(v)
				}
				m.PIRequestType = avp.PIRequestType(v)
			}
		case avp.KeyPIRequestNumber:
			if d.Once(7) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.PIRequestNumber = v
			}
		case avp.KeyOriginStateID:
			if d.Once(8) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.OriginStateID = diameter.Some(v)
			}
		case avp.KeyAuthSessionState:
			if d.Once(9) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				if !avp.AuthSessionState(v).Valid() {
					d.BadValue(v)
				}
				m.AuthSessionState = diameter.Some(avp.AuthSessionState(v))
			}
		case avp.KeyEventTrigger:
			v, err := d.AVP.Uint32()
			d.Check(err)
			m.EventTrigger = append(m.EventTrigger, avp.EventTrigger(v))
		case avp.KeyPolicyRuleRemove:
			m.PolicyRuleRemove = slices.Grow(m.PolicyRuleRemove, 1)[:len(m.PolicyRuleRemove)+1]
			m.PolicyRuleRemove[len(m.PolicyRuleRemove)-1].DecodeAVP(d)
		case avp.KeyPolicyRuleInstall:
			m.PolicyRuleInstall = slices.Grow(m.PolicyRuleInstall, 1)[:len(m.PolicyRuleInstall)+1]
			m.PolicyRuleInstall[len(m.PolicyRuleInstall)-1].DecodeAVP(d)
		case avp.KeyUserName:
			if d.Once(13) {
				v, err := d.AVP.Text()
				d.Check(err)
				m.UserName = diameter.Some(v)
			}
		case avp.KeyLogicalAccessID:
			if d.Once(14) {
				m.LogicalAccessID = diameter.Some(d.AVP.Data)
			}
		case avp.KeyFramedIPAddress:
			if d.Once(15) {
				v, err := d.AVP.BareAddress()
				d.Check(err)
				m.FramedIPAddress = diameter.Some(v)
			}
		case avp.KeyFramedIPv6Prefix:
			if d.Once(16) {
				v, err := d.AVP.IPv6Prefix()
				d.Check(err)
				m.FramedIPv6Prefix = diameter.Some(v)
			}
		case avp.KeyAddressRealm:
			if d.Once(17) {
				m.AddressRealm = diameter.Some(d.AVP.Data)
			}
		case avp.KeyToSTrafficClass:
			if d.Once(18) {
				m.ToSTrafficClass = diameter.Some(d.AVP.Data)
			}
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
	d.Require(6, avp.KeyPIRequestType)
	d.Require(7, avp.KeyPIRequestNumber)
	return d.Err()
}

// PIA is the answer of command 315.
type PIA struct {
	SessionID            string
	OriginHost           string
	OriginRealm          string
	PIRequestType        avp.PIRequestType
	PIRequestNumber      uint32
	ResultCode           diameter.Optional[uint32]
	ExperimentalResult   diameter.Optional[avp.ExperimentalResult]
	PolicyRuleReport     []avp.PolicyRuleReport
	OriginStateID        diameter.Optional[uint32]
	PolicyRuleName       []string
	PolicyRuleBaseName   []string
	PolicyRuleDefinition []avp.PolicyRuleDefinition
	ErrorMessage         diameter.Optional[string]
	FailedAVP            []diameter.Group
	ProxyInfo            []avp.ProxyInfo
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// Header gives the command, application and flags.
func (*PIA) Header() diameter.Header {
	return diameter.Header{Flags: diameter.FlagProxiable, Command: CommandPI, Application: Application}
}

// EncodeAVPs appends the AVPs in the grammar's order.
func (m *PIA) EncodeAVPs(e *diameter.Encoder) {
	e.Octets(avp.KeySessionID, diameter.FlagMandatory, m.SessionID)
	e.Octets(avp.KeyOriginHost, diameter.FlagMandatory, m.OriginHost)
	e.Octets(avp.KeyOriginRealm, diameter.FlagMandatory, m.OriginRealm)
	e.Uint32(avp.KeyPIRequestType, diameter.FlagMandatory, uint32(m.PIRequestType))
	e.Uint32(avp.KeyPIRequestNumber, diameter.FlagMandatory, m.PIRequestNumber)
	if m.ResultCode.Present {
		e.Uint32(avp.KeyResultCode, diameter.FlagMandatory, m.ResultCode.Value)
	}
	if m.ExperimentalResult.Present {
		m.ExperimentalResult.Value.EncodeAVP(e)
	}
	for i := range m.PolicyRuleReport {
		m.PolicyRuleReport[i].EncodeAVP(e)
	}
	if m.OriginStateID.Present {
		e.Uint32(avp.KeyOriginStateID, diameter.FlagMandatory, m.OriginStateID.Value)
	}
	for i := range m.PolicyRuleName {
		e.Octets(avp.KeyPolicyRuleName, diameter.FlagMandatory, m.PolicyRuleName[i])
	}
	for i := range m.PolicyRuleBaseName {
		e.Octets(avp.KeyPolicyRuleBaseName, diameter.FlagMandatory, m.PolicyRuleBaseName[i])
	}
	for i := range m.PolicyRuleDefinition {
		m.PolicyRuleDefinition[i].EncodeAVP(e)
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
func (m *PIA) Decode(message diameter.Message, dict *diameter.Dictionary) error {
	*m = PIA{PolicyRuleReport: m.PolicyRuleReport[:0], PolicyRuleName: m.PolicyRuleName[:0], PolicyRuleBaseName: m.PolicyRuleBaseName[:0], PolicyRuleDefinition: m.PolicyRuleDefinition[:0], FailedAVP: m.FailedAVP[:0], ProxyInfo: m.ProxyInfo[:0], Extra: m.Extra[:0]}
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
		case avp.KeyPIRequestType:
			if d.Once(3) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				if !avp.PIRequestType(v).Valid() {
					d.BadValue(v)
				}
				m.PIRequestType = avp.PIRequestType(v)
			}
		case avp.KeyPIRequestNumber:
			if d.Once(4) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.PIRequestNumber = v
			}
		case avp.KeyResultCode:
			if d.Once(5) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.ResultCode = diameter.Some(v)
			}
		case avp.KeyExperimentalResult:
			if d.Once(6) {
				m.ExperimentalResult.Present = true
				m.ExperimentalResult.Value.DecodeAVP(d)
			}
		case avp.KeyPolicyRuleReport:
			m.PolicyRuleReport = slices.Grow(m.PolicyRuleReport, 1)[:len(m.PolicyRuleReport)+1]
			m.PolicyRuleReport[len(m.PolicyRuleReport)-1].DecodeAVP(d)
		case avp.KeyOriginStateID:
			if d.Once(8) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.OriginStateID = diameter.Some(v)
			}
		case avp.KeyPolicyRuleName:
			m.PolicyRuleName = append(m.PolicyRuleName, d.AVP.Data)
		case avp.KeyPolicyRuleBaseName:
			v, err := d.AVP.Text()
			d.Check(err)
			m.PolicyRuleBaseName = append(m.PolicyRuleBaseName, v)
		case avp.KeyPolicyRuleDefinition:
			m.PolicyRuleDefinition = slices.Grow(m.PolicyRuleDefinition, 1)[:len(m.PolicyRuleDefinition)+1]
			m.PolicyRuleDefinition[len(m.PolicyRuleDefinition)-1].DecodeAVP(d)
		case avp.KeyErrorMessage:
			if d.Once(12) {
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
	d.Require(3, avp.KeyPIRequestType)
	d.Require(4, avp.KeyPIRequestNumber)
	return d.Err()
}
