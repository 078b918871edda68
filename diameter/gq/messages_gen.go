// Code generated from the grammar files in diameter/dict. DO NOT EDIT.

package gq

import (
	"slices"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
)

// Application is the id of the application.
const Application diameter.ApplicationID = 16777222

// CommandRA is the command code of RAR and its answer.
const CommandRA diameter.Command = 258

// RAR is the request of command 258.
type RAR struct {
	SessionID             string
	OriginHost            string
	OriginRealm           string
	DestinationRealm      string
	DestinationHost       string
	AuthApplicationID     uint32
	SpecificAction        []avp.SpecificAction
	FlowDescription       []string
	GloballyUniqueAddress diameter.Optional[avp.GloballyUniqueAddress]
	LogicalAccessID       diameter.Optional[string]
	Flows                 []avp.Flows
	AbortCause            diameter.Optional[avp.AbortCause]
	OriginStateID         diameter.Optional[uint32]
	ProxyInfo             []avp.ProxyInfo
	RouteRecord           []string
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
	e.Octets(avp.KeyOriginHost, diameter.FlagMandatory, m.OriginHost)
	e.Octets(avp.KeyOriginRealm, diameter.FlagMandatory, m.OriginRealm)
	e.Octets(avp.KeyDestinationRealm, diameter.FlagMandatory, m.DestinationRealm)
	e.Octets(avp.KeyDestinationHost, diameter.FlagMandatory, m.DestinationHost)
	e.Uint32(avp.KeyAuthApplicationID, diameter.FlagMandatory, m.AuthApplicationID)
	for i := range m.SpecificAction {
		e.Uint32(avp.KeySpecificAction, diameter.FlagMandatory, uint32(m.SpecificAction[i]))
	}
	for i := range m.FlowDescription {
		e.Octets(avp.KeyFlowDescription, diameter.FlagMandatory, m.FlowDescription[i])
	}
	if m.GloballyUniqueAddress.Present {
		m.GloballyUniqueAddress.Value.EncodeAVP(e)
	}
	if m.LogicalAccessID.Present {
		e.Octets(avp.KeyLogicalAccessID, 0, m.LogicalAccessID.Value)
	}
	for i := range m.Flows {
		m.Flows[i].EncodeAVP(e)
	}
	if m.AbortCause.Present {
		e.Uint32(avp.KeyAbortCause, diameter.FlagMandatory, uint32(m.AbortCause.Value))
	}
	if m.OriginStateID.Present {
		e.Uint32(avp.KeyOriginStateID, diameter.FlagMandatory, m.OriginStateID.Value)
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
	*m = RAR{SpecificAction: m.SpecificAction[:0], FlowDescription: m.FlowDescription[:0], Flows: m.Flows[:0], ProxyInfo: m.ProxyInfo[:0], RouteRecord: m.RouteRecord[:0], Extra: m.Extra[:0]}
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
		case avp.KeyDestinationRealm:
			if d.Once(3) {
				v, err := d.AVP.Identity()
				d.Check(err)
				m.DestinationRealm = v
			}
		case avp.KeyDestinationHost:
			if d.Once(4) {
				v, err := d.AVP.Identity()
				d.Check(err)
				m.DestinationHost = v
			}
		case avp.KeyAuthApplicationID:
			if d.Once(5) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.AuthApplicationID = v
			}
		case avp.KeySpecificAction:
			d.Saw(6)
			v, err := d.AVP.Uint32()
			d.Check(err)
			m.SpecificAction = append(m.SpecificAction, avp.SpecificAction(v))
		case avp.KeyFlowDescription:
			m.FlowDescription = append(m.FlowDescription, d.AVP.Data)
		case avp.KeyGloballyUniqueAddress:
			if d.Once(8) {
				m.GloballyUniqueAddress.Present = true
				m.GloballyUniqueAddress.Value.DecodeAVP(d)
			}
		case avp.KeyLogicalAccessID:
			if d.Once(9) {
				m.LogicalAccessID = diameter.Some(d.AVP.Data)
			}
		case avp.KeyFlows:
			m.Flows = slices.Grow(m.Flows, 1)[:len(m.Flows)+1]
			m.Flows[len(m.Flows)-1].DecodeAVP(d)
		case avp.KeyAbortCause:
			if d.Once(11) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.AbortCause = diameter.Some(avp.AbortCause(v))
			}
		case avp.KeyOriginStateID:
			if d.Once(12) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.OriginStateID = diameter.Some(v)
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
	d.Require(1, avp.KeyOriginHost)
	d.Require(2, avp.KeyOriginRealm)
	d.Require(3, avp.KeyDestinationRealm)
	d.Require(4, avp.KeyDestinationHost)
	d.Require(5, avp.KeyAuthApplicationID)
	d.Require(6, avp.KeySpecificAction)
	return d.Err()
}

