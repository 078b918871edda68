// Code generated from the grammar files in diameter/dict. DO NOT EDIT.

package base

import (
	"net/netip"
	"slices"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
)

// Application is the id of the application.
const Application diameter.ApplicationID = 0

// CommandCE is the command code of CER and its answer.
const CommandCE diameter.Command = 257

// CER is the request of command 257.
type CER struct {
	OriginHost                  string
	OriginRealm                 string
	HostIPAddress               []netip.Addr
	VendorID                    diameter.Optional[uint32]
	ProductName                 diameter.Optional[string]
	OriginStateID               diameter.Optional[uint32]
	SupportedVendorID           []uint32
	AuthApplicationID           []uint32
	InbandSecurityID            []avp.InbandSecurityID
	AcctApplicationID           []uint32
	VendorSpecificApplicationID []avp.VendorSpecificApplicationID
	FirmwareRevision            diameter.Optional[uint32]
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// Header gives the command, application and flags.
func (*CER) Header() diameter.Header {
	return diameter.Header{Flags: diameter.FlagRequest, Command: CommandCE, Application: Application}
}

// EncodeAVPs appends the AVPs in the grammar's order.
func (m *CER) EncodeAVPs(e *diameter.Encoder) {
	e.Octets(avp.KeyOriginHost, diameter.FlagMandatory, m.OriginHost)
	e.Octets(avp.KeyOriginRealm, diameter.FlagMandatory, m.OriginRealm)
	for i := range m.HostIPAddress {
		e.Address(avp.KeyHostIPAddress, diameter.FlagMandatory, m.HostIPAddress[i])
	}
	if m.VendorID.Present {
		e.Uint32(avp.KeyVendorID, diameter.FlagMandatory, m.VendorID.Value)
	}
	if m.ProductName.Present {
		e.Octets(avp.KeyProductName, 0, m.ProductName.Value)
	}
	if m.OriginStateID.Present {
		e.Uint32(avp.KeyOriginStateID, diameter.FlagMandatory, m.OriginStateID.Value)
	}
	for i := range m.SupportedVendorID {
		e.Uint32(avp.KeySupportedVendorID, diameter.FlagMandatory, m.SupportedVendorID[i])
	}
	for i := range m.AuthApplicationID {
		e.Uint32(avp.KeyAuthApplicationID, diameter.FlagMandatory, m.AuthApplicationID[i])
	}
	for i := range m.InbandSecurityID {
		e.Uint32(avp.KeyInbandSecurityID, diameter.FlagMandatory, uint32(m.InbandSecurityID[i]))
	}
	for i := range m.AcctApplicationID {
		e.Uint32(avp.KeyAcctApplicationID, diameter.FlagMandatory, m.AcctApplicationID[i])
	}
	for i := range m.VendorSpecificApplicationID {
		m.VendorSpecificApplicationID[i].EncodeAVP(e)
	}
	if m.FirmwareRevision.Present {
		e.Uint32(avp.KeyFirmwareRevision, 0, m.FirmwareRevision.Value)
	}
	e.AVPs(m.Extra)
}

// Decode replaces m with what the message holds, and uses the memory of its lists again.
// An error is a [*diameter.Error].
func (m *CER) Decode(message diameter.Message, dict *diameter.Dictionary) error {
	*m = CER{HostIPAddress: m.HostIPAddress[:0], SupportedVendorID: m.SupportedVendorID[:0], AuthApplicationID: m.AuthApplicationID[:0], InbandSecurityID: m.InbandSecurityID[:0], AcctApplicationID: m.AcctApplicationID[:0], VendorSpecificApplicationID: m.VendorSpecificApplicationID[:0], Extra: m.Extra[:0]}
	decoder := diameter.NewDecoder(message.Body, dict)
	d := &decoder
	for d.Next() {
		switch d.AVP.Key {
		case avp.KeyOriginHost:
			if d.Once(0) {
				v, err := d.AVP.Identity()
				d.Check(err)
				m.OriginHost = v
			}
		case avp.KeyOriginRealm:
			if d.Once(1) {
				v, err := d.AVP.Identity()
				d.Check(err)
				m.OriginRealm = v
			}
		case avp.KeyHostIPAddress:
			v, err := d.AVP.Address()
			d.Check(err)
			m.HostIPAddress = append(m.HostIPAddress, v)
		case avp.KeyVendorID:
			if d.Once(3) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.VendorID = diameter.Some(v)
			}
		case avp.KeyProductName:
			if d.Once(4) {
				v, err := d.AVP.Text()
				d.Check(err)
				m.ProductName = diameter.Some(v)
			}
		case avp.KeyOriginStateID:
			if d.Once(5) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.OriginStateID = diameter.Some(v)
			}
		case avp.KeySupportedVendorID:
			v, err := d.AVP.Uint32()
			d.Check(err)
			m.SupportedVendorID = append(m.SupportedVendorID, v)
		case avp.KeyAuthApplicationID:
			v, err := d.AVP.Uint32()
			d.Check(err)
			m.AuthApplicationID = append(m.AuthApplicationID, v)
		case avp.KeyInbandSecurityID:
			v, err := d.AVP.Uint32()
			d.Check(err)
			m.InbandSecurityID = append(m.InbandSecurityID, avp.InbandSecurityID(v))
		case avp.KeyAcctApplicationID:
			v, err := d.AVP.Uint32()
			d.Check(err)
			m.AcctApplicationID = append(m.AcctApplicationID, v)
		case avp.KeyVendorSpecificApplicationID:
			m.VendorSpecificApplicationID = slices.Grow(m.VendorSpecificApplicationID, 1)[:len(m.VendorSpecificApplicationID)+1]
			m.VendorSpecificApplicationID[len(m.VendorSpecificApplicationID)-1].DecodeAVP(d)
		case avp.KeyFirmwareRevision:
			if d.Once(11) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.FirmwareRevision = diameter.Some(v)
			}
		default:
			m.Extra = append(m.Extra, d.Extension())
		}
	}
	d.Require(0, avp.KeyOriginHost)
	d.Require(1, avp.KeyOriginRealm)
	return d.Err()
}

