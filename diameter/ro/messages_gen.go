// Code generated from the grammar files in diameter/dict. DO NOT EDIT.

package ro

import (
	"slices"
	"time"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
)

// Application is the id of the application.
const Application diameter.ApplicationID = 4

// CommandRA is the command code of RAR and its answer.
const CommandRA diameter.Command = 258

// RAR is the request of command 258.
type RAR struct {
	SessionID         string
	OriginHost        string
	OriginRealm       string
	DestinationRealm  string
	DestinationHost   string
	AuthApplicationID uint32
	ReAuthRequestType avp.ReAuthRequestType
	UserName          diameter.Optional[string]
	OriginStateID     diameter.Optional[uint32]
	ServiceIdentifier diameter.Optional[uint32]
	RatingGroup       diameter.Optional[uint32]
	ProxyInfo         []avp.ProxyInfo
	RouteRecord       []string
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
	e.Uint32(avp.KeyReAuthRequestType, diameter.FlagMandatory, uint32(m.ReAuthRequestType))
	if m.UserName.Present {
		e.Octets(avp.KeyUserName, diameter.FlagMandatory, m.UserName.Value)
	}
	if m.OriginStateID.Present {
		e.Uint32(avp.KeyOriginStateID, diameter.FlagMandatory, m.OriginStateID.Value)
	}
	if m.ServiceIdentifier.Present {
		e.Uint32(avp.KeyServiceIdentifier, diameter.FlagMandatory, m.ServiceIdentifier.Value)
	}
	if m.RatingGroup.Present {
		e.Uint32(avp.KeyRatingGroup, diameter.FlagMandatory, m.RatingGroup.Value)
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
	*m = RAR{ProxyInfo: m.ProxyInfo[:0], RouteRecord: m.RouteRecord[:0], Extra: m.Extra[:0]}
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
		case avp.KeyReAuthRequestType:
			if d.Once(6) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				if !avp.ReAuthRequestType(v).Valid() {
					d.BadValue(v)
				}
				m.ReAuthRequestType = avp.ReAuthRequestType(v)
			}
		case avp.KeyUserName:
			if d.Once(7) {
				v, err := d.AVP.Text()
				d.Check(err)
				m.UserName = diameter.Some(v)
			}
		case avp.KeyOriginStateID:
			if d.Once(8) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.OriginStateID = diameter.Some(v)
			}
		case avp.KeyServiceIdentifier:
			if d.Once(9) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.ServiceIdentifier = diameter.Some(v)
			}
		case avp.KeyRatingGroup:
			if d.Once(10) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.RatingGroup = diameter.Some(v)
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
	d.Require(6, avp.KeyReAuthRequestType)
	return d.Err()
}

