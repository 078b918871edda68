// Code generated from the grammar files in diameter/dict. DO NOT EDIT.

package gmb

import (
	"net/netip"
	"slices"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
)

// Application is the id of the application.
const Application diameter.ApplicationID = 16777223

// CommandRA is the command code of RAR and its answer.
const CommandRA diameter.Command = 258

// RAR is the request of command 258.
type RAR struct {
	SessionID                   string
	OriginHost                  string
	OriginRealm                 string
	DestinationRealm            string
	DestinationHost             string
	AuthApplicationID           uint32
	ReAuthRequestType           avp.ReAuthRequestType
	OriginStateID               diameter.Optional[uint32]
	CalledStationID             diameter.Optional[string]
	FramedIPAddress             diameter.Optional[netip.Addr]
	FramedIPv6Prefix            diameter.Optional[netip.Prefix]
	FramedInterfaceID           diameter.Optional[uint64]
	MBMSStartStopIndication     diameter.Optional[avp.MBMSStartStopIndication]
	MBMSServiceArea             diameter.Optional[string]
	MBMSRequiredQoS             diameter.Optional[string]
	MBMSSessionDuration         diameter.Optional[string]
	MBMSServiceType             diameter.Optional[avp.MBMSServiceType]
	MBMSSessionIdentity         diameter.Optional[string]
	MBMSSessionRepetitionNumber diameter.Optional[string]
	TMGI                        diameter.Optional[string]
	TGPPSGSNAddress             []string
	TGPPSGSNIPv6Address         []string
	MBMS2G3GIndicator           diameter.Optional[avp.MBMS2G3GIndicator]
	MBMSTimeToDataTransfer      diameter.Optional[string]
	ProxyInfo                   []avp.ProxyInfo
	RouteRecord                 []string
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
	if m.OriginStateID.Present {
		e.Uint32(avp.KeyOriginStateID, diameter.FlagMandatory, m.OriginStateID.Value)
	}
	if m.CalledStationID.Present {
		e.Octets(avp.KeyCalledStationID, diameter.FlagMandatory, m.CalledStationID.Value)
	}
	if m.FramedIPAddress.Present {
		e.BareAddress(avp.KeyFramedIPAddress, diameter.FlagMandatory, m.FramedIPAddress.Value)
	}
	if m.FramedIPv6Prefix.Present {
		e.IPv6Prefix(avp.KeyFramedIPv6Prefix, diameter.FlagMandatory, m.FramedIPv6Prefix.Value)
	}
	if m.FramedInterfaceID.Present {
		e.Uint64(avp.KeyFramedInterfaceID, diameter.FlagMandatory, m.FramedInterfaceID.Value)
	}
	if m.MBMSStartStopIndication.Present {
		e.Uint32(avp.KeyMBMSStartStopIndication, diameter.FlagMandatory, uint32(m.MBMSStartStopIndication.Value))
	}
	if m.MBMSServiceArea.Present {
		e.Octets(avp.KeyMBMSServiceArea, diameter.FlagMandatory, m.MBMSServiceArea.Value)
	}
	if m.MBMSRequiredQoS.Present {
		e.Octets(avp.KeyMBMSRequiredQoS, diameter.FlagMandatory, m.MBMSRequiredQoS.Value)
	}
	if m.MBMSSessionDuration.Present {
		e.Octets(avp.KeyMBMSSessionDuration, diameter.FlagMandatory, m.MBMSSessionDuration.Value)
	}
	if m.MBMSServiceType.Present {
		e.Uint32(avp.KeyMBMSServiceType, diameter.FlagMandatory, uint32(m.MBMSServiceType.Value))
	}
	if m.MBMSSessionIdentity.Present {
		e.Octets(avp.KeyMBMSSessionIdentity, diameter.FlagMandatory, m.MBMSSessionIdentity.Value)
	}
	if m.MBMSSessionRepetitionNumber.Present {
		e.Octets(avp.KeyMBMSSessionRepetitionNumber, diameter.FlagMandatory, m.MBMSSessionRepetitionNumber.Value)
	}
	if m.TMGI.Present {
		e.Octets(avp.KeyTMGI, diameter.FlagMandatory, m.TMGI.Value)
	}
	for i := range m.TGPPSGSNAddress {
		e.Octets(avp.KeyTGPPSGSNAddress, 0, m.TGPPSGSNAddress[i])
	}
	for i := range m.TGPPSGSNIPv6Address {
		e.Octets(avp.KeyTGPPSGSNIPv6Address, 0, m.TGPPSGSNIPv6Address[i])
	}
	if m.MBMS2G3GIndicator.Present {
		e.Uint32(avp.KeyMBMS2G3GIndicator, diameter.FlagMandatory, uint32(m.MBMS2G3GIndicator.Value))
	}
	if m.MBMSTimeToDataTransfer.Present {
		e.Octets(avp.KeyMBMSTimeToDataTransfer, diameter.FlagMandatory, m.MBMSTimeToDataTransfer.Value)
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
	*m = RAR{TGPPSGSNAddress: m.TGPPSGSNAddress[:0], TGPPSGSNIPv6Address: m.TGPPSGSNIPv6Address[:0], ProxyInfo: m.ProxyInfo[:0], RouteRecord: m.RouteRecord[:0], Extra: m.Extra[:0]}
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
		case avp.KeyOriginStateID:
			if d.Once(7) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.OriginStateID = diameter.Some(v)
			}
		case avp.KeyCalledStationID:
			if d.Once(8) {
				v, err := d.AVP.Text()
				d.Check(err)
				m.CalledStationID = diameter.Some(v)
			}
		case avp.KeyFramedIPAddress:
			if d.Once(9) {
				v, err := d.AVP.BareAddress()
				d.Check(err)
				m.FramedIPAddress = diameter.Some(v)
			}
		case avp.KeyFramedIPv6Prefix:
			if d.Once(10) {
				v, err := d.AVP.IPv6Prefix()
				d.Check(err)
				m.FramedIPv6Prefix = diameter.Some(v)
			}
		case avp.KeyFramedInterfaceID:
			if d.Once(11) {
				v, err := d.AVP.Uint64()
				d.Check(err)
				m.FramedInterfaceID = diameter.Some(v)
			}
		case avp.KeyMBMSStartStopIndication:
			if d.Once(12) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.MBMSStartStopIndication = diameter.Some(avp.MBMSStartStopIndication(v))
			}
		case avp.KeyMBMSServiceArea:
			if d.Once(13) {
				m.MBMSServiceArea = diameter.Some(d.AVP.Data)
			}
		case avp.KeyMBMSRequiredQoS:
			if d.Once(14) {
				m.MBMSRequiredQoS = diameter.Some(d.AVP.Data)
			}
		case avp.KeyMBMSSessionDuration:
			if d.Once(15) {
				m.MBMSSessionDuration = diameter.Some(d.AVP.Data)
			}
		case avp.KeyMBMSServiceType:
			if d.Once(16) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				if !avp.MBMSServiceType(v).Valid() {
					d.BadValue(v)
				}
				m.MBMSServiceType = diameter.Some(avp.MBMSServiceType(v))
			}
		case avp.KeyMBMSSessionIdentity:
			if d.Once(17) {
				m.MBMSSessionIdentity = diameter.Some(d.AVP.Data)
			}
		case avp.KeyMBMSSessionRepetitionNumber:
			if d.Once(18) {
				m.MBMSSessionRepetitionNumber = diameter.Some(d.AVP.Data)
			}
		case avp.KeyTMGI:
			if d.Once(19) {
				m.TMGI = diameter.Some(d.AVP.Data)
			}
		case avp.KeyTGPPSGSNAddress:
			m.TGPPSGSNAddress = append(m.TGPPSGSNAddress, d.AVP.Data)
		case avp.KeyTGPPSGSNIPv6Address:
			m.TGPPSGSNIPv6Address = append(m.TGPPSGSNIPv6Address, d.AVP.Data)
		case avp.KeyMBMS2G3GIndicator:
			if d.Once(22) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				if !avp.MBMS2G3GIndicator(v).Valid() {
					d.BadValue(v)
				}
				m.MBMS2G3GIndicator = diameter.Some(avp.MBMS2G3GIndicator(v))
			}
		case avp.KeyMBMSTimeToDataTransfer:
			if d.Once(23) {
				m.MBMSTimeToDataTransfer = diameter.Some(d.AVP.Data)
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
	SessionID               string
	OriginHost              string
	OriginRealm             string
	ResultCode              diameter.Optional[uint32]
	ExperimentalResult      diameter.Optional[avp.ExperimentalResult]
	OriginStateID           diameter.Optional[uint32]
	MBMSStartStopIndication diameter.Optional[avp.MBMSStartStopIndication]
	ErrorMessage            diameter.Optional[string]
	FailedAVP               []diameter.Group
	ProxyInfo               []avp.ProxyInfo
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
	if m.MBMSStartStopIndication.Present {
		e.Uint32(avp.KeyMBMSStartStopIndication, diameter.FlagMandatory, uint32(m.MBMSStartStopIndication.Value))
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
		case avp.KeyMBMSStartStopIndication:
			if d.Once(6) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.MBMSStartStopIndication = diameter.Some(avp.MBMSStartStopIndication(v))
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
	d.Require(1, avp.KeyOriginHost)
	d.Require(2, avp.KeyOriginRealm)
	return d.Err()
}

// CommandAA is the command code of AAR and its answer.
const CommandAA diameter.Command = 265

// AAR is the request of command 265.
type AAR struct {
	SessionID               string
	AuthApplicationID       uint32
	OriginHost              string
	OriginRealm             string
	DestinationRealm        string
	AuthRequestType         diameter.Optional[avp.AuthRequestType]
	DestinationHost         diameter.Optional[string]
	OriginStateID           diameter.Optional[uint32]
	CalledStationID         diameter.Optional[string]
	CallingStationID        diameter.Optional[string]
	FramedIPAddress         diameter.Optional[netip.Addr]
	FramedIPv6Prefix        diameter.Optional[netip.Prefix]
	FramedInterfaceID       diameter.Optional[uint64]
	TGPPIMSI                diameter.Optional[string]
	TGPPGGSNAddress         diameter.Optional[string]
	TGPPGGSNIPv6Address     diameter.Optional[string]
	TGPPSGSNMCCMNC          diameter.Optional[string]
	RAI                     diameter.Optional[string]
	TGPPIMEISV              diameter.Optional[string]
	TGPPRATType             diameter.Optional[string]
	TGPPUserLocationInfo    diameter.Optional[string]
	TGPPMSTimeZone          diameter.Optional[string]
	AdditionalMBMSTraceInfo diameter.Optional[string]
	ProxyInfo               []avp.ProxyInfo
	RouteRecord             []string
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
	if m.AuthRequestType.Present {
		e.Uint32(avp.KeyAuthRequestType, diameter.FlagMandatory, uint32(m.AuthRequestType.Value))
	}
	if m.DestinationHost.Present {
		e.Octets(avp.KeyDestinationHost, diameter.FlagMandatory, m.DestinationHost.Value)
	}
	if m.OriginStateID.Present {
		e.Uint32(avp.KeyOriginStateID, diameter.FlagMandatory, m.OriginStateID.Value)
	}
	if m.CalledStationID.Present {
		e.Octets(avp.KeyCalledStationID, diameter.FlagMandatory, m.CalledStationID.Value)
	}
	if m.CallingStationID.Present {
		e.Octets(avp.KeyCallingStationID, diameter.FlagMandatory, m.CallingStationID.Value)
	}
	if m.FramedIPAddress.Present {
		e.BareAddress(avp.KeyFramedIPAddress, diameter.FlagMandatory, m.FramedIPAddress.Value)
	}
	if m.FramedIPv6Prefix.Present {
		e.IPv6Prefix(avp.KeyFramedIPv6Prefix, diameter.FlagMandatory, m.FramedIPv6Prefix.Value)
	}
	if m.FramedInterfaceID.Present {
		e.Uint64(avp.KeyFramedInterfaceID, diameter.FlagMandatory, m.FramedInterfaceID.Value)
	}
	if m.TGPPIMSI.Present {
		e.Octets(avp.KeyTGPPIMSI, 0, m.TGPPIMSI.Value)
	}
	if m.TGPPGGSNAddress.Present {
		e.Octets(avp.KeyTGPPGGSNAddress, 0, m.TGPPGGSNAddress.Value)
	}
	if m.TGPPGGSNIPv6Address.Present {
		e.Octets(avp.KeyTGPPGGSNIPv6Address, 0, m.TGPPGGSNIPv6Address.Value)
	}
	if m.TGPPSGSNMCCMNC.Present {
		e.Octets(avp.KeyTGPPSGSNMCCMNC, 0, m.TGPPSGSNMCCMNC.Value)
	}
	if m.RAI.Present {
		e.Octets(avp.KeyRAI, diameter.FlagMandatory, m.RAI.Value)
	}
	if m.TGPPIMEISV.Present {
		e.Octets(avp.KeyTGPPIMEISV, 0, m.TGPPIMEISV.Value)
	}
	if m.TGPPRATType.Present {
		e.Octets(avp.KeyTGPPRATType, diameter.FlagMandatory, m.TGPPRATType.Value)
	}
	if m.TGPPUserLocationInfo.Present {
		e.Octets(avp.KeyTGPPUserLocationInfo, diameter.FlagMandatory, m.TGPPUserLocationInfo.Value)
	}
	if m.TGPPMSTimeZone.Present {
		e.Octets(avp.KeyTGPPMSTimeZone, 0, m.TGPPMSTimeZone.Value)
	}
	if m.AdditionalMBMSTraceInfo.Present {
		e.Octets(avp.KeyAdditionalMBMSTraceInfo, diameter.FlagMandatory, m.AdditionalMBMSTraceInfo.Value)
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
	*m = AAR{ProxyInfo: m.ProxyInfo[:0], RouteRecord: m.RouteRecord[:0], Extra: m.Extra[:0]}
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
		case avp.KeyAuthRequestType:
			if d.Once(5) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				if !avp.AuthRequestType(v).Valid() {
					d.BadValue(v)
				}
				m.AuthRequestType = diameter.Some(avp.AuthRequestType(v))
			}
		case avp.KeyDestinationHost:
			if d.Once(6) {
				v, err := d.AVP.Identity()
				d.Check(err)
				m.DestinationHost = diameter.Some(v)
			}
		case avp.KeyOriginStateID:
			if d.Once(7) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.OriginStateID = diameter.Some(v)
			}
		case avp.KeyCalledStationID:
			if d.Once(8) {
				v, err := d.AVP.Text()
				d.Check(err)
				m.CalledStationID = diameter.Some(v)
			}
		case avp.KeyCallingStationID:
			if d.Once(9) {
				v, err := d.AVP.Text()
				d.Check(err)
				m.CallingStationID = diameter.Some(v)
			}
		case avp.KeyFramedIPAddress:
			if d.Once(10) {
				v, err := d.AVP.BareAddress()
				d.Check(err)
				m.FramedIPAddress = diameter.Some(v)
			}
		case avp.KeyFramedIPv6Prefix:
			if d.Once(11) {
				v, err := d.AVP.IPv6Prefix()
				d.Check(err)
				m.FramedIPv6Prefix = diameter.Some(v)
			}
		case avp.KeyFramedInterfaceID:
			if d.Once(12) {
				v, err := d.AVP.Uint64()
				d.Check(err)
				m.FramedInterfaceID = diameter.Some(v)
			}
		case avp.KeyTGPPIMSI:
			if d.Once(13) {
				m.TGPPIMSI = diameter.Some(d.AVP.Data)
			}
		case avp.KeyTGPPGGSNAddress:
			if d.Once(14) {
				m.TGPPGGSNAddress = diameter.Some(d.AVP.Data)
			}
		case avp.KeyTGPPGGSNIPv6Address:
			if d.Once(15) {
				m.TGPPGGSNIPv6Address = diameter.Some(d.AVP.Data)
			}
		case avp.KeyTGPPSGSNMCCMNC:
			if d.Once(16) {
				m.TGPPSGSNMCCMNC = diameter.Some(d.AVP.Data)
			}
		case avp.KeyRAI:
			if d.Once(17) {
				m.RAI = diameter.Some(d.AVP.Data)
			}
		case avp.KeyTGPPIMEISV:
			if d.Once(18) {
				m.TGPPIMEISV = diameter.Some(d.AVP.Data)
			}
		case avp.KeyTGPPRATType:
			if d.Once(19) {
				m.TGPPRATType = diameter.Some(d.AVP.Data)
			}
		case avp.KeyTGPPUserLocationInfo:
			if d.Once(20) {
				m.TGPPUserLocationInfo = diameter.Some(d.AVP.Data)
			}
		case avp.KeyTGPPMSTimeZone:
			if d.Once(21) {
				m.TGPPMSTimeZone = diameter.Some(d.AVP.Data)
			}
		case avp.KeyAdditionalMBMSTraceInfo:
			if d.Once(22) {
				m.AdditionalMBMSTraceInfo = diameter.Some(d.AVP.Data)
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
	SessionID                      string
	AuthApplicationID              uint32
	OriginHost                     string
	OriginRealm                    string
	ResultCode                     diameter.Optional[uint32]
	ExperimentalResult             diameter.Optional[avp.ExperimentalResult]
	OriginStateID                  diameter.Optional[uint32]
	AlternativeAPN                 diameter.Optional[string]
	TGPPIMSI                       diameter.Optional[string]
	TMGI                           diameter.Optional[string]
	RequiredMBMSBearerCapabilities diameter.Optional[string]
	ErrorMessage                   diameter.Optional[string]
	FailedAVP                      []diameter.Group
	ProxyInfo                      []avp.ProxyInfo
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
	if m.OriginStateID.Present {
		e.Uint32(avp.KeyOriginStateID, diameter.FlagMandatory, m.OriginStateID.Value)
	}
	if m.AlternativeAPN.Present {
		e.Octets(avp.KeyAlternativeAPN, diameter.FlagMandatory, m.AlternativeAPN.Value)
	}
	if m.TGPPIMSI.Present {
		e.Octets(avp.KeyTGPPIMSI, 0, m.TGPPIMSI.Value)
	}
	if m.TMGI.Present {
		e.Octets(avp.KeyTMGI, diameter.FlagMandatory, m.TMGI.Value)
	}
	if m.RequiredMBMSBearerCapabilities.Present {
		e.Octets(avp.KeyRequiredMBMSBearerCapabilities, diameter.FlagMandatory, m.RequiredMBMSBearerCapabilities.Value)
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
	*m = AAA{FailedAVP: m.FailedAVP[:0], ProxyInfo: m.ProxyInfo[:0], Extra: m.Extra[:0]}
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
		case avp.KeyOriginStateID:
			if d.Once(6) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.OriginStateID = diameter.Some(v)
			}
		case avp.KeyAlternativeAPN:
			if d.Once(7) {
				v, err := d.AVP.Text()
				d.Check(err)
				m.AlternativeAPN = diameter.Some(v)
			}
		case avp.KeyTGPPIMSI:
			if d.Once(8) {
				m.TGPPIMSI = diameter.Some(d.AVP.Data)
			}
		case avp.KeyTMGI:
			if d.Once(9) {
				m.TMGI = diameter.Some(d.AVP.Data)
			}
		case avp.KeyRequiredMBMSBearerCapabilities:
			if d.Once(10) {
				v, err := d.AVP.Text()
				d.Check(err)
				m.RequiredMBMSBearerCapabilities = diameter.Some(v)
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
		case avp.KeyOriginStateID:
			if d.Once(6) {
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

// CommandST is the command code of STR and its answer.
const CommandST diameter.Command = 275

// STR is the request of command 275.
type STR struct {
	SessionID               string
	OriginHost              string
	OriginRealm             string
	DestinationRealm        string
	AuthApplicationID       uint32
	TerminationCause        avp.TerminationCause
	DestinationHost         diameter.Optional[string]
	OriginStateID           diameter.Optional[uint32]
	AdditionalMBMSTraceInfo diameter.Optional[string]
	ProxyInfo               []avp.ProxyInfo
	RouteRecord             []string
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
	if m.OriginStateID.Present {
		e.Uint32(avp.KeyOriginStateID, diameter.FlagMandatory, m.OriginStateID.Value)
	}
	if m.AdditionalMBMSTraceInfo.Present {
		e.Octets(avp.KeyAdditionalMBMSTraceInfo, diameter.FlagMandatory, m.AdditionalMBMSTraceInfo.Value)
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
		case avp.KeyOriginStateID:
			if d.Once(7) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.OriginStateID = diameter.Some(v)
			}
		case avp.KeyAdditionalMBMSTraceInfo:
			if d.Once(8) {
				m.AdditionalMBMSTraceInfo = diameter.Some(d.AVP.Data)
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
func (*STA) Header() diameter.Header {
	return diameter.Header{Flags: diameter.FlagProxiable, Command: CommandST, Application: Application}
}

// EncodeAVPs appends the AVPs in the grammar's order.
func (m *STA) EncodeAVPs(e *diameter.Encoder) {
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