// CEA is the answer of command 257.
type CEA struct {
	ResultCode                  uint32
	OriginHost                  string
	OriginRealm                 string
	HostIPAddress               []netip.Addr
	VendorID                    diameter.Optional[uint32]
	ProductName                 diameter.Optional[string]
	OriginStateID               diameter.Optional[uint32]
	ErrorMessage                diameter.Optional[string]
	FailedAVP                   diameter.Optional[diameter.Group]
	SupportedVendorID           []uint32
	AuthApplicationID           []uint32
	InbandSecurityID            []avp.InbandSecurityID
	AcctApplicationID           []uint32
	VendorSpecificApplicationID []avp.VendorSpecificApplicationID
	FirmwareRevision            diameter.Optional[uint32]
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// Header gives the command, application and flags.
func (*CEA) Header() diameter.Header {
	return diameter.Header{Flags: 0, Command: CommandCE, Application: Application}
}

// EncodeAVPs appends the AVPs in the grammar's order.
func (m *CEA) EncodeAVPs(e *diameter.Encoder) {
	e.Uint32(avp.KeyResultCode, diameter.FlagMandatory, m.ResultCode)
	e.Octets(avp.KeyOriginHost, diameter.FlagMandatory, m.OriginHost)
	e.Octets(avp.KeyOriginRealm, diameter.FlagMandatory, m.OriginRealm)
	for i := range m.HostIPAddress {
		e.Address(avp.KeyHostIPAddress, diameter.FlagMandatory, m.HostIPAddress[i])
	}
	if m.VendorID.Present {
		e.Uint32(avp.KeyVendorID, diameter.FlagMandatory, m.VendorID.Value)
	}
	if m.ProductName.Present {
		e.Octets(avp.KeyProductName, 0, m.ProductName.Value)
	}
	if m.OriginStateID.Present {
		e.Uint32(avp.KeyOriginStateID, diameter.FlagMandatory, m.OriginStateID.Value)
	}
	if m.ErrorMessage.Present {
		e.Octets(avp.KeyErrorMessage, 0, m.ErrorMessage.Value)
	}
	if m.FailedAVP.Present {
		e.Octets(avp.KeyFailedAVP, diameter.FlagMandatory, string(m.FailedAVP.Value))
	}
	for i := range m.SupportedVendorID {
		e.Uint32(avp.KeySupportedVendorID, diameter.FlagMandatory, m.SupportedVendorID[i])
	}
	for i := range m.AuthApplicationID {
		e.Uint32(avp.KeyAuthApplicationID, diameter.FlagMandatory, m.AuthApplicationID[i])
	}
	for i := range m.InbandSecurityID {
		e.Uint32(avp.KeyInbandSecurityID, diameter.FlagMandatory, uint32(m.InbandSecurityID[i]))
	}
	for i := range m.AcctApplicationID {
		e.Uint32(avp.KeyAcctApplicationID, diameter.FlagMandatory, m.AcctApplicationID[i])
	}
	for i := range m.VendorSpecificApplicationID {
		m.VendorSpecificApplicationID[i].EncodeAVP(e)
	}
	if m.FirmwareRevision.Present {
		e.Uint32(avp.KeyFirmwareRevision, 0, m.FirmwareRevision.Value)
	}
	e.AVPs(m.Extra)
}

// Decode replaces m with what the message holds, and uses the memory of its lists again.
// An error is a [*diameter.Error].
func (m *CEA) Decode(message diameter.Message, dict *diameter.Dictionary) error {
	*m = CEA{HostIPAddress: m.HostIPAddress[:0], SupportedVendorID: m.SupportedVendorID[:0], AuthApplicationID: m.AuthApplicationID[:0], InbandSecurityID: m.InbandSecurityID[:0], AcctApplicationID: m.AcctApplicationID[:0], VendorSpecificApplicationID: m.VendorSpecificApplicationID[:0], Extra: m.Extra[:0]}
	decoder := diameter.NewDecoder(message.Body, dict)
	d := &decoder
	for d.Next() {
		switch d.AVP.Key {
		case avp.KeyResultCode:
			if d.Once(0) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.ResultCode = v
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
		case avp.KeyHostIPAddress:
			v, err := d.AVP.Address()
			d.Check(err)
			m.HostIPAddress = append(m.HostIPAddress, v)
		case avp.KeyVendorID:
			if d.Once(4) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.VendorID = diameter.Some(v)
			}
		case avp.KeyProductName:
			if d.Once(5) {
				v, err := d.AVP.Text()
				d.Check(err)
				m.ProductName = diameter.Some(v)
			}
		case avp.KeyOriginStateID:
			if d.Once(6) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.OriginStateID = diameter.Some(v)
			}
		case avp.KeyErrorMessage:
			if d.Once(7) {
				v, err := d.AVP.Text()
				d.Check(err)
				m.ErrorMessage = diameter.Some(v)
			}
		case avp.KeyFailedAVP:
			if d.Once(8) {
				m.FailedAVP = diameter.Some(diameter.Group(d.AVP.Data))
			}
		case avp.KeySupportedVendorID:
			v, err := d.AVP.Uint32()
			d.Check(err)
			m.SupportedVendorID = append(m.SupportedVendorID, v)
		case avp.KeyAuthApplicationID:
			v, err := d.AVP.Uint32()
			d.Check(err)
			m.AuthApplicationID = append(m.AuthApplicationID, v)
		case avp.KeyInbandSecurityID:
			v, err := d.AVP.Uint32()
			d.Check(err)
			m.InbandSecurityID = append(m.InbandSecurityID, avp.InbandSecurityID(v))
		case avp.KeyAcctApplicationID:
			v, err := d.AVP.Uint32()
			d.Check(err)
			m.AcctApplicationID = append(m.AcctApplicationID, v)
		case avp.KeyVendorSpecificApplicationID:
			m.VendorSpecificApplicationID = slices.Grow(m.VendorSpecificApplicationID, 1)[:len(m.VendorSpecificApplicationID)+1]
			m.VendorSpecificApplicationID[len(m.VendorSpecificApplicationID)-1].DecodeAVP(d)
		case avp.KeyFirmwareRevision:
			if d.Once(14) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.FirmwareRevision = diameter.Some(v)
			}
		default:
			m.Extra = append(m.Extra, d.Extension())
		}
	}
	d.Require(0, avp.KeyResultCode)
	d.Require(1, avp.KeyOriginHost)
	d.Require(2, avp.KeyOriginRealm)
	return d.Err()
}