// RAA is the answer of command 258.
type RAA struct {
	SessionID     string
	ResultCode    uint32
	OriginHost    string
	OriginRealm   string
	OriginStateID diameter.Optional[uint32]
	ErrorMessage  diameter.Optional[string]
	FailedAVP     []diameter.Group
	ProxyInfo     []avp.ProxyInfo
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
	e.Uint32(avp.KeyResultCode, diameter.FlagMandatory, m.ResultCode)
	e.Octets(avp.KeyOriginHost, diameter.FlagMandatory, m.OriginHost)
	e.Octets(avp.KeyOriginRealm, diameter.FlagMandatory, m.OriginRealm)
	if m.OriginStateID.Present {
		e.Uint32(avp.KeyOriginStateID, diameter.FlagMandatory, m.OriginStateID.Value)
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
	*m = RAA{FailedAVP: m.FailedAVP[:0], ProxyInfo: m.ProxyInfo[:0], Extra: m.Extra[:0]}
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
		case avp.KeyOriginStateID:
			if d.Once(4) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.OriginStateID = diameter.Some(v)
			}
		case avp.KeyErrorMessage:
			if d.Once(5) {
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

// CommandCC is the command code of CCR and its answer.
const CommandCC diameter.Command = 272

// CCR is the request of command 272.
type CCR struct {
	SessionID                     string
	OriginHost                    string
	OriginRealm                   string
	DestinationRealm              string
	AuthApplicationID             diameter.Optional[uint32]
	ServiceContextID              diameter.Optional[string]
	CCRequestType                 avp.CCRequestType
	CCRequestNumber               uint32
	DestinationHost               diameter.Optional[string]
	UserName                      diameter.Optional[string]
	CCSubSessionID                diameter.Optional[uint64]
	OriginStateID                 diameter.Optional[uint32]
	EventTimestamp                diameter.Optional[time.Time]
	SubscriptionID                []avp.SubscriptionID
	ServiceIdentifier             diameter.Optional[uint32]
	RatingGroup                   diameter.Optional[uint32]
	TerminationCause              diameter.Optional[avp.TerminationCause]
	RequestedServiceUnit          diameter.Optional[avp.RequestedServiceUnit]
	RequestedAction               diameter.Optional[avp.RequestedAction]
	UsedServiceUnit               []avp.UsedServiceUnit
	MultipleServicesIndicator     diameter.Optional[avp.MultipleServicesIndicator]
	MultipleServicesCreditControl []avp.MultipleServicesCreditControl
	UserEquipmentInfo             diameter.Optional[diameter.Group]
	ServiceInformation            diameter.Optional[diameter.Group]
	ProxyInfo                     []avp.ProxyInfo
	RouteRecord                   []string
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
	e.Octets(avp.KeyOriginHost, diameter.FlagMandatory, m.OriginHost)
	e.Octets(avp.KeyOriginRealm, diameter.FlagMandatory, m.OriginRealm)
	e.Octets(avp.KeyDestinationRealm, diameter.FlagMandatory, m.DestinationRealm)
	if m.AuthApplicationID.Present {
		e.Uint32(avp.KeyAuthApplicationID, diameter.FlagMandatory, m.AuthApplicationID.Value)
	}
	if m.ServiceContextID.Present {
		e.Octets(avp.KeyServiceContextID, diameter.FlagMandatory, m.ServiceContextID.Value)
	}
	e.Uint32(avp.KeyCCRequestType, diameter.FlagMandatory, uint32(m.CCRequestType))
	e.Uint32(avp.KeyCCRequestNumber, diameter.FlagMandatory, m.CCRequestNumber)
	if m.DestinationHost.Present {
		e.Octets(avp.KeyDestinationHost, diameter.FlagMandatory, m.DestinationHost.Value)
	}
	if m.UserName.Present {
		e.Octets(avp.KeyUserName, diameter.FlagMandatory, m.UserName.Value)
	}
	if m.CCSubSessionID.Present {
		e.Uint64(avp.KeyCCSubSessionID, diameter.FlagMandatory, m.CCSubSessionID.Value)
	}
	if m.OriginStateID.Present {
		e.Uint32(avp.KeyOriginStateID, diameter.FlagMandatory, m.OriginStateID.Value)
	}
	if m.EventTimestamp.Present {
		e.Time(avp.KeyEventTimestamp, diameter.FlagMandatory, m.EventTimestamp.Value)
	}
	for i := range m.SubscriptionID {
		m.SubscriptionID[i].EncodeAVP(e)
	}
	if m.ServiceIdentifier.Present {
		e.Uint32(avp.KeyServiceIdentifier, diameter.FlagMandatory, m.ServiceIdentifier.Value)
	}
	if m.RatingGroup.Present {
		e.Uint32(avp.KeyRatingGroup, diameter.FlagMandatory, m.RatingGroup.Value)
	}
	if m.TerminationCause.Present {
		e.Uint32(avp.KeyTerminationCause, diameter.FlagMandatory, uint32(m.TerminationCause.Value))
	}
	if m.RequestedServiceUnit.Present {
		m.RequestedServiceUnit.Value.EncodeAVP(e)
	}
	if m.RequestedAction.Present {
		e.Uint32(avp.KeyRequestedAction, diameter.FlagMandatory, uint32(m.RequestedAction.Value))
	}
	for i := range m.UsedServiceUnit {
		m.UsedServiceUnit[i].EncodeAVP(e)
	}
	if m.MultipleServicesIndicator.Present {
		e.Uint32(avp.KeyMultipleServicesIndicator, diameter.FlagMandatory, uint32(m.MultipleServicesIndicator.Value))
	}
	for i := range m.MultipleServicesCreditControl {
		m.MultipleServicesCreditControl[i].EncodeAVP(e)
	}
	if m.UserEquipmentInfo.Present {
		e.Octets(avp.KeyUserEquipmentInfo, 0, string(m.UserEquipmentInfo.Value))
	}
	if m.ServiceInformation.Present {
		e.Octets(avp.KeyServiceInformation, diameter.FlagMandatory, string(m.ServiceInformation.Value))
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
	*m = CCR{SubscriptionID: m.SubscriptionID[:0], UsedServiceUnit: m.UsedServiceUnit[:0], MultipleServicesCreditControl: m.MultipleServicesCreditControl[:0], ProxyInfo: m.ProxyInfo[:0], RouteRecord: m.RouteRecord[:0], Extra: m.Extra[:0]}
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
				m.AuthApplicationID = diameter.Some(v)
			}
		case avp.KeyServiceContextID:
			if d.Once(5) {
				v, err := d.AVP.Text()
				d.Check(err)
				m.ServiceContextID = diameter.Some(v)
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
		case avp.KeyCCSubSessionID:
			if d.Once(10) {
				v, err := d.AVP.Uint64()
				d.Check(err)
				m.CCSubSessionID = diameter.Some(v)
			}
		case avp.KeyOriginStateID:
			if d.Once(11) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.OriginStateID = diameter.Some(v)
			}
		case avp.KeyEventTimestamp:
			if d.Once(12) {
				v, err := d.AVP.Time()
				d.Check(err)
				m.EventTimestamp = diameter.Some(v)
			}
		case avp.KeySubscriptionID:
			m.SubscriptionID = slices.Grow(m.SubscriptionID, 1)[:len(m.SubscriptionID)+1]
			m.SubscriptionID[len(m.SubscriptionID)-1].DecodeAVP(d)
		case avp.KeyServiceIdentifier:
			if d.Once(14) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.ServiceIdentifier = diameter.Some(v)
			}
		case avp.KeyRatingGroup:
			if d.Once(15) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.RatingGroup = diameter.Some(v)
			}
		case avp.KeyTerminationCause:
			if d.Once(16) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.TerminationCause = diameter.Some(avp.TerminationCause(v))
			}
		case avp.KeyRequestedServiceUnit:
			if d.Once(17) {
				m.RequestedServiceUnit.Present = true
				m.RequestedServiceUnit.Value.DecodeAVP(d)
			}
		case avp.KeyRequestedAction:
			if d.Once(18) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				if !avp.RequestedAction(v).Valid() {
					d.BadValue(v)
				}
				m.RequestedAction = diameter.Some(avp.RequestedAction(v))
			}
		case avp.KeyUsedServiceUnit:
			m.UsedServiceUnit = slices.Grow(m.UsedServiceUnit, 1)[:len(m.UsedServiceUnit)+1]
			m.UsedServiceUnit[len(m.UsedServiceUnit)-1].DecodeAVP(d)
		case avp.KeyMultipleServicesIndicator:
			if d.Once(20) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				if !avp.MultipleServicesIndicator(v).Valid() {
					d.BadValue(v)
				}
				m.MultipleServicesIndicator = diameter.Some(avp.MultipleServicesIndicator(v))
			}
		case avp.KeyMultipleServicesCreditControl:
			m.MultipleServicesCreditControl = slices.Grow(m.MultipleServicesCreditControl, 1)[:len(m.MultipleServicesCreditControl)+1]
			m.MultipleServicesCreditControl[len(m.MultipleServicesCreditControl)-1].DecodeAVP(d)
		case avp.KeyUserEquipmentInfo:
			if d.Once(22) {
				m.UserEquipmentInfo = diameter.Some(diameter.Group(d.AVP.Data))
			}
		case avp.KeyServiceInformation:
			if d.Once(23) {
				m.ServiceInformation = diameter.Some(diameter.Group(d.AVP.Data))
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
	d.Require(6, avp.KeyCCRequestType)
	d.Require(7, avp.KeyCCRequestNumber)
	return d.Err()
}