// RAA is the answer of command 258.
type RAA struct {
	SessionID                 string
	OriginHost                string
	OriginRealm               string
	ResultCode                diameter.Optional[uint32]
	ExperimentalResult        diameter.Optional[avp.ExperimentalResult]
	MediaComponentDescription []avp.MediaComponentDescription
	FlowGrouping              []avp.FlowGrouping
	OriginStateID             diameter.Optional[uint32]
	ErrorMessage              diameter.Optional[string]
	ErrorReportingHost        diameter.Optional[string]
	FailedAVP                 []diameter.Group
	ProxyInfo                 []avp.ProxyInfo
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
	for i := range m.MediaComponentDescription {
		m.MediaComponentDescription[i].EncodeAVP(e)
	}
	for i := range m.FlowGrouping {
		m.FlowGrouping[i].EncodeAVP(e)
	}
	if m.OriginStateID.Present {
		e.Uint32(avp.KeyOriginStateID, diameter.FlagMandatory, m.OriginStateID.Value)
	}
	if m.ErrorMessage.Present {
		e.Octets(avp.KeyErrorMessage, 0, m.ErrorMessage.Value)
	}
	if m.ErrorReportingHost.Present {
		e.Octets(avp.KeyErrorReportingHost, 0, m.ErrorReportingHost.Value)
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
	*m = RAA{MediaComponentDescription: m.MediaComponentDescription[:0], FlowGrouping: m.FlowGrouping[:0], FailedAVP: m.FailedAVP[:0], ProxyInfo: m.ProxyInfo[:0], Extra: m.Extra[:0]}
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
		case avp.KeyMediaComponentDescription:
			m.MediaComponentDescription = slices.Grow(m.MediaComponentDescription, 1)[:len(m.MediaComponentDescription)+1]
			m.MediaComponentDescription[len(m.MediaComponentDescription)-1].DecodeAVP(d)
		case avp.KeyFlowGrouping:
			m.FlowGrouping = slices.Grow(m.FlowGrouping, 1)[:len(m.FlowGrouping)+1]
			m.FlowGrouping[len(m.FlowGrouping)-1].DecodeAVP(d)
		case avp.KeyOriginStateID:
			if d.Once(7) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.OriginStateID = diameter.Some(v)
			}
		case avp.KeyErrorMessage:
			if d.Once(8) {
				v, err := d.AVP.Text()
				d.Check(err)
				m.ErrorMessage = diameter.Some(v)
			}
		case avp.KeyErrorReportingHost:
			if d.Once(9) {
				v, err := d.AVP.Identity()
				d.Check(err)
				m.ErrorReportingHost = diameter.Some(v)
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

// CommandAA is the command code of AAR and its answer.
const CommandAA diameter.Command = 265

// AAR is the request of command 265.
type AAR struct {
	SessionID                 string
	AuthApplicationID         uint32
	OriginHost                string
	OriginRealm               string
	DestinationRealm          string
	DestinationHost           diameter.Optional[string]
	AFApplicationIdentifier   diameter.Optional[string]
	MediaComponentDescription []avp.MediaComponentDescription
	FlowGrouping              []avp.FlowGrouping
	AFChargingIdentifier      diameter.Optional[string]
	SIPForkingIndication      diameter.Optional[avp.SIPForkingIndication]
	SpecificAction            []avp.SpecificAction
	UserName                  diameter.Optional[string]
	BindingInformation        diameter.Optional[avp.BindingInformation]
	LatchingIndication        diameter.Optional[avp.LatchingIndication]
	ReservationPriority       diameter.Optional[avp.ReservationPriority]
	GloballyUniqueAddress     diameter.Optional[avp.GloballyUniqueAddress]
	ServiceClass              diameter.Optional[string]
	AuthorizationLifetime     diameter.Optional[uint32]
	OverbookingIndicator      diameter.Optional[avp.OverbookingIndicator]
	AuthorizationPackageID    []string
	OriginStateID             diameter.Optional[uint32]
	ProxyInfo                 []avp.ProxyInfo
	RouteRecord               []string
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// Header gives the command, application and flags.
func (*AAR) Header() diameter.Header {
	return diameter.Header{Flags: diameter.FlagRequest | diameter.FlagProxiable, Command: CommandAA, Application: Application}
}

// EncodeAVPs appends the AVPs in the grammar's order.
func (m *AAR) EncodeAVPs(e *diameter.Encoder) {
	e.Octets(avp.KeySessionID, diameter.FlagMandatory, m.SessionID)
	e.Uint32(avp.KeyAuthApplicationID, diameter.FlagMandatory, m.AuthApplicationID)
	e.Octets(avp.KeyOriginHost, diameter.FlagMandatory, m.OriginHost)
	e.Octets(avp.KeyOriginRealm, diameter.FlagMandatory, m.OriginRealm)
	e.Octets(avp.KeyDestinationRealm, diameter.FlagMandatory, m.DestinationRealm)
	if m.DestinationHost.Present {
		e.Octets(avp.KeyDestinationHost, diameter.FlagMandatory, m.DestinationHost.Value)
	}
	if m.AFApplicationIdentifier.Present {
		e.Octets(avp.KeyAFApplicationIdentifier, diameter.FlagMandatory, m.AFApplicationIdentifier.Value)
	}
	for i := range m.MediaComponentDescription {
		m.MediaComponentDescription[i].EncodeAVP(e)
	}
	for i := range m.FlowGrouping {
		m.FlowGrouping[i].EncodeAVP(e)
	}
	if m.AFChargingIdentifier.Present {
		e.Octets(avp.KeyAFChargingIdentifier, diameter.FlagMandatory, m.AFChargingIdentifier.Value)
	}
	if m.SIPForkingIndication.Present {
		e.Uint32(avp.KeySIPForkingIndication, diameter.FlagMandatory, uint32(m.SIPForkingIndication.Value))
	}
	for i := range m.SpecificAction {
		e.Uint32(avp.KeySpecificAction, diameter.FlagMandatory, uint32(m.SpecificAction[i]))
	}
	if m.UserName.Present {
		e.Octets(avp.KeyUserName, diameter.FlagMandatory, m.UserName.Value)
	}
	if m.BindingInformation.Present {
		m.BindingInformation.Value.EncodeAVP(e)
	}
	if m.LatchingIndication.Present {
		e.Uint32(avp.KeyLatchingIndication, 0, uint32(m.LatchingIndication.Value))
	}
	if m.ReservationPriority.Present {
		e.Uint32(avp.KeyReservationPriority, 0, uint32(m.ReservationPriority.Value))
	}
	if m.GloballyUniqueAddress.Present {
		m.GloballyUniqueAddress.Value.EncodeAVP(e)
	}
	if m.ServiceClass.Present {
		e.Octets(avp.KeyServiceClass, 0, m.ServiceClass.Value)
	}
	if m.AuthorizationLifetime.Present {
		e.Uint32(avp.KeyAuthorizationLifetime, diameter.FlagMandatory, m.AuthorizationLifetime.Value)
	}
	if m.OverbookingIndicator.Present {
		e.Uint32(avp.KeyOverbookingIndicator, 0, uint32(m.OverbookingIndicator.Value))
	}
	for i := range m.AuthorizationPackageID {
		e.Octets(avp.KeyAuthorizationPackageID, 0, m.AuthorizationPackageID[i])
	}
	if m.OriginStateID.Present {
		e.Uint32(avp.KeyOriginStateID, diameter.FlagMandatory, m.OriginStateID.Value)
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
func (m *AAR) Decode(message diameter.Message, dict *diameter.Dictionary) error {
	*m = AAR{MediaComponentDescription: m.MediaComponentDescription[:0], FlowGrouping: m.FlowGrouping[:0], SpecificAction: m.SpecificAction[:0], AuthorizationPackageID: m.AuthorizationPackageID[:0], ProxyInfo: m.ProxyInfo[:0], RouteRecord: m.RouteRecord[:0], Extra: m.Extra[:0]}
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
				m.DestinationHost = diameter.Some(v)
			}
		case avp.KeyAFApplicationIdentifier:
			if d.Once(6) {
				m.AFApplicationIdentifier = diameter.Some(d.AVP.Data)
			}
		case avp.KeyMediaComponentDescription:
			m.MediaComponentDescription = slices.Grow(m.MediaComponentDescription, 1)[:len(m.MediaComponentDescription)+1]
			m.MediaComponentDescription[len(m.MediaComponentDescription)-1].DecodeAVP(d)
		case avp.KeyFlowGrouping:
			m.FlowGrouping = slices.Grow(m.FlowGrouping, 1)[:len(m.FlowGrouping)+1]
			m.FlowGrouping[len(m.FlowGrouping)-1].DecodeAVP(d)
		case avp.KeyAFChargingIdentifier:
			if d.Once(9) {
				m.AFChargingIdentifier = diameter.Some(d.AVP.Data)
			}
		case avp.KeySIPForkingIndication:
			if d.Once(10) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				if !avp.SIPForkingIndication(v).Valid() {
					d.BadValue(v)
				}
				m.SIPForkingIndication = diameter.Some(avp.SIPForkingIndication(v))
			}
		case avp.KeySpecificAction:
			v, err := d.AVP.Uint32()
			d.Check(err)
			m.SpecificAction = append(m.SpecificAction, avp.SpecificAction(v))
		case avp.KeyUserName:
			if d.Once(12) {
				v, err := d.AVP.Text()
				d.Check(err)
				m.UserName = diameter.Some(v)
			}
		case avp.KeyBindingInformation:
			if d.Once(13) {
				m.BindingInformation.Present = true
				m.BindingInformation.Value.DecodeAVP(d)
			}
		case avp.KeyLatchingIndication:
			if d.Once(14) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				if !avp.LatchingIndication(v).Valid() {
					d.BadValue(v)
				}
				m.LatchingIndication = diameter.Some(avp.LatchingIndication(v))
			}
		case avp.KeyReservationPriority:
			if d.Once(15) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				if !avp.ReservationPriority(v).Valid() {
					d.BadValue(v)
				}
				m.ReservationPriority = diameter.Some(avp.ReservationPriority(v))
			}
		case avp.KeyGloballyUniqueAddress:
			if d.Once(16) {
				m.GloballyUniqueAddress.Present = true
				m.GloballyUniqueAddress.Value.DecodeAVP(d)
			}
		case avp.KeyServiceClass:
			if d.Once(17) {
				v, err := d.AVP.Text()
				d.Check(err)
				m.ServiceClass = diameter.Some(v)
			}
		case avp.KeyAuthorizationLifetime:
			if d.Once(18) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.AuthorizationLifetime = diameter.Some(v)
			}
		case avp.KeyOverbookingIndicator:
			if d.Once(19) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				if !avp.OverbookingIndicator(v).Valid() {
					d.BadValue(v)
				}
				m.OverbookingIndicator = diameter.Some(avp.OverbookingIndicator(v))
			}
		case avp.KeyAuthorizationPackageID:
			v, err := d.AVP.Text()
			d.Check(err)
			m.AuthorizationPackageID = append(m.AuthorizationPackageID, v)
		case avp.KeyOriginStateID:
			if d.Once(21) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.OriginStateID = diameter.Some(v)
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
	return d.Err()
}