// CommandDW is the command code of DWR and its answer.
const CommandDW diameter.Command = 280

// DWR is the request of command 280.
type DWR struct {
	OriginHost    string
	OriginRealm   string
	OriginStateID diameter.Optional[uint32]
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// Header gives the command, application and flags.
func (*DWR) Header() diameter.Header {
	return diameter.Header{Flags: diameter.FlagRequest, Command: CommandDW, Application: Application}
}

// EncodeAVPs appends the AVPs in the grammar's order.
func (m *DWR) EncodeAVPs(e *diameter.Encoder) {
	e.Octets(avp.KeyOriginHost, diameter.FlagMandatory, m.OriginHost)
	e.Octets(avp.KeyOriginRealm, diameter.FlagMandatory, m.OriginRealm)
	if m.OriginStateID.Present {
		e.Uint32(avp.KeyOriginStateID, diameter.FlagMandatory, m.OriginStateID.Value)
	}
	e.AVPs(m.Extra)
}

// Decode replaces m with what the message holds, and uses the memory of its lists again.
// An error is a [*diameter.Error].
func (m *DWR) Decode(message diameter.Message, dict *diameter.Dictionary) error {
	*m = DWR{Extra: m.Extra[:0]}
	decoder := diameter.NewDecoder(message.Body, dict)
	d := &decoder
	for d.Next() {
		switch d.AVP.Key {
		case avp.KeyOriginHost:
			if d.Once(0) {
				v, err := d.AVP.Identity()
				d.Check(err)
				m.OriginHost = v
			}
		case avp.KeyOriginRealm:
			if d.Once(1) {
				v, err := d.AVP.Identity()
				d.Check(err)
				m.OriginRealm = v
			}
		case avp.KeyOriginStateID:
			if d.Once(2) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.OriginStateID = diameter.Some(v)
			}
		default:
			m.Extra = append(m.Extra, d.Extension())
		}
	}
	d.Require(0, avp.KeyOriginHost)
	d.Require(1, avp.KeyOriginRealm)
	return d.Err()
}

