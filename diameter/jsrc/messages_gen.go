// Code generated from the grammar files in diameter/dict. DO NOT EDIT.

package jsrc

import (
	"net/netip"
	"slices"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
)

// Application is the id of the application.
const Application diameter.ApplicationID = 16777244

// CommandAA is the command code of AAR and its answer.
const CommandAA diameter.Command = 265

// AAR is the request of command 265.
type AAR struct {
	SessionID              string
	AuthApplicationID      diameter.Optional[uint32]
	OriginHost             string
	OriginRealm            string
	DestinationRealm       diameter.Optional[string]
	DestinationHost        diameter.Optional[string]
	OriginStateID          diameter.Optional[uint32]
	AuthRequestType        diameter.Optional[avp.AuthRequestType]
	JuniperRequestType     diameter.Optional[avp.JuniperRequestType]
	UserName               diameter.Optional[string]
	SubscriptionID         []avp.SubscriptionID
	NASPortID              diameter.Optional[string]
	JuniperAgentCircuitID  diameter.Optional[string]
	FramedIPAddress        diameter.Optional[netip.Addr]
	FramedIPv6Prefix       []netip.Prefix
	DelegatedIPv6Prefix    []netip.Prefix
	FramedIPv6Address      []netip.Addr
	JuniperPolicyInstall   []avp.JuniperPolicyInstall
	JuniperPolicySuccess   []string
	JuniperPolicyFailed    []string
	JuniperSynchronization diameter.Optional[avp.JuniperSynchronization]
	JuniperStateID         diameter.Optional[uint32]
	ProxyInfo              []avp.ProxyInfo
	RouteRecord            []string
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
	if m.AuthApplicationID.Present {
		e.Uint32(avp.KeyAuthApplicationID, diameter.FlagMandatory, m.AuthApplicationID.Value)
	}
	e.Octets(avp.KeyOriginHost, diameter.FlagMandatory, m.OriginHost)
	e.Octets(avp.KeyOriginRealm, diameter.FlagMandatory, m.OriginRealm)
	if m.DestinationRealm.Present {
		e.Octets(avp.KeyDestinationRealm, diameter.FlagMandatory, m.DestinationRealm.Value)
	}
	if m.DestinationHost.Present {
		e.Octets(avp.KeyDestinationHost, diameter.FlagMandatory, m.DestinationHost.Value)
	}
	if m.OriginStateID.Present {
		e.Uint32(avp.KeyOriginStateID, diameter.FlagMandatory, m.OriginStateID.Value)
	}
	if m.AuthRequestType.Present {
		e.Uint32(avp.KeyAuthRequestType, diameter.FlagMandatory, uint32(m.AuthRequestType.Value))
	}
	if m.JuniperRequestType.Present {
		e.Uint32(avp.KeyJuniperRequestType, 0, uint32(m.JuniperRequestType.Value))
	}
	if m.UserName.Present {
		e.Octets(avp.KeyUserName, diameter.FlagMandatory, m.UserName.Value)
	}
	for i := range m.SubscriptionID {
		m.SubscriptionID[i].EncodeAVP(e)
	}
	if m.NASPortID.Present {
		e.Octets(avp.KeyNASPortID, diameter.FlagMandatory, m.NASPortID.Value)
	}
	if m.JuniperAgentCircuitID.Present {
		e.Octets(avp.KeyJuniperAgentCircuitID, 0, m.JuniperAgentCircuitID.Value)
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
	for i := range m.JuniperPolicyInstall {
		m.JuniperPolicyInstall[i].EncodeAVP(e)
	}
	for i := range m.JuniperPolicySuccess {
		e.Octets(avp.KeyJuniperPolicySuccess, 0, m.JuniperPolicySuccess[i])
	}
	for i := range m.JuniperPolicyFailed {
		e.Octets(avp.KeyJuniperPolicyFailed, 0, m.JuniperPolicyFailed[i])
	}
	if m.JuniperSynchronization.Present {
		e.Uint32(avp.KeyJuniperSynchronization, 0, uint32(m.JuniperSynchronization.Value))
	}
	if m.JuniperStateID.Present {
		e.Uint32(avp.KeyJuniperStateID, 0, m.JuniperStateID.Value)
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
	*m = AAR{SubscriptionID: m.SubscriptionID[:0], FramedIPv6Prefix: m.FramedIPv6Prefix[:0], DelegatedIPv6Prefix: m.DelegatedIPv6Prefix[:0], FramedIPv6Address: m.FramedIPv6Address[:0], JuniperPolicyInstall: m.JuniperPolicyInstall[:0], JuniperPolicySuccess: m.JuniperPolicySuccess[:0], JuniperPolicyFailed: m.JuniperPolicyFailed[:0], ProxyInfo: m.ProxyInfo[:0], RouteRecord: m.RouteRecord[:0], Extra: m.Extra[:0]}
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
				m.DestinationRealm = diameter.Some(v)
			}
		case avp.KeyDestinationHost:
			if d.Once(5) {
				v, err := d.AVP.Identity()
				d.Check(err)
				m.DestinationHost = diameter.Some(v)
			}
		case avp.KeyOriginStateID:
			if d.Once(6) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.OriginStateID = diameter.Some(v)
			}
		case avp.KeyAuthRequestType:
			if d.Once(7) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				if !avp.AuthRequestType(v).Valid() {
					d.BadValue(v)
				}
				m.AuthRequestType = diameter.Some(avp.AuthRequestType(v))
			}
		case avp.KeyJuniperRequestType:
			if d.Once(8) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.JuniperRequestType = diameter.Some(avp.JuniperRequestType(v))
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
		case avp.KeyNASPortID:
			if d.Once(11) {
				v, err := d.AVP.Text()
				d.Check(err)
				m.NASPortID = diameter.Some(v)
			}
		case avp.KeyJuniperAgentCircuitID:
			if d.Once(12) {
				m.JuniperAgentCircuitID = diameter.Some(d.AVP.Data)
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
		case avp.KeyJuniperPolicyInstall:
			m.JuniperPolicyInstall = slices.Grow(m.JuniperPolicyInstall, 1)[:len(m.JuniperPolicyInstall)+1]
			m.JuniperPolicyInstall[len(m.JuniperPolicyInstall)-1].DecodeAVP(d)
		case avp.KeyJuniperPolicySuccess:
			m.JuniperPolicySuccess = append(m.JuniperPolicySuccess, d.AVP.Data)
		case avp.KeyJuniperPolicyFailed:
			m.JuniperPolicyFailed = append(m.JuniperPolicyFailed, d.AVP.Data)
		case avp.KeyJuniperSynchronization:
			if d.Once(20) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.JuniperSynchronization = diameter.Some(avp.JuniperSynchronization(v))
			}
		case avp.KeyJuniperStateID:
			if d.Once(21) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.JuniperStateID = diameter.Some(v)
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
	d.Require(2, avp.KeyOriginHost)
	d.Require(3, avp.KeyOriginRealm)
	return d.Err()
}