// AAA is the answer of command 265.
type AAA struct {
	SessionID             string
	AuthApplicationID     uint32
	OriginHost            string
	OriginRealm           string
	ResultCode            diameter.Optional[uint32]
	ExperimentalResult    diameter.Optional[avp.ExperimentalResult]
	BindingInformation    diameter.Optional[avp.BindingInformation]
	ReservationPriority   diameter.Optional[avp.ReservationPriority]
	ErrorMessage          diameter.Optional[string]
	ErrorReportingHost    diameter.Optional[string]
	AuthorizationLifetime diameter.Optional[uint32]
	AuthGracePeriod       diameter.Optional[uint32]
	SessionBundleID       []uint32
	FailedAVP             []diameter.Group
	ProxyInfo             []avp.ProxyInfo
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// Header gives the command, application and flags.
func (*AAA) Header() diameter.Header {
	return diameter.Header{Flags: diameter.FlagProxiable, Command: CommandAA, Application: Application}
}

// EncodeAVPs appends the AVPs in the grammar's order.
func (m *AAA) EncodeAVPs(e *diameter.Encoder) {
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
	if m.BindingInformation.Present {
		m.BindingInformation.Value.EncodeAVP(e)
	}
	if m.ReservationPriority.Present {
		e.Uint32(avp.KeyReservationPriority, 0, uint32(m.ReservationPriority.Value))
	}
	if m.ErrorMessage.Present {
		e.Octets(avp.KeyErrorMessage, 0, m.ErrorMessage.Value)
	}
	if m.ErrorReportingHost.Present {
		e.Octets(avp.KeyErrorReportingHost, 0, m.ErrorReportingHost.Value)
	}
	if m.AuthorizationLifetime.Present {
		e.Uint32(avp.KeyAuthorizationLifetime, diameter.FlagMandatory, m.AuthorizationLifetime.Value)
	}
	if m.AuthGracePeriod.Present {
		e.Uint32(avp.KeyAuthGracePeriod, diameter.FlagMandatory, m.AuthGracePeriod.Value)
	}
	for i := range m.SessionBundleID {
		e.Uint32(avp.KeySessionBundleID, diameter.FlagMandatory, m.SessionBundleID[i])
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
func (m *AAA) Decode(message diameter.Message, dict *diameter.Dictionary) error {
	*m = AAA{SessionBundleID: m.SessionBundleID[:0], FailedAVP: m.FailedAVP[:0], ProxyInfo: m.ProxyInfo[:0], Extra: m.Extra[:0]}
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
		case avp.KeyBindingInformation:
			if d.Once(6) {
				m.BindingInformation.Present = true
				m.BindingInformation.Value.DecodeAVP(d)
			}
		case avp.KeyReservationPriority:
			if d.Once(7) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				if !avp.ReservationPriority(v).Valid() {
					d.BadValue(v)
				}
				m.ReservationPriority = diameter.Some(avp.ReservationPriority(v))
			}
		case avp.KeyErrorMessage:
			if d.Once(8) {
				v, err := d.AVP.Text()
				d.Check(err)
				m.ErrorMessage = diameter.Some(v)
			}
		case avp.KeyErrorReportingHost:
			if d.Once(9) {
				v, err := d.AVP.Identity()
				d.Check(err)
				m.ErrorReportingHost = diameter.Some(v)
			}
		case avp.KeyAuthorizationLifetime:
			if d.Once(10) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.AuthorizationLifetime = diameter.Some(v)
			}
		case avp.KeyAuthGracePeriod:
			if d.Once(11) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.AuthGracePeriod = diameter.Some(v)
			}
		case avp.KeySessionBundleID:
			v, err := d.AVP.Uint32()
			d.Check(err)
			m.SessionBundleID = append(m.SessionBundleID, v)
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
	return d.Err()
}