// DWA is the answer of command 280.
type DWA struct {
	ResultCode    uint32
	OriginHost    string
	OriginRealm   string
	ErrorMessage  diameter.Optional[string]
	FailedAVP     diameter.Optional[diameter.Group]
	OriginStateID diameter.Optional[uint32]
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// Header gives the command, application and flags.
func (*DWA) Header() diameter.Header {
	return diameter.Header{Flags: 0, Command: CommandDW, Application: Application}
}

// EncodeAVPs appends the AVPs in the grammar's order.
func (m *DWA) EncodeAVPs(e *diameter.Encoder) {
	e.Uint32(avp.KeyResultCode, diameter.FlagMandatory, m.ResultCode)
	e.Octets(avp.KeyOriginHost, diameter.FlagMandatory, m.OriginHost)
	e.Octets(avp.KeyOriginRealm, diameter.FlagMandatory, m.OriginRealm)
	if m.ErrorMessage.Present {
		e.Octets(avp.KeyErrorMessage, 0, m.ErrorMessage.Value)
	}
	if m.FailedAVP.Present {
		e.Octets(avp.KeyFailedAVP, diameter.FlagMandatory, string(m.FailedAVP.Value))
	}
	if m.OriginStateID.Present {
		e.Uint32(avp.KeyOriginStateID, diameter.FlagMandatory, m.OriginStateID.Value)
	}
	e.AVPs(m.Extra)
}

// Decode replaces m with what the message holds, and uses the memory of its lists again.
// An error is a [*diameter.Error].
func (m *DWA) Decode(message diameter.Message, dict *diameter.Dictionary) error {
	*m = DWA{Extra: m.Extra[:0]}
	decoder := diameter.NewDecoder(message.Body, dict)
	d := &decoder
	for d.Next() {
		switch d.AVP.Key {
		case avp.KeyResultCode:
			if d.Once(0) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.ResultCode = v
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
		case avp.KeyErrorMessage:
			if d.Once(3) {
				v, err := d.AVP.Text()
				d.Check(err)
				m.ErrorMessage = diameter.Some(v)
			}
		case avp.KeyFailedAVP:
			if d.Once(4) {
				m.FailedAVP = diameter.Some(diameter.Group(d.AVP.Data))
			}
		case avp.KeyOriginStateID:
			if d.Once(5) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.OriginStateID = diameter.Some(v)
			}
		default:
			m.Extra = append(m.Extra, d.Extension())
		}
	}
	d.Require(0, avp.KeyResultCode)
	d.Require(1, avp.KeyOriginHost)
	d.Require(2, avp.KeyOriginRealm)
	return d.Err()
}