// AAA is the answer of command 265.
type AAA struct {
	SessionID            string
	AuthApplicationID    uint32
	ResultCode           uint32
	OriginHost           string
	OriginRealm          string
	AuthRequestType      diameter.Optional[avp.AuthRequestType]
	JuniperRequestType   diameter.Optional[avp.JuniperRequestType]
	FramedIPAddress      diameter.Optional[netip.Addr]
	JuniperPolicyInstall []avp.JuniperPolicyInstall
	ErrorMessage         diameter.Optional[string]
	FailedAVP            []diameter.Group
	ProxyInfo            []avp.ProxyInfo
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
	e.Uint32(avp.KeyResultCode, diameter.FlagMandatory, m.ResultCode)
	e.Octets(avp.KeyOriginHost, diameter.FlagMandatory, m.OriginHost)
	e.Octets(avp.KeyOriginRealm, diameter.FlagMandatory, m.OriginRealm)
	if m.AuthRequestType.Present {
		e.Uint32(avp.KeyAuthRequestType, diameter.FlagMandatory, uint32(m.AuthRequestType.Value))
	}
	if m.JuniperRequestType.Present {
		e.Uint32(avp.KeyJuniperRequestType, 0, uint32(m.JuniperRequestType.Value))
	}
	if m.FramedIPAddress.Present {
		e.BareAddress(avp.KeyFramedIPAddress, diameter.FlagMandatory, m.FramedIPAddress.Value)
	}
	for i := range m.JuniperPolicyInstall {
		m.JuniperPolicyInstall[i].EncodeAVP(e)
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
func (m *AAA) Decode(message diameter.Message, dict *diameter.Dictionary) error {
	*m = AAA{JuniperPolicyInstall: m.JuniperPolicyInstall[:0], FailedAVP: m.FailedAVP[:0], ProxyInfo: m.ProxyInfo[:0], Extra: m.Extra[:0]}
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
		case avp.KeyResultCode:
			if d.Once(2) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.ResultCode = v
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
		case avp.KeyAuthRequestType:
			if d.Once(5) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				if !avp.AuthRequestType(v).Valid() {
					d.BadValue(v)
				}
				m.AuthRequestType = diameter.Some(avp.AuthRequestType(v))
			}
		case avp.KeyJuniperRequestType:
			if d.Once(6) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.JuniperRequestType = diameter.Some(avp.JuniperRequestType(v))
			}
		case avp.KeyFramedIPAddress:
			if d.Once(7) {
				v, err := d.AVP.BareAddress()
				d.Check(err)
				m.FramedIPAddress = diameter.Some(v)
			}
		case avp.KeyJuniperPolicyInstall:
			m.JuniperPolicyInstall = slices.Grow(m.JuniperPolicyInstall, 1)[:len(m.JuniperPolicyInstall)+1]
			m.JuniperPolicyInstall[len(m.JuniperPolicyInstall)-1].DecodeAVP(d)
		case avp.KeyErrorMessage:
			if d.Once(9) {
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
	d.Require(2, avp.KeyResultCode)
	d.Require(3, avp.KeyOriginHost)
	d.Require(4, avp.KeyOriginRealm)
	return d.Err()
}

// CommandAC is the command code of ACR and its answer.
const CommandAC diameter.Command = 271

// ACR is the request of command 271.
type ACR struct {
	SessionID              string
	OriginHost             string
	OriginRealm            string
	DestinationRealm       diameter.Optional[string]
	DestinationHost        diameter.Optional[string]
	AccountingRecordType   diameter.Optional[avp.AccountingRecordType]
	AccountingRecordNumber diameter.Optional[uint32]
	AcctApplicationID      diameter.Optional[uint32]
	OriginStateID          diameter.Optional[uint32]
	JuniperAcctRecord      []avp.JuniperAcctRecord
	JuniperPolicyName      diameter.Optional[string]
	AccountingInputOctets  diameter.Optional[uint64]
	AccountingOutputOctets diameter.Optional[uint64]
	ProxyInfo              []avp.ProxyInfo
	RouteRecord            []string
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// Header gives the command, application and flags.
func (*ACR) Header() diameter.Header {
	return diameter.Header{Flags: diameter.FlagRequest | diameter.FlagProxiable, Command: CommandAC, Application: Application}
}

// EncodeAVPs appends the AVPs in the grammar's order.
func (m *ACR) EncodeAVPs(e *diameter.Encoder) {
	e.Octets(avp.KeySessionID, diameter.FlagMandatory, m.SessionID)
	e.Octets(avp.KeyOriginHost, diameter.FlagMandatory, m.OriginHost)
	e.Octets(avp.KeyOriginRealm, diameter.FlagMandatory, m.OriginRealm)
	if m.DestinationRealm.Present {
		e.Octets(avp.KeyDestinationRealm, diameter.FlagMandatory, m.DestinationRealm.Value)
	}
	if m.DestinationHost.Present {
		e.Octets(avp.KeyDestinationHost, diameter.FlagMandatory, m.DestinationHost.Value)
	}
	if m.AccountingRecordType.Present {
		e.Uint32(avp.KeyAccountingRecordType, diameter.FlagMandatory, uint32(m.AccountingRecordType.Value))
	}
	if m.AccountingRecordNumber.Present {
		e.Uint32(avp.KeyAccountingRecordNumber, diameter.FlagMandatory, m.AccountingRecordNumber.Value)
	}
	if m.AcctApplicationID.Present {
		e.Uint32(avp.KeyAcctApplicationID, diameter.FlagMandatory, m.AcctApplicationID.Value)
	}
	if m.OriginStateID.Present {
		e.Uint32(avp.KeyOriginStateID, diameter.FlagMandatory, m.OriginStateID.Value)
	}
	for i := range m.JuniperAcctRecord {
		m.JuniperAcctRecord[i].EncodeAVP(e)
	}
	if m.JuniperPolicyName.Present {
		e.Octets(avp.KeyJuniperPolicyName, 0, m.JuniperPolicyName.Value)
	}
	if m.AccountingInputOctets.Present {
		e.Uint64(avp.KeyAccountingInputOctets, diameter.FlagMandatory, m.AccountingInputOctets.Value)
	}
	if m.AccountingOutputOctets.Present {
		e.Uint64(avp.KeyAccountingOutputOctets, diameter.FlagMandatory, m.AccountingOutputOctets.Value)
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
func (m *ACR) Decode(message diameter.Message, dict *diameter.Dictionary) error {
	*m = ACR{JuniperAcctRecord: m.JuniperAcctRecord[:0], ProxyInfo: m.ProxyInfo[:0], RouteRecord: m.RouteRecord[:0], Extra: m.Extra[:0]}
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
				m.DestinationRealm = diameter.Some(v)
			}
		case avp.KeyDestinationHost:
			if d.Once(4) {
				v, err := d.AVP.Identity()
				d.Check(err)
				m.DestinationHost = diameter.Some(v)
			}
		case avp.KeyAccountingRecordType:
			if d.Once(5) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				if !avp.AccountingRecordType(v).Valid() {
					d.BadValue(v)
				}
				m.AccountingRecordType = diameter.Some(avp.AccountingRecordType(v))
			}
		case avp.KeyAccountingRecordNumber:
			if d.Once(6) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.AccountingRecordNumber = diameter.Some(v)
			}
		case avp.KeyAcctApplicationID:
			if d.Once(7) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.AcctApplicationID = diameter.Some(v)
			}
		case avp.KeyOriginStateID:
			if d.Once(8) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.OriginStateID = diameter.Some(v)
			}
		case avp.KeyJuniperAcctRecord:
			m.JuniperAcctRecord = slices.Grow(m.JuniperAcctRecord, 1)[:len(m.JuniperAcctRecord)+1]
			m.JuniperAcctRecord[len(m.JuniperAcctRecord)-1].DecodeAVP(d)
		case avp.KeyJuniperPolicyName:
			if d.Once(10) {
				m.JuniperPolicyName = diameter.Some(d.AVP.Data)
			}
		case avp.KeyAccountingInputOctets:
			if d.Once(11) {
				v, err := d.AVP.Uint64()
				d.Check(err)
				m.AccountingInputOctets = diameter.Some(v)
			}
		case avp.KeyAccountingOutputOctets:
			if d.Once(12) {
				v, err := d.AVP.Uint64()
				d.Check(err)
				m.AccountingOutputOctets = diameter.Some(v)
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
	return d.Err()
}