// CommandAS is the command code of ASR and its answer.
const CommandAS diameter.Command = 274

// ASR is the request of command 274.
type ASR struct {
	SessionID         string
	OriginHost        string
	OriginRealm       string
	DestinationRealm  string
	DestinationHost   string
	AuthApplicationID uint32
	AbortCause        avp.AbortCause
	SessionBundleID   []uint32
	OriginStateID     diameter.Optional[uint32]
	ProxyInfo         []avp.ProxyInfo
	RouteRecord       []string
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// Header gives the command, application and flags.
func (*ASR) Header() diameter.Header {
	return diameter.Header{Flags: diameter.FlagRequest | diameter.FlagProxiable, Command: CommandAS, Application: Application}
}

// EncodeAVPs appends the AVPs in the grammar's order.
func (m *ASR) EncodeAVPs(e *diameter.Encoder) {
	e.Octets(avp.KeySessionID, diameter.FlagMandatory, m.SessionID)
	e.Octets(avp.KeyOriginHost, diameter.FlagMandatory, m.OriginHost)
	e.Octets(avp.KeyOriginRealm, diameter.FlagMandatory, m.OriginRealm)
	e.Octets(avp.KeyDestinationRealm, diameter.FlagMandatory, m.DestinationRealm)
	e.Octets(avp.KeyDestinationHost, diameter.FlagMandatory, m.DestinationHost)
	e.Uint32(avp.KeyAuthApplicationID, diameter.FlagMandatory, m.AuthApplicationID)
	e.Uint32(avp.KeyAbortCause, diameter.FlagMandatory, uint32(m.AbortCause))
	for i := range m.SessionBundleID {
		e.Uint32(avp.KeySessionBundleID, diameter.FlagMandatory, m.SessionBundleID[i])
	}
	if m.OriginStateID.Present {
		e.Uint32(avp.KeyOriginStateID, diameter.FlagMandatory, m.OriginStateID.Value)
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
func (m *ASR) Decode(message diameter.Message, dict *diameter.Dictionary) error {
	*m = ASR{SessionBundleID: m.SessionBundleID[:0], ProxyInfo: m.ProxyInfo[:0], RouteRecord: m.RouteRecord[:0], Extra: m.Extra[:0]}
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
		case avp.KeyDestinationRealm:
			if d.Once(3) {
				v, err := d.AVP.Identity()
				d.Check(err)
				m.DestinationRealm = v
			}
		case avp.KeyDestinationHost:
			if d.Once(4) {
				v, err := d.AVP.Identity()
				d.Check(err)
				m.DestinationHost = v
			}
		case avp.KeyAuthApplicationID:
			if d.Once(5) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.AuthApplicationID = v
			}
		case avp.KeyAbortCause:
			if d.Once(6) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.AbortCause = avp.AbortCause(v)
			}
		case avp.KeySessionBundleID:
			v, err := d.AVP.Uint32()
			d.Check(err)
			m.SessionBundleID = append(m.SessionBundleID, v)
		case avp.KeyOriginStateID:
			if d.Once(8) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.OriginStateID = diameter.Some(v)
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
	d.Require(1, avp.KeyOriginHost)
	d.Require(2, avp.KeyOriginRealm)
	d.Require(3, avp.KeyDestinationRealm)
	d.Require(4, avp.KeyDestinationHost)
	d.Require(5, avp.KeyAuthApplicationID)
	d.Require(6, avp.KeyAbortCause)
	return d.Err()
}

// ASA is the answer of command 274.
type ASA struct {
	SessionID            string
	OriginHost           string
	OriginRealm          string
	ResultCode           diameter.Optional[uint32]
	ExperimentalResult   diameter.Optional[avp.ExperimentalResult]
	OriginStateID        diameter.Optional[uint32]
	ErrorMessage         diameter.Optional[string]
	ErrorReportingHost   diameter.Optional[string]
	FailedAVP            []diameter.Group
	RedirectHost         []string
	RedirectHostUsage    diameter.Optional[avp.RedirectHostUsage]
	RedirectMaxCacheTime diameter.Optional[uint32]
	ProxyInfo            []avp.ProxyInfo
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// Header gives the command, application and flags.
func (*ASA) Header() diameter.Header {
	return diameter.Header{Flags: diameter.FlagProxiable, Command: CommandAS, Application: Application}
}

// EncodeAVPs appends the AVPs in the grammar's order.
func (m *ASA) EncodeAVPs(e *diameter.Encoder) {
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
	if m.ErrorMessage.Present {
		e.Octets(avp.KeyErrorMessage, 0, m.ErrorMessage.Value)
	}
	if m.ErrorReportingHost.Present {
		e.Octets(avp.KeyErrorReportingHost, 0, m.ErrorReportingHost.Value)
	}
	for i := range m.FailedAVP {
		e.Octets(avp.KeyFailedAVP, diameter.FlagMandatory, string(m.FailedAVP[i]))
	}
	for i := range m.RedirectHost {
		e.Octets(avp.KeyRedirectHost, diameter.FlagMandatory, m.RedirectHost[i])
	}
	if m.RedirectHostUsage.Present {
		e.Uint32(avp.KeyRedirectHostUsage, diameter.FlagMandatory, uint32(m.RedirectHostUsage.Value))
	}
	if m.RedirectMaxCacheTime.Present {
		e.Uint32(avp.KeyRedirectMaxCacheTime, diameter.FlagMandatory, m.RedirectMaxCacheTime.Value)
	}
	for i := range m.ProxyInfo {
		m.ProxyInfo[i].EncodeAVP(e)
	}
	e.AVPs(m.Extra)
}

// Decode replaces m with what the message holds, and uses the memory of its lists again.
// An error is a [*diameter.Error].
func (m *ASA) Decode(message diameter.Message, dict *diameter.Dictionary) error {
	*m = ASA{FailedAVP: m.FailedAVP[:0], RedirectHost: m.RedirectHost[:0], ProxyInfo: m.ProxyInfo[:0], Extra: m.Extra[:0]}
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
		case avp.KeyErrorMessage:
			if d.Once(6) {
				v, err := d.AVP.Text()
				d.Check(err)
				m.ErrorMessage = diameter.Some(v)
			}
		case avp.KeyErrorReportingHost:
			if d.Once(7) {
				v, err := d.AVP.Identity()
				d.Check(err)
				m.ErrorReportingHost = diameter.Some(v)
			}
		case avp.KeyFailedAVP:
			m.FailedAVP = append(m.FailedAVP, diameter.Group(d.AVP.Data))
		case avp.KeyRedirectHost:
			v, err := d.AVP.Text()
			d.Check(err)
			m.RedirectHost = append(m.RedirectHost, v)
		case avp.KeyRedirectHostUsage:
			if d.Once(10) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				if !avp.RedirectHostUsage(v).Valid() {
					d.BadValue(v)
				}
				m.RedirectHostUsage = diameter.Some(avp.RedirectHostUsage(v))
			}
		case avp.KeyRedirectMaxCacheTime:
			if d.Once(11) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.RedirectMaxCacheTime = diameter.Some(v)
			}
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

// CommandST is the command code of STR and its answer.
const CommandST diameter.Command = 275

// STR is the request of command 275.
type STR struct {
	SessionID         string
	OriginHost        string
	OriginRealm       string
	DestinationRealm  string
	AuthApplicationID uint32
	TerminationCause  avp.TerminationCause
	DestinationHost   diameter.Optional[string]
	Class             []string
	OriginStateID     diameter.Optional[uint32]
	ProxyInfo         []avp.ProxyInfo
	RouteRecord       []string
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// Header gives the command, application and flags.
func (*STR) Header() diameter.Header {
	return diameter.Header{Flags: diameter.FlagRequest | diameter.FlagProxiable, Command: CommandST, Application: Application}
}

// EncodeAVPs appends the AVPs in the grammar's order.
func (m *STR) EncodeAVPs(e *diameter.Encoder) {
	e.Octets(avp.KeySessionID, diameter.FlagMandatory, m.SessionID)
	e.Octets(avp.KeyOriginHost, diameter.FlagMandatory, m.OriginHost)
	e.Octets(avp.KeyOriginRealm, diameter.FlagMandatory, m.OriginRealm)
	e.Octets(avp.KeyDestinationRealm, diameter.FlagMandatory, m.DestinationRealm)
	e.Uint32(avp.KeyAuthApplicationID, diameter.FlagMandatory, m.AuthApplicationID)
	e.Uint32(avp.KeyTerminationCause, diameter.FlagMandatory, uint32(m.TerminationCause))
	if m.DestinationHost.Present {
		e.Octets(avp.KeyDestinationHost, diameter.FlagMandatory, m.DestinationHost.Value)
	}
	for i := range m.Class {
		e.Octets(avp.KeyClass, diameter.FlagMandatory, m.Class[i])
	}
	if m.OriginStateID.Present {
		e.Uint32(avp.KeyOriginStateID, diameter.FlagMandatory, m.OriginStateID.Value)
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
func (m *STR) Decode(message diameter.Message, dict *diameter.Dictionary) error {
	*m = STR{Class: m.Class[:0], ProxyInfo: m.ProxyInfo[:0], RouteRecord: m.RouteRecord[:0], Extra: m.Extra[:0]}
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
		case avp.KeyDestinationRealm:
			if d.Once(3) {
				v, err := d.AVP.Identity()
				d.Check(err)
				m.DestinationRealm = v
			}
		case avp.KeyAuthApplicationID:
			if d.Once(4) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.AuthApplicationID = v
			}
		case avp.KeyTerminationCause:
			if d.Once(5) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.TerminationCause = avp.TerminationCause(v)
			}
		case avp.KeyDestinationHost:
			if d.Once(6) {
				v, err := d.AVP.Identity()
				d.Check(err)
				m.DestinationHost = diameter.Some(v)
			}
		case avp.KeyClass:
			m.Class = append(m.Class, d.AVP.Data)
		case avp.KeyOriginStateID:
			if d.Once(8) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.OriginStateID = diameter.Some(v)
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
	d.Require(1, avp.KeyOriginHost)
	d.Require(2, avp.KeyOriginRealm)
	d.Require(3, avp.KeyDestinationRealm)
	d.Require(4, avp.KeyAuthApplicationID)
	d.Require(5, avp.KeyTerminationCause)
	return d.Err()
}

// STA is the answer of command 275.
type STA struct {
	SessionID            string
	OriginHost           string
	OriginRealm          string
	ResultCode           diameter.Optional[uint32]
	ExperimentalResult   diameter.Optional[avp.ExperimentalResult]
	ErrorMessage         diameter.Optional[string]
	ErrorReportingHost   diameter.Optional[string]
	FailedAVP            []diameter.Group
	OriginStateID        diameter.Optional[uint32]
	RedirectHost         []string
	RedirectHostUsage    diameter.Optional[avp.RedirectHostUsage]
	RedirectMaxCacheTime diameter.Optional[uint32]
	ProxyInfo            []avp.ProxyInfo
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// Header gives the command, application and flags.
func (*STA) Header() diameter.Header {
	return diameter.Header{Flags: diameter.FlagProxiable, Command: CommandST, Application: Application}
}

// EncodeAVPs appends the AVPs in the grammar's order.
func (m *STA) EncodeAVPs(e *diameter.Encoder) {
	e.Octets(avp.KeySessionID, diameter.FlagMandatory, m.SessionID)
	e.Octets(avp.KeyOriginHost, diameter.FlagMandatory, m.OriginHost)
	e.Octets(avp.KeyOriginRealm, diameter.FlagMandatory, m.OriginRealm)
	if m.ResultCode.Present {
		e.Uint32(avp.KeyResultCode, diameter.FlagMandatory, m.ResultCode.Value)
	}
	if m.ExperimentalResult.Present {
		m.ExperimentalResult.Value.EncodeAVP(e)
	}
	if m.ErrorMessage.Present {
		e.Octets(avp.KeyErrorMessage, 0, m.ErrorMessage.Value)
	}
	if m.ErrorReportingHost.Present {
		e.Octets(avp.KeyErrorReportingHost, 0, m.ErrorReportingHost.Value)
	}
	for i := range m.FailedAVP {
		e.Octets(avp.KeyFailedAVP, diameter.FlagMandatory, string(m.FailedAVP[i]))
	}
	if m.OriginStateID.Present {
		e.Uint32(avp.KeyOriginStateID, diameter.FlagMandatory, m.OriginStateID.Value)
	}
	for i := range m.RedirectHost {
		e.Octets(avp.KeyRedirectHost, diameter.FlagMandatory, m.RedirectHost[i])
	}
	if m.RedirectHostUsage.Present {
		e.Uint32(avp.KeyRedirectHostUsage, diameter.FlagMandatory, uint32(m.RedirectHostUsage.Value))
	}
	if m.RedirectMaxCacheTime.Present {
		e.Uint32(avp.KeyRedirectMaxCacheTime, diameter.FlagMandatory, m.RedirectMaxCacheTime.Value)
	}
	for i := range m.ProxyInfo {
		m.ProxyInfo[i].EncodeAVP(e)
	}
	e.AVPs(m.Extra)
}

// Decode replaces m with what the message holds, and uses the memory of its lists again.
// An error is a [*diameter.Error].
func (m *STA) Decode(message diameter.Message, dict *diameter.Dictionary) error {
	*m = STA{FailedAVP: m.FailedAVP[:0], RedirectHost: m.RedirectHost[:0], ProxyInfo: m.ProxyInfo[:0], Extra: m.Extra[:0]}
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
		case avp.KeyErrorMessage:
			if d.Once(5) {
				v, err := d.AVP.Text()
				d.Check(err)
				m.ErrorMessage = diameter.Some(v)
			}
		case avp.KeyErrorReportingHost:
			if d.Once(6) {
				v, err := d.AVP.Identity()
				d.Check(err)
				m.ErrorReportingHost = diameter.Some(v)
			}
		case avp.KeyFailedAVP:
			m.FailedAVP = append(m.FailedAVP, diameter.Group(d.AVP.Data))
		case avp.KeyOriginStateID:
			if d.Once(8) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.OriginStateID = diameter.Some(v)
			}
		case avp.KeyRedirectHost:
			v, err := d.AVP.Text()
			d.Check(err)
			m.RedirectHost = append(m.RedirectHost, v)
		case avp.KeyRedirectHostUsage:
			if d.Once(10) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				if !avp.RedirectHostUsage(v).Valid() {
					d.BadValue(v)
				}
				m.RedirectHostUsage = diameter.Some(avp.RedirectHostUsage(v))
			}
		case avp.KeyRedirectMaxCacheTime:
			if d.Once(11) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.RedirectMaxCacheTime = diameter.Some(v)
			}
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