// CCA is the answer of command 272.
type CCA struct {
	SessionID                     string
	ResultCode                    uint32
	OriginHost                    string
	OriginRealm                   string
	AuthApplicationID             uint32
	CCRequestType                 avp.CCRequestType
	CCRequestNumber               uint32
	CCSessionFailover             diameter.Optional[avp.CCSessionFailover]
	GrantedServiceUnit            diameter.Optional[avp.GrantedServiceUnit]
	MultipleServicesCreditControl []avp.MultipleServicesCreditControl
	CostInformation               diameter.Optional[avp.CostInformation]
	FinalUnitIndication           diameter.Optional[avp.FinalUnitIndication]
	CheckBalanceResult            diameter.Optional[avp.CheckBalanceResult]
	CreditControlFailureHandling  diameter.Optional[avp.CreditControlFailureHandling]
	DirectDebitingFailureHandling diameter.Optional[avp.DirectDebitingFailureHandling]
	ValidityTime                  diameter.Optional[uint32]
	RemainingBalance              diameter.Optional[avp.RemainingBalance]
	ErrorMessage                  diameter.Optional[string]
	FailedAVP                     []diameter.Group
	ProxyInfo                     []avp.ProxyInfo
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
	e.Uint32(avp.KeyResultCode, diameter.FlagMandatory, m.ResultCode)
	e.Octets(avp.KeyOriginHost, diameter.FlagMandatory, m.OriginHost)
	e.Octets(avp.KeyOriginRealm, diameter.FlagMandatory, m.OriginRealm)
	e.Uint32(avp.KeyAuthApplicationID, diameter.FlagMandatory, m.AuthApplicationID)
	e.Uint32(avp.KeyCCRequestType, diameter.FlagMandatory, uint32(m.CCRequestType))
	e.Uint32(avp.KeyCCRequestNumber, diameter.FlagMandatory, m.CCRequestNumber)
	if m.CCSessionFailover.Present {
		e.Uint32(avp.KeyCCSessionFailover, diameter.FlagMandatory, uint32(m.CCSessionFailover.Value))
	}
	if m.GrantedServiceUnit.Present {
		m.GrantedServiceUnit.Value.EncodeAVP(e)
	}
	for i := range m.MultipleServicesCreditControl {
		m.MultipleServicesCreditControl[i].EncodeAVP(e)
	}
	if m.CostInformation.Present {
		m.CostInformation.Value.EncodeAVP(e)
	}
	if m.FinalUnitIndication.Present {
		m.FinalUnitIndication.Value.EncodeAVP(e)
	}
	if m.CheckBalanceResult.Present {
		e.Uint32(avp.KeyCheckBalanceResult, diameter.FlagMandatory, uint32(m.CheckBalanceResult.Value))
	}
	if m.CreditControlFailureHandling.Present {
		e.Uint32(avp.KeyCreditControlFailureHandling, diameter.FlagMandatory, uint32(m.CreditControlFailureHandling.Value))
	}
	if m.DirectDebitingFailureHandling.Present {
		e.Uint32(avp.KeyDirectDebitingFailureHandling, diameter.FlagMandatory, uint32(m.DirectDebitingFailureHandling.Value))
	}
	if m.ValidityTime.Present {
		e.Uint32(avp.KeyValidityTime, diameter.FlagMandatory, m.ValidityTime.Value)
	}
	if m.RemainingBalance.Present {
		m.RemainingBalance.Value.EncodeAVP(e)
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
	*m = CCA{MultipleServicesCreditControl: m.MultipleServicesCreditControl[:0], FailedAVP: m.FailedAVP[:0], ProxyInfo: m.ProxyInfo[:0], Extra: m.Extra[:0]}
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
		case avp.KeyAuthApplicationID:
			if d.Once(4) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.AuthApplicationID = v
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
		case avp.KeyCCSessionFailover:
			if d.Once(7) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				if !avp.CCSessionFailover(v).Valid() {
					d.BadValue(v)
				}
				m.CCSessionFailover = diameter.Some(avp.CCSessionFailover(v))
			}
		case avp.KeyGrantedServiceUnit:
			if d.Once(8) {
				m.GrantedServiceUnit.Present = true
				m.GrantedServiceUnit.Value.DecodeAVP(d)
			}
		case avp.KeyMultipleServicesCreditControl:
			m.MultipleServicesCreditControl = slices.Grow(m.MultipleServicesCreditControl, 1)[:len(m.MultipleServicesCreditControl)+1]
			m.MultipleServicesCreditControl[len(m.MultipleServicesCreditControl)-1].DecodeAVP(d)
		case avp.KeyCostInformation:
			if d.Once(10) {
				m.CostInformation.Present = true
				m.CostInformation.Value.DecodeAVP(d)
			}
		case avp.KeyFinalUnitIndication:
			if d.Once(11) {
				m.FinalUnitIndication.Present = true
				m.FinalUnitIndication.Value.DecodeAVP(d)
			}
		case avp.KeyCheckBalanceResult:
			if d.Once(12) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				if !avp.CheckBalanceResult(v).Valid() {
					d.BadValue(v)
				}
				m.CheckBalanceResult = diameter.Some(avp.CheckBalanceResult(v))
			}
		case avp.KeyCreditControlFailureHandling:
			if d.Once(13) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				if !avp.CreditControlFailureHandling(v).Valid() {
					d.BadValue(v)
				}
				m.CreditControlFailureHandling = diameter.Some(avp.CreditControlFailureHandling(v))
			}
		case avp.KeyDirectDebitingFailureHandling:
			if d.Once(14) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				if !avp.DirectDebitingFailureHandling(v).Valid() {
					d.BadValue(v)
				}
				m.DirectDebitingFailureHandling = diameter.Some(avp.DirectDebitingFailureHandling(v))
			}
		case avp.KeyValidityTime:
			if d.Once(15) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.ValidityTime = diameter.Some(v)
			}
		case avp.KeyRemainingBalance:
			if d.Once(16) {
				m.RemainingBalance.Present = true
				m.RemainingBalance.Value.DecodeAVP(d)
			}
		case avp.KeyErrorMessage:
			if d.Once(17) {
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
	d.Require(4, avp.KeyAuthApplicationID)
	d.Require(5, avp.KeyCCRequestType)
	d.Require(6, avp.KeyCCRequestNumber)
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
	UserName          diameter.Optional[string]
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
	if m.UserName.Present {
		e.Octets(avp.KeyUserName, diameter.FlagMandatory, m.UserName.Value)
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
		case avp.KeyUserName:
			if d.Once(6) {
				v, err := d.AVP.Text()
				d.Check(err)
				m.UserName = diameter.Some(v)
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
	d.Require(1, avp.KeyOriginHost)
	d.Require(2, avp.KeyOriginRealm)
	d.Require(3, avp.KeyDestinationRealm)
	d.Require(4, avp.KeyDestinationHost)
	d.Require(5, avp.KeyAuthApplicationID)
	return d.Err()
}

// ASA is the answer of command 274.
type ASA struct {
	SessionID     string
	ResultCode    uint32
	OriginHost    string
	OriginRealm   string
	OriginStateID diameter.Optional[uint32]
	ErrorMessage  diameter.Optional[string]
	FailedAVP     []diameter.Group
	ProxyInfo     []avp.ProxyInfo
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
	if m.OriginStateID.Present {
		e.Uint32(avp.KeyOriginStateID, diameter.FlagMandatory, m.OriginStateID.Value)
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
		case avp.KeyOriginStateID:
			if d.Once(4) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.OriginStateID = diameter.Some(v)
			}
		case avp.KeyErrorMessage:
			if d.Once(5) {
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
