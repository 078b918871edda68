// Code generated from the grammar files in diameter/dict. DO NOT EDIT.

package recovery

import (
	"slices"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
)

// Application is the id of the application.
const Application diameter.ApplicationID = 16777296

// CommandJSE is the command code of JSER and its answer.
const CommandJSE diameter.Command = 8388628

// JSER is the request of command 8388628.
type JSER struct {
	SessionID         diameter.Optional[string]
	AuthApplicationID diameter.Optional[uint32]
	OriginHost        string
	OriginRealm       string
	DestinationRealm  diameter.Optional[string]
	DestinationHost   diameter.Optional[string]
	OriginStateID     diameter.Optional[uint32]
	JuniperEventType  diameter.Optional[avp.JuniperEventType]
	ProxyInfo         []avp.ProxyInfo
	RouteRecord       []string
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// Header gives the command, application and flags.
func (*JSER) Header() diameter.Header {
	return diameter.Header{Flags: diameter.FlagRequest | diameter.FlagProxiable, Command: CommandJSE, Application: Application}
}

// EncodeAVPs appends the AVPs in the grammar's order.
func (m *JSER) EncodeAVPs(e *diameter.Encoder) {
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
	if m.JuniperEventType.Present {
		e.Uint32(avp.KeyJuniperEventType, 0, uint32(m.JuniperEventType.Value))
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
func (m *JSER) Decode(message diameter.Message, dict *diameter.Dictionary) error {
	*m = JSER{ProxyInfo: m.ProxyInfo[:0], RouteRecord: m.RouteRecord[:0], Extra: m.Extra[:0]}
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
		case avp.KeyJuniperEventType:
			if d.Once(7) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.JuniperEventType = diameter.Some(avp.JuniperEventType(v))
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

// JSEA is the answer of command 8388628.
type JSEA struct {
	SessionID    diameter.Optional[string]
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
func (*JSEA) Header() diameter.Header {
	return diameter.Header{Flags: diameter.FlagProxiable, Command: CommandJSE, Application: Application}
}

// EncodeAVPs appends the AVPs in the grammar's order.
func (m *JSEA) EncodeAVPs(e *diameter.Encoder) {
	if m.SessionID.Present {
		e.Octets(avp.KeySessionID, diameter.FlagMandatory, m.SessionID.Value)
	}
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
func (m *JSEA) Decode(message diameter.Message, dict *diameter.Dictionary) error {
	*m = JSEA{FailedAVP: m.FailedAVP[:0], ProxyInfo: m.ProxyInfo[:0], Extra: m.Extra[:0]}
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
	d.Require(1, avp.KeyResultCode)
	d.Require(2, avp.KeyOriginHost)
	d.Require(3, avp.KeyOriginRealm)
	return d.Err()
}

// CommandJSD is the command code of JSDR and its answer.
const CommandJSD diameter.Command = 8388629

// JSDR is the request of command 8388629.
type JSDR struct {
	SessionID                  diameter.Optional[string]
	AuthApplicationID          diameter.Optional[uint32]
	OriginHost                 string
	OriginRealm                string
	DestinationRealm           diameter.Optional[string]
	DestinationHost            diameter.Optional[string]
	JuniperDiscoveryDescriptor diameter.Optional[avp.JuniperDiscoveryDescriptor]
	ProxyInfo                  []avp.ProxyInfo
	RouteRecord                []string
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// Header gives the command, application and flags.
func (*JSDR) Header() diameter.Header {
	return diameter.Header{Flags: diameter.FlagRequest | diameter.FlagProxiable, Command: CommandJSD, Application: Application}
}

// EncodeAVPs appends the AVPs in the grammar's order.
func (m *JSDR) EncodeAVPs(e *diameter.Encoder) {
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
	if m.JuniperDiscoveryDescriptor.Present {
		m.JuniperDiscoveryDescriptor.Value.EncodeAVP(e)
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
func (m *JSDR) Decode(message diameter.Message, dict *diameter.Dictionary) error {
	*m = JSDR{ProxyInfo: m.ProxyInfo[:0], RouteRecord: m.RouteRecord[:0], Extra: m.Extra[:0]}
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
		case avp.KeyJuniperDiscoveryDescriptor:
			if d.Once(6) {
				m.JuniperDiscoveryDescriptor.Present = true
				m.JuniperDiscoveryDescriptor.Value.DecodeAVP(d)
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

// JSDA is the answer of command 8388629.
type JSDA struct {
	SessionID                     diameter.Optional[string]
	ResultCode                    uint32
	OriginHost                    string
	OriginRealm                   string
	JuniperProvisioningDescriptor []avp.JuniperProvisioningDescriptor
	ErrorMessage                  diameter.Optional[string]
	FailedAVP                     []diameter.Group
	ProxyInfo                     []avp.ProxyInfo
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// Header gives the command, application and flags.
func (*JSDA) Header() diameter.Header {
	return diameter.Header{Flags: diameter.FlagProxiable, Command: CommandJSD, Application: Application}
}

// EncodeAVPs appends the AVPs in the grammar's order.
func (m *JSDA) EncodeAVPs(e *diameter.Encoder) {
	if m.SessionID.Present {
		e.Octets(avp.KeySessionID, diameter.FlagMandatory, m.SessionID.Value)
	}
	e.Uint32(avp.KeyResultCode, diameter.FlagMandatory, m.ResultCode)
	e.Octets(avp.KeyOriginHost, diameter.FlagMandatory, m.OriginHost)
	e.Octets(avp.KeyOriginRealm, diameter.FlagMandatory, m.OriginRealm)
	for i := range m.JuniperProvisioningDescriptor {
		m.JuniperProvisioningDescriptor[i].EncodeAVP(e)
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
func (m *JSDA) Decode(message diameter.Message, dict *diameter.Dictionary) error {
	*m = JSDA{JuniperProvisioningDescriptor: m.JuniperProvisioningDescriptor[:0], FailedAVP: m.FailedAVP[:0], ProxyInfo: m.ProxyInfo[:0], Extra: m.Extra[:0]}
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
		case avp.KeyJuniperProvisioningDescriptor:
			m.JuniperProvisioningDescriptor = slices.Grow(m.JuniperProvisioningDescriptor, 1)[:len(m.JuniperProvisioningDescriptor)+1]
			m.JuniperProvisioningDescriptor[len(m.JuniperProvisioningDescriptor)-1].DecodeAVP(d)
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
	d.Require(1, avp.KeyResultCode)
	d.Require(2, avp.KeyOriginHost)
	d.Require(3, avp.KeyOriginRealm)
	return d.Err()
}