// CommandDP is the command code of DPR and its answer.
const CommandDP diameter.Command = 282

// DPR is the request of command 282.
type DPR struct {
	OriginHost      string
	OriginRealm     string
	DisconnectCause avp.DisconnectCause
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// Header gives the command, application and flags.
func (*DPR) Header() diameter.Header {
	return diameter.Header{Flags: diameter.FlagRequest, Command: CommandDP, Application: Application}
}

// EncodeAVPs appends the AVPs in the grammar's order.
func (m *DPR) EncodeAVPs(e *diameter.Encoder) {
	e.Octets(avp.KeyOriginHost, diameter.FlagMandatory, m.OriginHost)
	e.Octets(avp.KeyOriginRealm, diameter.FlagMandatory, m.OriginRealm)
	e.Uint32(avp.KeyDisconnectCause, diameter.FlagMandatory, uint32(m.DisconnectCause))
	e.AVPs(m.Extra)
}

// Decode replaces m with what the message holds, and uses the memory of its lists again.
// An error is a [*diameter.Error].
func (m *DPR) Decode(message diameter.Message, dict *diameter.Dictionary) error {
	*m = DPR{Extra: m.Extra[:0]}
	decoder := diameter.NewDecoder(message.Body, dict)
	d := &decoder
	for d.Next() {
		switch d.AVP.Key {
		case avp.KeyOriginHost:
			if d.Once(0) {
				v, err := d.AVP.Identity()
				d.Check(err)
				m.OriginHost = v
			}
		case avp.KeyOriginRealm:
			if d.Once(1) {
				v, err := d.AVP.Identity()
				d.Check(err)
				m.OriginRealm = v
			}
		case avp.KeyDisconnectCause:
			if d.Once(2) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.DisconnectCause = avp.DisconnectCause(v)
			}
		default:
			m.Extra = append(m.Extra, d.Extension())
		}
	}
	d.Require(0, avp.KeyOriginHost)
	d.Require(1, avp.KeyOriginRealm)
	d.Require(2, avp.KeyDisconnectCause)
	return d.Err()
}

// DPA is the answer of command 282.
type DPA struct {
	ResultCode   uint32
	OriginHost   string
	OriginRealm  string
	ErrorMessage diameter.Optional[string]
	FailedAVP    diameter.Optional[diameter.Group]
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// Header gives the command, application and flags.
func (*DPA) Header() diameter.Header {
	return diameter.Header{Flags: 0, Command: CommandDP, Application: Application}
}

// EncodeAVPs appends the AVPs in the grammar's order.
func (m *DPA) EncodeAVPs(e *diameter.Encoder) {
	e.Uint32(avp.KeyResultCode, diameter.FlagMandatory, m.ResultCode)
	e.Octets(avp.KeyOriginHost, diameter.FlagMandatory, m.OriginHost)
	e.Octets(avp.KeyOriginRealm, diameter.FlagMandatory, m.OriginRealm)
	if m.ErrorMessage.Present {
		e.Octets(avp.KeyErrorMessage, 0, m.ErrorMessage.Value)
	}
	if m.FailedAVP.Present {
		e.Octets(avp.KeyFailedAVP, diameter.FlagMandatory, string(m.FailedAVP.Value))
	}
	e.AVPs(m.Extra)
}

// Decode replaces m with what the message holds, and uses the memory of its lists again.
// An error is a [*diameter.Error].
func (m *DPA) Decode(message diameter.Message, dict *diameter.Dictionary) error {
	*m = DPA{Extra: m.Extra[:0]}
	decoder := diameter.NewDecoder(message.Body, dict)
	d := &decoder
	for d.Next() {
		switch d.AVP.Key {
		case avp.KeyResultCode:
			if d.Once(0) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.ResultCode = v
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
		case avp.KeyErrorMessage:
			if d.Once(3) {
				v, err := d.AVP.Text()
				d.Check(err)
				m.ErrorMessage = diameter.Some(v)
			}
		case avp.KeyFailedAVP:
			if d.Once(4) {
				m.FailedAVP = diameter.Some(diameter.Group(d.AVP.Data))
			}
		default:
			m.Extra = append(m.Extra, d.Extension())
		}
	}
	d.Require(0, avp.KeyResultCode)
	d.Require(1, avp.KeyOriginHost)
	d.Require(2, avp.KeyOriginRealm)
	return d.Err()
}
