// Code generated from the grammar files in diameter/dict. DO NOT EDIT.

package rf

import (
	"slices"
	"time"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
)

// Application is the id of the application.
const Application diameter.ApplicationID = 3

// CommandAC is the command code of ACR and its answer.
const CommandAC diameter.Command = 271

// ACR is the request of command 271.
type ACR struct {
	SessionID              string
	OriginHost             string
	OriginRealm            string
	DestinationRealm       string
	AccountingRecordType   avp.AccountingRecordType
	AccountingRecordNumber uint32
	AcctApplicationID      diameter.Optional[uint32]
	UserName               diameter.Optional[string]
	DestinationHost        diameter.Optional[string]
	AcctInterimInterval    diameter.Optional[uint32]
	OriginStateID          diameter.Optional[uint32]
	EventTimestamp         diameter.Optional[time.Time]
	ServiceContextID       diameter.Optional[string]
	SubscriptionID         []avp.SubscriptionID
	ServiceInformation     []diameter.Group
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
	e.Octets(avp.KeyDestinationRealm, diameter.FlagMandatory, m.DestinationRealm)
	e.Uint32(avp.KeyAccountingRecordType, diameter.FlagMandatory, uint32(m.AccountingRecordType))
	e.Uint32(avp.KeyAccountingRecordNumber, diameter.FlagMandatory, m.AccountingRecordNumber)
	if m.AcctApplicationID.Present {
		e.Uint32(avp.KeyAcctApplicationID, diameter.FlagMandatory, m.AcctApplicationID.Value)
	}
	if m.UserName.Present {
		e.Octets(avp.KeyUserName, diameter.FlagMandatory, m.UserName.Value)
	}
	if m.DestinationHost.Present {
		e.Octets(avp.KeyDestinationHost, diameter.FlagMandatory, m.DestinationHost.Value)
	}
	if m.AcctInterimInterval.Present {
		e.Uint32(avp.KeyAcctInterimInterval, diameter.FlagMandatory, m.AcctInterimInterval.Value)
	}
	if m.OriginStateID.Present {
		e.Uint32(avp.KeyOriginStateID, diameter.FlagMandatory, m.OriginStateID.Value)
	}
	if m.EventTimestamp.Present {
		e.Time(avp.KeyEventTimestamp, diameter.FlagMandatory, m.EventTimestamp.Value)
	}
	if m.ServiceContextID.Present {
		e.Octets(avp.KeyServiceContextID, diameter.FlagMandatory, m.ServiceContextID.Value)
	}
	for i := range m.SubscriptionID {
		m.SubscriptionID[i].EncodeAVP(e)
	}
	for i := range m.ServiceInformation {
		e.Octets(avp.KeyServiceInformation, diameter.FlagMandatory, string(m.ServiceInformation[i]))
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
	*m = ACR{SubscriptionID: m.SubscriptionID[:0], ServiceInformation: m.ServiceInformation[:0], ProxyInfo: m.ProxyInfo[:0], RouteRecord: m.RouteRecord[:0], Extra: m.Extra[:0]}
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
		case avp.KeyAcctApplicationID:
			if d.Once(6) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.AcctApplicationID = diameter.Some(v)
			}
		case avp.KeyUserName:
			if d.Once(7) {
				v, err := d.AVP.Text()
				d.Check(err)
				m.UserName = diameter.Some(v)
			}
		case avp.KeyDestinationHost:
			if d.Once(8) {
				v, err := d.AVP.Identity()
				d.Check(err)
				m.DestinationHost = diameter.Some(v)
			}
		case avp.KeyAcctInterimInterval:
			if d.Once(9) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.AcctInterimInterval = diameter.Some(v)
			}
		case avp.KeyOriginStateID:
			if d.Once(10) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.OriginStateID = diameter.Some(v)
			}
		case avp.KeyEventTimestamp:
			if d.Once(11) {
				v, err := d.AVP.Time()
				d.Check(err)
				m.EventTimestamp = diameter.Some(v)
			}
		case avp.KeyServiceContextID:
			if d.Once(12) {
				v, err := d.AVP.Text()
				d.Check(err)
				m.ServiceContextID = diameter.Some(v)
			}
		case avp.KeySubscriptionID:
			m.SubscriptionID = slices.Grow(m.SubscriptionID, 1)[:len(m.SubscriptionID)+1]
			m.SubscriptionID[len(m.SubscriptionID)-1].DecodeAVP(d)
		case avp.KeyServiceInformation:
			m.ServiceInformation = append(m.ServiceInformation, diameter.Group(d.AVP.Data))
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
	d.Require(4, avp.KeyAccountingRecordType)
	d.Require(5, avp.KeyAccountingRecordNumber)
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
	AcctApplicationID      diameter.Optional[uint32]
	UserName               diameter.Optional[string]
	AcctInterimInterval    diameter.Optional[uint32]
	OriginStateID          diameter.Optional[uint32]
	EventTimestamp         diameter.Optional[time.Time]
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
	if m.AcctApplicationID.Present {
		e.Uint32(avp.KeyAcctApplicationID, diameter.FlagMandatory, m.AcctApplicationID.Value)
	}
	if m.UserName.Present {
		e.Octets(avp.KeyUserName, diameter.FlagMandatory, m.UserName.Value)
	}
	if m.AcctInterimInterval.Present {
		e.Uint32(avp.KeyAcctInterimInterval, diameter.FlagMandatory, m.AcctInterimInterval.Value)
	}
	if m.OriginStateID.Present {
		e.Uint32(avp.KeyOriginStateID, diameter.FlagMandatory, m.OriginStateID.Value)
	}
	if m.EventTimestamp.Present {
		e.Time(avp.KeyEventTimestamp, diameter.FlagMandatory, m.EventTimestamp.Value)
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
	*m = ACA{FailedAVP: m.FailedAVP[:0], ProxyInfo: m.ProxyInfo[:0], Extra: m.Extra[:0]}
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
		case avp.KeyAcctApplicationID:
			if d.Once(6) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.AcctApplicationID = diameter.Some(v)
			}
		case avp.KeyUserName:
			if d.Once(7) {
				v, err := d.AVP.Text()
				d.Check(err)
				m.UserName = diameter.Some(v)
			}
		case avp.KeyAcctInterimInterval:
			if d.Once(8) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.AcctInterimInterval = diameter.Some(v)
			}
		case avp.KeyOriginStateID:
			if d.Once(9) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.OriginStateID = diameter.Some(v)
			}
		case avp.KeyEventTimestamp:
			if d.Once(10) {
				v, err := d.AVP.Time()
				d.Check(err)
				m.EventTimestamp = diameter.Some(v)
			}
		case avp.KeyErrorMessage:
			if d.Once(11) {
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
