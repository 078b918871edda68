// Code generated from the grammar files in diameter/dict. DO NOT EDIT.

package nass

import (
	"slices"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
)

// Application is the id of the application.
const Application diameter.ApplicationID = 16777231

// CommandUD is the command code of UDR and its answer.
const CommandUD diameter.Command = 306

// UDR is the request of command 306.
type UDR struct {
	SessionID                   string
	VendorSpecificApplicationID diameter.Optional[avp.VendorSpecificApplicationID]
	AuthSessionState            diameter.Optional[avp.AuthSessionState]
	OriginHost                  string
	OriginRealm                 string
	DestinationHost             diameter.Optional[string]
	DestinationRealm            string
	GloballyUniqueAddress       diameter.Optional[avp.GloballyUniqueAddress]
	AFApplicationIdentifier     diameter.Optional[string]
	UserName                    diameter.Optional[string]
	RequestedInformation        []avp.RequestedInformation
	ProxyInfo                   []avp.ProxyInfo
	RouteRecord                 []string
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// Header gives the command, application and flags.
func (*UDR) Header() diameter.Header {
	return diameter.Header{Flags: diameter.FlagRequest | diameter.FlagProxiable, Command: CommandUD, Application: Application}
}

// EncodeAVPs appends the AVPs in the grammar's order.
func (m *UDR) EncodeAVPs(e *diameter.Encoder) {
	e.Octets(avp.KeySessionID, diameter.FlagMandatory, m.SessionID)
	if m.VendorSpecificApplicationID.Present {
		m.VendorSpecificApplicationID.Value.EncodeAVP(e)
	}
	if m.AuthSessionState.Present {
		e.Uint32(avp.KeyAuthSessionState, diameter.FlagMandatory, uint32(m.AuthSessionState.Value))
	}
	e.Octets(avp.KeyOriginHost, diameter.FlagMandatory, m.OriginHost)
	e.Octets(avp.KeyOriginRealm, diameter.FlagMandatory, m.OriginRealm)
	if m.DestinationHost.Present {
		e.Octets(avp.KeyDestinationHost, diameter.FlagMandatory, m.DestinationHost.Value)
	}
	e.Octets(avp.KeyDestinationRealm, diameter.FlagMandatory, m.DestinationRealm)
	if m.GloballyUniqueAddress.Present {
		m.GloballyUniqueAddress.Value.EncodeAVP(e)
	}
	if m.AFApplicationIdentifier.Present {
		e.Octets(avp.KeyAFApplicationIdentifier, diameter.FlagMandatory, m.AFApplicationIdentifier.Value)
	}
	if m.UserName.Present {
		e.Octets(avp.KeyUserName, diameter.FlagMandatory, m.UserName.Value)
	}
	for i := range m.RequestedInformation {
		e.Uint32(avp.KeyRequestedInformation, 0, uint32(m.RequestedInformation[i]))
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
func (m *UDR) Decode(message diameter.Message, dict *diameter.Dictionary) error {
	*m = UDR{RequestedInformation: m.RequestedInformation[:0], ProxyInfo: m.ProxyInfo[:0], RouteRecord: m.RouteRecord[:0], Extra: m.Extra[:0]}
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
		case avp.KeyVendorSpecificApplicationID:
			if d.Once(1) {
				m.VendorSpecificApplicationID.Present = true
				m.VendorSpecificApplicationID.Value.DecodeAVP(d)
			}
		case avp.KeyAuthSessionState:
			if d.Once(2) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				if !avp.AuthSessionState(v).Valid() {
					d.BadValue(v)
				}
				m.AuthSessionState = diameter.Some(avp.AuthSessionState(v))
			}
		case avp.KeyOriginHost:
			if d.Once(3) {
				v, err := d.AVP.Identity()
				d.Check(err)
				m.OriginHost = v
			}
		case avp.KeyOriginRealm:
			if d.Once(4) {
				v, err := d.AVP.Identity()
				d.Check(err)
				m.OriginRealm = v
			}
		case avp.KeyDestinationHost:
			if d.Once(5) {
				v, err := d.AVP.Identity()
				d.Check(err)
				m.DestinationHost = diameter.Some(v)
			}
		case avp.KeyDestinationRealm:
			if d.Once(6) {
				v, err := d.AVP.Identity()
				d.Check(err)
				m.DestinationRealm = v
			}
		case avp.KeyGloballyUniqueAddress:
			if d.Once(7) {
				m.GloballyUniqueAddress.Present = true
				m.GloballyUniqueAddress.Value.DecodeAVP(d)
			}
		case avp.KeyAFApplicationIdentifier:
			if d.Once(8) {
				m.AFApplicationIdentifier = diameter.Some(d.AVP.Data)
			}
		case avp.KeyUserName:
			if d.Once(9) {
				v, err := d.AVP.Text()
				d.Check(err)
				m.UserName = diameter.Some(v)
			}
		case avp.KeyRequestedInformation:
			v, err := d.AVP.Uint32()
			d.Check(err)
			m.RequestedInformation = append(m.RequestedInformation, avp.RequestedInformation(v))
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
	d.Require(3, avp.KeyOriginHost)
	d.Require(4, avp.KeyOriginRealm)
	d.Require(6, avp.KeyDestinationRealm)
	return d.Err()
}

// UDA is the answer of command 306.
type UDA struct {
	SessionID                     string
	VendorSpecificApplicationID   diameter.Optional[avp.VendorSpecificApplicationID]
	ResultCode                    diameter.Optional[uint32]
	ExperimentalResult            diameter.Optional[avp.ExperimentalResult]
	AuthSessionState              diameter.Optional[avp.AuthSessionState]
	OriginHost                    string
	OriginRealm                   string
	GloballyUniqueAddress         diameter.Optional[avp.GloballyUniqueAddress]
	UserName                      diameter.Optional[string]
	LogicalAccessID               diameter.Optional[string]
	PhysicalAccessID              diameter.Optional[string]
	AccessNetworkType             diameter.Optional[avp.AccessNetworkType]
	InitialGateSettingDescription diameter.Optional[avp.InitialGateSettingDescription]
	QoSProfileDescription         []avp.QoSProfileDescription
	IPConnectivityStatus          diameter.Optional[avp.IPConnectivityStatus]
	QoSProfileID                  diameter.Optional[uint32]
	InitialGateSettingID          diameter.Optional[uint32]
	RACSContactPoint              diameter.Optional[string]
	ErrorMessage                  diameter.Optional[string]
	FailedAVP                     []diameter.Group
	ProxyInfo                     []avp.ProxyInfo
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// Header gives the command, application and flags.
func (*UDA) Header() diameter.Header {
	return diameter.Header{Flags: diameter.FlagProxiable, Command: CommandUD, Application: Application}
}

// EncodeAVPs appends the AVPs in the grammar's order.
func (m *UDA) EncodeAVPs(e *diameter.Encoder) {
	e.Octets(avp.KeySessionID, diameter.FlagMandatory, m.SessionID)
	if m.VendorSpecificApplicationID.Present {
		m.VendorSpecificApplicationID.Value.EncodeAVP(e)
	}
	if m.ResultCode.Present {
		e.Uint32(avp.KeyResultCode, diameter.FlagMandatory, m.ResultCode.Value)
	}
	if m.ExperimentalResult.Present {
		m.ExperimentalResult.Value.EncodeAVP(e)
	}
	if m.AuthSessionState.Present {
		e.Uint32(avp.KeyAuthSessionState, diameter.FlagMandatory, uint32(m.AuthSessionState.Value))
	}
	e.Octets(avp.KeyOriginHost, diameter.FlagMandatory, m.OriginHost)
	e.Octets(avp.KeyOriginRealm, diameter.FlagMandatory, m.OriginRealm)
	if m.GloballyUniqueAddress.Present {
		m.GloballyUniqueAddress.Value.EncodeAVP(e)
	}
	if m.UserName.Present {
		e.Octets(avp.KeyUserName, diameter.FlagMandatory, m.UserName.Value)
	}
	if m.LogicalAccessID.Present {
		e.Octets(avp.KeyLogicalAccessID, 0, m.LogicalAccessID.Value)
	}
	if m.PhysicalAccessID.Present {
		e.Octets(avp.KeyPhysicalAccessID, 0, m.PhysicalAccessID.Value)
	}
	if m.AccessNetworkType.Present {
		m.AccessNetworkType.Value.EncodeAVP(e)
	}
	if m.InitialGateSettingDescription.Present {
		m.InitialGateSettingDescription.Value.EncodeAVP(e)
	}
	for i := range m.QoSProfileDescription {
		m.QoSProfileDescription[i].EncodeAVP(e)
	}
	if m.IPConnectivityStatus.Present {
		e.Uint32(avp.KeyIPConnectivityStatus, 0, uint32(m.IPConnectivityStatus.Value))
	}
	if m.QoSProfileID.Present {
		e.Uint32(avp.KeyQoSProfileID, 0, m.QoSProfileID.Value)
	}
	if m.InitialGateSettingID.Present {
		e.Uint32(avp.KeyInitialGateSettingID, 0, m.InitialGateSettingID.Value)
	}
	if m.RACSContactPoint.Present {
		e.Octets(avp.KeyRACSContactPoint, 0, m.RACSContactPoint.Value)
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
func (m *UDA) Decode(message diameter.Message, dict *diameter.Dictionary) error {
	*m = UDA{QoSProfileDescription: m.QoSProfileDescription[:0], FailedAVP: m.FailedAVP[:0], ProxyInfo: m.ProxyInfo[:0], Extra: m.Extra[:0]}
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
		case avp.KeyVendorSpecificApplicationID:
			if d.Once(1) {
				m.VendorSpecificApplicationID.Present = true
				m.VendorSpecificApplicationID.Value.DecodeAVP(d)
			}
		case avp.KeyResultCode:
			if d.Once(2) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.ResultCode = diameter.Some(v)
			}
		case avp.KeyExperimentalResult:
			if d.Once(3) {
				m.ExperimentalResult.Present = true
				m.ExperimentalResult.Value.DecodeAVP(d)
			}
		case avp.KeyAuthSessionState:
			if d.Once(4) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				if !avp.AuthSessionState(v).Valid() {
					d.BadValue(v)
				}
				m.AuthSessionState = diameter.Some(avp.AuthSessionState(v))
			}
		case avp.KeyOriginHost:
			if d.Once(5) {
				v, err := d.AVP.Identity()
				d.Check(err)
				m.OriginHost = v
			}
		case avp.KeyOriginRealm:
			if d.Once(6) {
				v, err := d.AVP.Identity()
				d.Check(err)
				m.OriginRealm = v
			}
		case avp.KeyGloballyUniqueAddress:
			if d.Once(7) {
				m.GloballyUniqueAddress.Present = true
				m.GloballyUniqueAddress.Value.DecodeAVP(d)
			}
		case avp.KeyUserName:
			if d.Once(8) {
				v, err := d.AVP.Text()
				d.Check(err)
				m.UserName = diameter.Some(v)
			}
		case avp.KeyLogicalAccessID:
			if d.Once(9) {
				m.LogicalAccessID = diameter.Some(d.AVP.Data)
			}
		case avp.KeyPhysicalAccessID:
			if d.Once(10) {
				m.PhysicalAccessID = diameter.Some(d.AVP.Data)
			}
		case avp.KeyAccessNetworkType:
			if d.Once(11) {
				m.AccessNetworkType.Present = true
				m.AccessNetworkType.Value.DecodeAVP(d)
			}
		case avp.KeyInitialGateSettingDescription:
			if d.Once(12) {
				m.InitialGateSettingDescription.Present = true
				m.InitialGateSettingDescription.Value.DecodeAVP(d)
			}
		case avp.KeyQoSProfileDescription:
			m.QoSProfileDescription = slices.Grow(m.QoSProfileDescription, 1)[:len(m.QoSProfileDescription)+1]
			m.QoSProfileDescription[len(m.QoSProfileDescription)-1].DecodeAVP(d)
		case avp.KeyIPConnectivityStatus:
			if d.Once(14) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				if !avp.IPConnectivityStatus(v).Valid() {
					d.BadValue(v)
				}
				m.IPConnectivityStatus = diameter.Some(avp.IPConnectivityStatus(v))
			}
		case avp.KeyQoSProfileID:
			if d.Once(15) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.QoSProfileID = diameter.Some(v)
			}
		case avp.KeyInitialGateSettingID:
			if d.Once(16) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.InitialGateSettingID = diameter.Some(v)
			}
		case avp.KeyRACSContactPoint:
			if d.Once(17) {
				v, err := d.AVP.Identity()
				d.Check(err)
				m.RACSContactPoint = diameter.Some(v)
			}
		case avp.KeyErrorMessage:
			if d.Once(18) {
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
	d.Require(5, avp.KeyOriginHost)
	d.Require(6, avp.KeyOriginRealm)
	return d.Err()
}

// CommandPN is the command code of PNR and its answer.
const CommandPN diameter.Command = 309

// PNR is the request of command 309.
type PNR struct {
	SessionID                     string
	VendorSpecificApplicationID   diameter.Optional[avp.VendorSpecificApplicationID]
	AuthSessionState              diameter.Optional[avp.AuthSessionState]
	OriginHost                    string
	OriginRealm                   string
	DestinationHost               diameter.Optional[string]
	DestinationRealm              string
	GloballyUniqueAddress         diameter.Optional[avp.GloballyUniqueAddress]
	UserName                      diameter.Optional[string]
	LogicalAccessID               diameter.Optional[string]
	PhysicalAccessID              diameter.Optional[string]
	AccessNetworkType             diameter.Optional[avp.AccessNetworkType]
	InitialGateSettingDescription diameter.Optional[avp.InitialGateSettingDescription]
	QoSProfileDescription         []avp.QoSProfileDescription
	IPConnectivityStatus          diameter.Optional[avp.IPConnectivityStatus]
	QoSProfileID                  diameter.Optional[uint32]
	InitialGateSettingID          diameter.Optional[uint32]
	ProxyInfo                     []avp.ProxyInfo
	RouteRecord                   []string
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// Header gives the command, application and flags.
func (*PNR) Header() diameter.Header {
	return diameter.Header{Flags: diameter.FlagRequest | diameter.FlagProxiable, Command: CommandPN, Application: Application}
}

// EncodeAVPs appends the AVPs in the grammar's order.
func (m *PNR) EncodeAVPs(e *diameter.Encoder) {
	e.Octets(avp.KeySessionID, diameter.FlagMandatory, m.SessionID)
	if m.VendorSpecificApplicationID.Present {
		m.VendorSpecificApplicationID.Value.EncodeAVP(e)
	}
	if m.AuthSessionState.Present {
		e.Uint32(avp.KeyAuthSessionState, diameter.FlagMandatory, uint32(m.AuthSessionState.Value))
	}
	e.Octets(avp.KeyOriginHost, diameter.FlagMandatory, m.OriginHost)
	e.Octets(avp.KeyOriginRealm, diameter.FlagMandatory, m.OriginRealm)
	if m.DestinationHost.Present {
		e.Octets(avp.KeyDestinationHost, diameter.FlagMandatory, m.DestinationHost.Value)
	}
	e.Octets(avp.KeyDestinationRealm, diameter.FlagMandatory, m.DestinationRealm)
	if m.GloballyUniqueAddress.Present {
		m.GloballyUniqueAddress.Value.EncodeAVP(e)
	}
	if m.UserName.Present {
		e.Octets(avp.KeyUserName, diameter.FlagMandatory, m.UserName.Value)
	}
	if m.LogicalAccessID.Present {
		e.Octets(avp.KeyLogicalAccessID, 0, m.LogicalAccessID.Value)
	}
	if m.PhysicalAccessID.Present {
		e.Octets(avp.KeyPhysicalAccessID, 0, m.PhysicalAccessID.Value)
	}
	if m.AccessNetworkType.Present {
		m.AccessNetworkType.Value.EncodeAVP(e)
	}
	if m.InitialGateSettingDescription.Present {
		m.InitialGateSettingDescription.Value.EncodeAVP(e)
	}
	for i := range m.QoSProfileDescription {
		m.QoSProfileDescription[i].EncodeAVP(e)
	}
	if m.IPConnectivityStatus.Present {
		e.Uint32(avp.KeyIPConnectivityStatus, 0, uint32(m.IPConnectivityStatus.Value))
	}
	if m.QoSProfileID.Present {
		e.Uint32(avp.KeyQoSProfileID, 0, m.QoSProfileID.Value)
	}
	if m.InitialGateSettingID.Present {
		e.Uint32(avp.KeyInitialGateSettingID, 0, m.InitialGateSettingID.Value)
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
func (m *PNR) Decode(message diameter.Message, dict *diameter.Dictionary) error {
	*m = PNR{QoSProfileDescription: m.QoSProfileDescription[:0], ProxyInfo: m.ProxyInfo[:0], RouteRecord: m.RouteRecord[:0], Extra: m.Extra[:0]}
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
		case avp.KeyVendorSpecificApplicationID:
			if d.Once(1) {
				m.VendorSpecificApplicationID.Present = true
				m.VendorSpecificApplicationID.Value.DecodeAVP(d)
			}
		case avp.KeyAuthSessionState:
			if d.Once(2) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				if !avp.AuthSessionState(v).Valid() {
					d.BadValue(v)
				}
				m.AuthSessionState = diameter.Some(avp.AuthSessionState(v))
			}
		case avp.KeyOriginHost:
			if d.Once(3) {
				v, err := d.AVP.Identity()
				d.Check(err)
				m.OriginHost = v
			}
		case avp.KeyOriginRealm:
			if d.Once(4) {
				v, err := d.AVP.Identity()
				d.Check(err)
				m.OriginRealm = v
			}
		case avp.KeyDestinationHost:
			if d.Once(5) {
				v, err := d.AVP.Identity()
				d.Check(err)
				m.DestinationHost = diameter.Some(v)
			}
		case avp.KeyDestinationRealm:
			if d.Once(6) {
				v, err := d.AVP.Identity()
				d.Check(err)
				m.DestinationRealm = v
			}
		case avp.KeyGloballyUniqueAddress:
			if d.Once(7) {
				m.GloballyUniqueAddress.Present = true
				m.GloballyUniqueAddress.Value.DecodeAVP(d)
			}
		case avp.KeyUserName:
			if d.Once(8) {
				v, err := d.AVP.Text()
				d.Check(err)
				m.UserName = diameter.Some(v)
			}
		case avp.KeyLogicalAccessID:
			if d.Once(9) {
				m.LogicalAccessID = diameter.Some(d.AVP.Data)
			}
		case avp.KeyPhysicalAccessID:
			if d.Once(10) {
				m.PhysicalAccessID = diameter.Some(d.AVP.Data)
			}
		case avp.KeyAccessNetworkType:
			if d.Once(11) {
				m.AccessNetworkType.Present = true
				m.AccessNetworkType.Value.DecodeAVP(d)
			}
		case avp.KeyInitialGateSettingDescription:
			if d.Once(12) {
				m.InitialGateSettingDescription.Present = true
				m.InitialGateSettingDescription.Value.DecodeAVP(d)
			}
		case avp.KeyQoSProfileDescription:
			m.QoSProfileDescription = slices.Grow(m.QoSProfileDescription, 1)[:len(m.QoSProfileDescription)+1]
			m.QoSProfileDescription[len(m.QoSProfileDescription)-1].DecodeAVP(d)
		case avp.KeyIPConnectivityStatus:
			if d.Once(14) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				if !avp.IPConnectivityStatus(v).Valid() {
					d.BadValue(v)
				}
				m.IPConnectivityStatus = diameter.Some(avp.IPConnectivityStatus(v))
			}
		case avp.KeyQoSProfileID:
			if d.Once(15) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.QoSProfileID = diameter.Some(v)
			}
		case avp.KeyInitialGateSettingID:
			if d.Once(16) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.InitialGateSettingID = diameter.Some(v)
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
	d.Require(3, avp.KeyOriginHost)
	d.Require(4, avp.KeyOriginRealm)
	d.Require(6, avp.KeyDestinationRealm)
	return d.Err()
}

// PNA is the answer of command 309.
type PNA struct {
	SessionID                   string
	VendorSpecificApplicationID avp.VendorSpecificApplicationID
	ResultCode                  diameter.Optional[uint32]
	ExperimentalResult          diameter.Optional[avp.ExperimentalResult]
	AuthSessionState            avp.AuthSessionState
	OriginHost                  string
	OriginRealm                 string
	ErrorMessage                diameter.Optional[string]
	FailedAVP                   []diameter.Group
	ProxyInfo                   []avp.ProxyInfo
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// Header gives the command, application and flags.
func (*PNA) Header() diameter.Header {
	return diameter.Header{Flags: diameter.FlagProxiable, Command: CommandPN, Application: Application}
}

// EncodeAVPs appends the AVPs in the grammar's order.
func (m *PNA) EncodeAVPs(e *diameter.Encoder) {
	e.Octets(avp.KeySessionID, diameter.FlagMandatory, m.SessionID)
	m.VendorSpecificApplicationID.EncodeAVP(e)
	if m.ResultCode.Present {
		e.Uint32(avp.KeyResultCode, diameter.FlagMandatory, m.ResultCode.Value)
	}
	if m.ExperimentalResult.Present {
		m.ExperimentalResult.Value.EncodeAVP(e)
	}
	e.Uint32(avp.KeyAuthSessionState, diameter.FlagMandatory, uint32(m.AuthSessionState))
	e.Octets(avp.KeyOriginHost, diameter.FlagMandatory, m.OriginHost)
	e.Octets(avp.KeyOriginRealm, diameter.FlagMandatory, m.OriginRealm)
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
func (m *PNA) Decode(message diameter.Message, dict *diameter.Dictionary) error {
	*m = PNA{FailedAVP: m.FailedAVP[:0], ProxyInfo: m.ProxyInfo[:0], Extra: m.Extra[:0]}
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
		case avp.KeyVendorSpecificApplicationID:
			if d.Once(1) {
				m.VendorSpecificApplicationID.DecodeAVP(d)
			}
		case avp.KeyResultCode:
			if d.Once(2) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.ResultCode = diameter.Some(v)
			}
		case avp.KeyExperimentalResult:
			if d.Once(3) {
				m.ExperimentalResult.Present = true
				m.ExperimentalResult.Value.DecodeAVP(d)
			}
		case avp.KeyAuthSessionState:
			if d.Once(4) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				if !avp.AuthSessionState(v).Valid() {
					d.BadValue(v)
				}
				m.AuthSessionState = avp.AuthSessionState(v)
			}
		case avp.KeyOriginHost:
			if d.Once(5) {
				v, err := d.AVP.Identity()
				d.Check(err)
				m.OriginHost = v
			}
		case avp.KeyOriginRealm:
			if d.Once(6) {
				v, err := d.AVP.Identity()
				d.Check(err)
				m.OriginRealm = v
			}
		case avp.KeyErrorMessage:
			if d.Once(7) {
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
	d.Require(1, avp.KeyVendorSpecificApplicationID)
	d.Require(4, avp.KeyAuthSessionState)
	d.Require(5, avp.KeyOriginHost)
	d.Require(6, avp.KeyOriginRealm)
	return d.Err()
}