// ACA is the answer of command 271.
type ACA struct {
	SessionID              string
	ResultCode             uint32
	OriginHost             string
	OriginRealm            string
	AccountingRecordType   avp.AccountingRecordType
	AccountingRecordNumber uint32
	JuniperAcctRecord      []avp.JuniperAcctRecord
	ErrorMessage           diameter.Optional[string]
	FailedAVP              []diameter.Group
	ProxyInfo              []avp.ProxyInfo
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// Header gives the command, application and flags.
func (*ACA) Header() diameter.Header {
	return diameter.Header{Flags: diameter.FlagProxiable, Command: CommandAC, Application: Application}
}

// EncodeAVPs appends the AVPs in the grammar's order.
func (m *ACA) EncodeAVPs(e *diameter.Encoder) {
	e.Octets(avp.KeySessionID, diameter.FlagMandatory, m.SessionID)
	e.Uint32(avp.KeyResultCode, diameter.FlagMandatory, m.ResultCode)
	e.Octets(avp.KeyOriginHost, diameter.FlagMandatory, m.OriginHost)
	e.Octets(avp.KeyOriginRealm, diameter.FlagMandatory, m.OriginRealm)
	e.Uint32(avp.KeyAccountingRecordType, diameter.FlagMandatory, uint32(m.AccountingRecordType))
	e.Uint32(avp.KeyAccountingRecordNumber, diameter.FlagMandatory, m.AccountingRecordNumber)
	for i := range m.JuniperAcctRecord {
		m.JuniperAcctRecord[i].EncodeAVP(e)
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
func (m *ACA) Decode(message diameter.Message, dict *diameter.Dictionary) error {
	*m = ACA{JuniperAcctRecord: m.JuniperAcctRecord[:0], FailedAVP: m.FailedAVP[:0], ProxyInfo: m.ProxyInfo[:0], Extra: m.Extra[:0]}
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
		case avp.KeyResultCode:
			if d.Once(1) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.ResultCode = v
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
		case avp.KeyAccountingRecordType:
			if d.Once(4) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				if !avp.AccountingRecordType(v).Valid() {
					d.BadValue(v)
				}
				m.AccountingRecordType = avp.AccountingRecordType(v)
			}
		case avp.KeyAccountingRecordNumber:
			if d.Once(5) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.AccountingRecordNumber = v
			}
		case avp.KeyJuniperAcctRecord:
			m.JuniperAcctRecord = slices.Grow(m.JuniperAcctRecord, 1)[:len(m.JuniperAcctRecord)+1]
			m.JuniperAcctRecord[len(m.JuniperAcctRecord)-1].DecodeAVP(d)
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
	d.Require(1, avp.KeyResultCode)
	d.Require(2, avp.KeyOriginHost)
	d.Require(3, avp.KeyOriginRealm)
	d.Require(4, avp.KeyAccountingRecordType)
	d.Require(5, avp.KeyAccountingRecordNumber)
	return d.Err()
}

// CommandAS is the command code of ASR and its answer.
const CommandAS diameter.Command = 274

// ASR is the request of command 274.
type ASR struct {
	SessionID         string
	AuthApplicationID diameter.Optional[uint32]
	OriginHost        string
	OriginRealm       string
	DestinationRealm  diameter.Optional[string]
	DestinationHost   diameter.Optional[string]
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
	if m.AuthApplicationID.Present {
		e.Uint32(avp.KeyAuthApplicationID, diameter.FlagMandatory, m.AuthApplicationID.Value)
	}
	e.Octets(avp.KeyOriginHost, diameter.FlagMandatory, m.OriginHost)
	e.Octets(avp.KeyOriginRealm, diameter.FlagMandatory, m.OriginRealm)
	if m.DestinationRealm.Present {
		e.Octets(avp.KeyDestinationRealm, diameter.FlagMandatory, m.DestinationRealm.Value)
	}
	if m.DestinationHost.Present {
		e.Octets(avp.KeyDestinationHost, diameter.FlagMandatory, m.DestinationHost.Value)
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
	*m = ASR{ProxyInfo: m.ProxyInfo[:0], RouteRecord: m.RouteRecord[:0], Extra: m.Extra[:0]}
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
				m.DestinationRealm = diameter.Some(v)
			}
		case avp.KeyDestinationHost:
			if d.Once(5) {
				v, err := d.AVP.Identity()
				d.Check(err)
				m.DestinationHost = diameter.Some(v)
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
	d.Require(2, avp.KeyOriginHost)
	d.Require(3, avp.KeyOriginRealm)
	return d.Err()
}

// ASA is the answer of command 274.
type ASA struct {
	SessionID    string
	ResultCode   uint32
	OriginHost   string
	OriginRealm  string
	ErrorMessage diameter.Optional[string]
	FailedAVP    []diameter.Group
	ProxyInfo    []avp.ProxyInfo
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
	e.Uint32(avp.KeyResultCode, diameter.FlagMandatory, m.ResultCode)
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
func (m *ASA) Decode(message diameter.Message, dict *diameter.Dictionary) error {
	*m = ASA{FailedAVP: m.FailedAVP[:0], ProxyInfo: m.ProxyInfo[:0], Extra: m.Extra[:0]}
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
		case avp.KeyResultCode:
			if d.Once(1) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.ResultCode = v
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
		case avp.KeyErrorMessage:
			if d.Once(4) {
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
	d.Require(1, avp.KeyResultCode)
	d.Require(2, avp.KeyOriginHost)
	d.Require(3, avp.KeyOriginRealm)
	return d.Err()
}

// CommandST is the command code of STR and its answer.
const CommandST diameter.Command = 275

// STR is the request of command 275.
type STR struct {
	SessionID         string
	AuthApplicationID diameter.Optional[uint32]
	OriginHost        string
	OriginRealm       string
	DestinationRealm  diameter.Optional[string]
	DestinationHost   diameter.Optional[string]
	TerminationCause  diameter.Optional[avp.TerminationCause]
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
	if m.AuthApplicationID.Present {
		e.Uint32(avp.KeyAuthApplicationID, diameter.FlagMandatory, m.AuthApplicationID.Value)
	}
	e.Octets(avp.KeyOriginHost, diameter.FlagMandatory, m.OriginHost)
	e.Octets(avp.KeyOriginRealm, diameter.FlagMandatory, m.OriginRealm)
	if m.DestinationRealm.Present {
		e.Octets(avp.KeyDestinationRealm, diameter.FlagMandatory, m.DestinationRealm.Value)
	}
	if m.DestinationHost.Present {
		e.Octets(avp.KeyDestinationHost, diameter.FlagMandatory, m.DestinationHost.Value)
	}
	if m.TerminationCause.Present {
		e.Uint32(avp.KeyTerminationCause, diameter.FlagMandatory, uint32(m.TerminationCause.Value))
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
	*m = STR{ProxyInfo: m.ProxyInfo[:0], RouteRecord: m.RouteRecord[:0], Extra: m.Extra[:0]}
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
				m.DestinationRealm = diameter.Some(v)
			}
		case avp.KeyDestinationHost:
			if d.Once(5) {
				v, err := d.AVP.Identity()
				d.Check(err)
				m.DestinationHost = diameter.Some(v)
			}
		case avp.KeyTerminationCause:
			if d.Once(6) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.TerminationCause = diameter.Some(avp.TerminationCause(v))
			}
		case avp.KeyOriginStateID:
			if d.Once(7) {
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
	d.Require(2, avp.KeyOriginHost)
	d.Require(3, avp.KeyOriginRealm)
	return d.Err()
}

// STA is the answer of command 275.
type STA struct {
	SessionID    string
	ResultCode   uint32
	OriginHost   string
	OriginRealm  string
	ErrorMessage diameter.Optional[string]
	FailedAVP    []diameter.Group
	ProxyInfo    []avp.ProxyInfo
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
	e.Uint32(avp.KeyResultCode, diameter.FlagMandatory, m.ResultCode)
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
func (m *STA) Decode(message diameter.Message, dict *diameter.Dictionary) error {
	*m = STA{FailedAVP: m.FailedAVP[:0], ProxyInfo: m.ProxyInfo[:0], Extra: m.Extra[:0]}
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
		case avp.KeyResultCode:
			if d.Once(1) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.ResultCode = v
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
		case avp.KeyErrorMessage:
			if d.Once(4) {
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
	d.Require(1, avp.KeyResultCode)
	d.Require(2, avp.KeyOriginHost)
	d.Require(3, avp.KeyOriginRealm)
	return d.Err()
}

// CommandSR is the command code of SRQ and its answer.
const CommandSR diameter.Command = 277

// SRQ is the request of command 277.
type SRQ struct {
	SessionID                  diameter.Optional[string]
	AuthApplicationID          diameter.Optional[uint32]
	OriginHost                 string
	OriginRealm                string
	DestinationRealm           diameter.Optional[string]
	DestinationHost            diameter.Optional[string]
	OriginStateID              diameter.Optional[uint32]
	JuniperSynchronizationType diameter.Optional[avp.JuniperSynchronizationType]
	JuniperSynchronization     diameter.Optional[avp.JuniperSynchronization]
	JuniperStateID             diameter.Optional[uint32]
	ProxyInfo                  []avp.ProxyInfo
	RouteRecord                []string
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// Header gives the command, application and flags.
func (*SRQ) Header() diameter.Header {
	return diameter.Header{Flags: diameter.FlagRequest | diameter.FlagProxiable, Command: CommandSR, Application: Application}
}

// EncodeAVPs appends the AVPs in the grammar's order.
func (m *SRQ) EncodeAVPs(e *diameter.Encoder) {
	if m.SessionID.Present {
		e.Octets(avp.KeySessionID, diameter.FlagMandatory, m.SessionID.Value)
	}
	if m.AuthApplicationID.Present {
		e.Uint32(avp.KeyAuthApplicationID, diameter.FlagMandatory, m.AuthApplicationID.Value)
	}
	e.Octets(avp.KeyOriginHost, diameter.FlagMandatory, m.OriginHost)
	e.Octets(avp.KeyOriginRealm, diameter.FlagMandatory, m.OriginRealm)
	if m.DestinationRealm.Present {
		e.Octets(avp.KeyDestinationRealm, diameter.FlagMandatory, m.DestinationRealm.Value)
	}
	if m.DestinationHost.Present {
		e.Octets(avp.KeyDestinationHost, diameter.FlagMandatory, m.DestinationHost.Value)
	}
	if m.OriginStateID.Present {
		e.Uint32(avp.KeyOriginStateID, diameter.FlagMandatory, m.OriginStateID.Value)
	}
	if m.JuniperSynchronizationType.Present {
		e.Uint32(avp.KeyJuniperSynchronizationType, 0, uint32(m.JuniperSynchronizationType.Value))
	}
	if m.JuniperSynchronization.Present {
		e.Uint32(avp.KeyJuniperSynchronization, 0, uint32(m.JuniperSynchronization.Value))
	}
	if m.JuniperStateID.Present {
		e.Uint32(avp.KeyJuniperStateID, 0, m.JuniperStateID.Value)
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
func (m *SRQ) Decode(message diameter.Message, dict *diameter.Dictionary) error {
	*m = SRQ{ProxyInfo: m.ProxyInfo[:0], RouteRecord: m.RouteRecord[:0], Extra: m.Extra[:0]}
	decoder := diameter.NewDecoder(message.Body, dict)
	d := &decoder
	for d.Next() {
		switch d.AVP.Key {
		case avp.KeySessionID:
			if d.Once(0) {
				v, err := d.AVP.Text()
				d.Check(err)
				m.SessionID = diameter.Some(v)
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
				m.DestinationRealm = diameter.Some(v)
			}
		case avp.KeyDestinationHost:
			if d.Once(5) {
				v, err := d.AVP.Identity()
				d.Check(err)
				m.DestinationHost = diameter.Some(v)
			}
		case avp.KeyOriginStateID:
			if d.Once(6) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.OriginStateID = diameter.Some(v)
			}
		case avp.KeyJuniperSynchronizationType:
			if d.Once(7) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.JuniperSynchronizationType = diameter.Some(avp.JuniperSynchronizationType(v))
			}
		case avp.KeyJuniperSynchronization:
			if d.Once(8) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.JuniperSynchronization = diameter.Some(avp.JuniperSynchronization(v))
			}
		case avp.KeyJuniperStateID:
			if d.Once(9) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.JuniperStateID = diameter.Some(v)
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
	d.Require(2, avp.KeyOriginHost)
	d.Require(3, avp.KeyOriginRealm)
	return d.Err()
}

// SRR is the answer of command 277.
type SRR struct {
	SessionID                  diameter.Optional[string]
	ResultCode                 uint32
	OriginHost                 string
	OriginRealm                string
	JuniperSynchronizationType diameter.Optional[avp.JuniperSynchronizationType]
	JuniperStateID             diameter.Optional[uint32]
	ErrorMessage               diameter.Optional[string]
	FailedAVP                  []diameter.Group
	ProxyInfo                  []avp.ProxyInfo
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// Header gives the command, application and flags.
func (*SRR) Header() diameter.Header {
	return diameter.Header{Flags: diameter.FlagProxiable, Command: CommandSR, Application: Application}
}

// EncodeAVPs appends the AVPs in the grammar's order.
func (m *SRR) EncodeAVPs(e *diameter.Encoder) {
	if m.SessionID.Present {
		e.Octets(avp.KeySessionID, diameter.FlagMandatory, m.SessionID.Value)
	}
	e.Uint32(avp.KeyResultCode, diameter.FlagMandatory, m.ResultCode)
	e.Octets(avp.KeyOriginHost, diameter.FlagMandatory, m.OriginHost)
	e.Octets(avp.KeyOriginRealm, diameter.FlagMandatory, m.OriginRealm)
	if m.JuniperSynchronizationType.Present {
		e.Uint32(avp.KeyJuniperSynchronizationType, 0, uint32(m.JuniperSynchronizationType.Value))
	}
	if m.JuniperStateID.Present {
		e.Uint32(avp.KeyJuniperStateID, 0, m.JuniperStateID.Value)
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
func (m *SRR) Decode(message diameter.Message, dict *diameter.Dictionary) error {
	*m = SRR{FailedAVP: m.FailedAVP[:0], ProxyInfo: m.ProxyInfo[:0], Extra: m.Extra[:0]}
	decoder := diameter.NewDecoder(message.Body, dict)
	d := &decoder
	for d.Next() {
		switch d.AVP.Key {
		case avp.KeySessionID:
			if d.Once(0) {
				v, err := d.AVP.Text()
				d.Check(err)
				m.SessionID = diameter.Some(v)
			}
		case avp.KeyResultCode:
			if d.Once(1) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.ResultCode = v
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
		case avp.KeyJuniperSynchronizationType:
			if d.Once(4) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.JuniperSynchronizationType = diameter.Some(avp.JuniperSynchronizationType(v))
			}
		case avp.KeyJuniperStateID:
			if d.Once(5) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.JuniperStateID = diameter.Some(v)
			}
		case avp.KeyErrorMessage:
			if d.Once(6) {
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
	d.Require(1, avp.KeyResultCode)
	d.Require(2, avp.KeyOriginHost)
	d.Require(3, avp.KeyOriginRealm)
	return d.Err()
}

// CommandPP is the command code of PPR and its answer.
const CommandPP diameter.Command = 288

// PPR is the request of command 288.
type PPR struct {
	SessionID            string
	AuthApplicationID    diameter.Optional[uint32]
	OriginHost           string
	OriginRealm          string
	DestinationRealm     diameter.Optional[string]
	DestinationHost      diameter.Optional[string]
	JuniperPolicyRemove  []avp.JuniperPolicyRemove
	JuniperPolicyInstall []avp.JuniperPolicyInstall
	ProxyInfo            []avp.ProxyInfo
	RouteRecord          []string
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// Header gives the command, application and flags.
func (*PPR) Header() diameter.Header {
	return diameter.Header{Flags: diameter.FlagRequest | diameter.FlagProxiable, Command: CommandPP, Application: Application}
}

// EncodeAVPs appends the AVPs in the grammar's order.
func (m *PPR) EncodeAVPs(e *diameter.Encoder) {
	e.Octets(avp.KeySessionID, diameter.FlagMandatory, m.SessionID)
	if m.AuthApplicationID.Present {
		e.Uint32(avp.KeyAuthApplicationID, diameter.FlagMandatory, m.AuthApplicationID.Value)
	}
	e.Octets(avp.KeyOriginHost, diameter.FlagMandatory, m.OriginHost)
	e.Octets(avp.KeyOriginRealm, diameter.FlagMandatory, m.OriginRealm)
	if m.DestinationRealm.Present {
		e.Octets(avp.KeyDestinationRealm, diameter.FlagMandatory, m.DestinationRealm.Value)
	}
	if m.DestinationHost.Present {
		e.Octets(avp.KeyDestinationHost, diameter.FlagMandatory, m.DestinationHost.Value)
	}
	for i := range m.JuniperPolicyRemove {
		m.JuniperPolicyRemove[i].EncodeAVP(e)
	}
	for i := range m.JuniperPolicyInstall {
		m.JuniperPolicyInstall[i].EncodeAVP(e)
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
func (m *PPR) Decode(message diameter.Message, dict *diameter.Dictionary) error {
	*m = PPR{JuniperPolicyRemove: m.JuniperPolicyRemove[:0], JuniperPolicyInstall: m.JuniperPolicyInstall[:0], ProxyInfo: m.ProxyInfo[:0], RouteRecord: m.RouteRecord[:0], Extra: m.Extra[:0]}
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
				m.DestinationRealm = diameter.Some(v)
			}
		case avp.KeyDestinationHost:
			if d.Once(5) {
				v, err := d.AVP.Identity()
				d.Check(err)
				m.DestinationHost = diameter.Some(v)
			}
		case avp.KeyJuniperPolicyRemove:
			m.JuniperPolicyRemove = slices.Grow(m.JuniperPolicyRemove, 1)[:len(m.JuniperPolicyRemove)+1]
			m.JuniperPolicyRemove[len(m.JuniperPolicyRemove)-1].DecodeAVP(d)
		case avp.KeyJuniperPolicyInstall:
			m.JuniperPolicyInstall = slices.Grow(m.JuniperPolicyInstall, 1)[:len(m.JuniperPolicyInstall)+1]
			m.JuniperPolicyInstall[len(m.JuniperPolicyInstall)-1].DecodeAVP(d)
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
	return d.Err()
}

// PPA is the answer of command 288.
type PPA struct {
	SessionID            string
	ResultCode           uint32
	OriginHost           string
	OriginRealm          string
	JuniperPolicySuccess []string
	JuniperPolicyFailed  []string
	ErrorMessage         diameter.Optional[string]
	FailedAVP            []diameter.Group
	ProxyInfo            []avp.ProxyInfo
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// Header gives the command, application and flags.
func (*PPA) Header() diameter.Header {
	return diameter.Header{Flags: diameter.FlagProxiable, Command: CommandPP, Application: Application}
}

// EncodeAVPs appends the AVPs in the grammar's order.
func (m *PPA) EncodeAVPs(e *diameter.Encoder) {
	e.Octets(avp.KeySessionID, diameter.FlagMandatory, m.SessionID)
	e.Uint32(avp.KeyResultCode, diameter.FlagMandatory, m.ResultCode)
	e.Octets(avp.KeyOriginHost, diameter.FlagMandatory, m.OriginHost)
	e.Octets(avp.KeyOriginRealm, diameter.FlagMandatory, m.OriginRealm)
	for i := range m.JuniperPolicySuccess {
		e.Octets(avp.KeyJuniperPolicySuccess, 0, m.JuniperPolicySuccess[i])
	}
	for i := range m.JuniperPolicyFailed {
		e.Octets(avp.KeyJuniperPolicyFailed, 0, m.JuniperPolicyFailed[i])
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
func (m *PPA) Decode(message diameter.Message, dict *diameter.Dictionary) error {
	*m = PPA{JuniperPolicySuccess: m.JuniperPolicySuccess[:0], JuniperPolicyFailed: m.JuniperPolicyFailed[:0], FailedAVP: m.FailedAVP[:0], ProxyInfo: m.ProxyInfo[:0], Extra: m.Extra[:0]}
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
		case avp.KeyResultCode:
			if d.Once(1) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.ResultCode = v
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
		case avp.KeyJuniperPolicySuccess:
			m.JuniperPolicySuccess = append(m.JuniperPolicySuccess, d.AVP.Data)
		case avp.KeyJuniperPolicyFailed:
			m.JuniperPolicyFailed = append(m.JuniperPolicyFailed, d.AVP.Data)
		case avp.KeyErrorMessage:
			if d.Once(6) {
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
	d.Require(1, avp.KeyResultCode)
	d.Require(2, avp.KeyOriginHost)
	d.Require(3, avp.KeyOriginRealm)
	return d.Err()
}
