package mbms

import (
	"cmp"
	"fmt"
	"net/netip"
	"slices"
	"strings"

	"github.com/tollgate/tollgate/cdr"
	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/dict"
)

// A parser keeps its first fault.
type parser struct {
	*Information
	err error
}

// Parse reads the members of a Service-Information. Identities and volumes must
// be right; a description that is malformed is left out. Strings are parts of g.
func Parse(g diameter.Group, ids []avp.SubscriptionID) (*Information, error) {
	p := parser{Information: new(Information)}
	p.each(g, func(a diameter.AVP) {
		switch inner := diameter.Group(a.Data); a.Key {
		case avp.KeySessionID:
			p.Session = a.Data
		case avp.KeyAccountingRecordNumber:
			p.Number = p.uint32(a)
		case avp.KeySubscriptionID:
			kind := avp.SubscriptionIDType(avp.Uint32(inner, avp.KeySubscriptionIDType))
			ids = append(slices.Clip(ids), avp.SubscriptionID{SubscriptionIDType: kind, SubscriptionIDData: avp.Text(inner, avp.KeySubscriptionIDData)})
		case avp.KeyPSInformation:
			p.each(inner, p.ps)
		case avp.KeyIMSInformation:
			if _, lines := inner.Find(avp.KeySDPSessionDescription); len(inner) <= MaxSDP && (lines || avp.Text(inner, avp.KeySDPMediaComponent) != "") {
				p.SDP = SDP(inner)
			}
		case avp.KeyMBMSInformation:
			p.each(inner, p.mbms)
		}
	})
	p.identify(ids)
	return p.Information, p.err
}

func (p *parser) check(err error) { p.err = cmp.Or(p.err, err) }

func (p *parser) refuse(a diameter.AVP, why string) {
	p.check(diameter.Errorf(avp.ResultInvalidAVPValue, "%s %s", dict.Standard().Name(a.Key), why).Blame(a))
}

func (p *parser) each(g diameter.Group, visit func(diameter.AVP)) {
	for g != "" {
		a, rest, err := g.Cut()
		if p.check(err); err != nil {
			return
		}
		visit(a)
		g = rest
	}
}

func (p *parser) uint32(a diameter.AVP) uint32 {
	v, err := a.Uint32()
	p.check(err)
	return v
}

// known reads an enumeration, and leaves out a value that it does not have.
func known[T interface {
	~uint32
	Valid() bool
}](into *diameter.Optional[T], a diameter.AVP) {
	if v, err := a.Uint32(); err == nil && T(v).Valid() {
		*into = diameter.Some(T(v))
	}
}

// identify goes by MBMS-Charged-Party. Without it, an IMSI means a subscriber.
func (p *parser) identify(ids []avp.SubscriptionID) {
	for _, id := range ids {
		if id.SubscriptionIDType == avp.SubscriptionIDTypeIMSI && !p.Party.Present {
			p.Party = diameter.Some(avp.MBMSChargedPartySubscriber)
		}
	}
	for _, id := range ids {
		data := id.SubscriptionIDData
		sent := diameter.AVP{Key: avp.KeySubscriptionIDData, Flags: mandatory, Data: data}
		switch kind := id.SubscriptionIDType; {
		case p.Party != diameter.Some(avp.MBMSChargedPartySubscriber):
			if p.Provider = cmp.Or(p.Provider, data); !IsProvider(p.Provider) {
				p.refuse(sent, "of a content provider must have 1 to 255 printable characters")
			}
		case kind == avp.SubscriptionIDTypeIMSI && (!IsIMSI(data) || p.IMSI != "" && p.IMSI != data):
			p.refuse(sent, "must be one IMSI, of 5 to 15 digits")
		case kind == avp.SubscriptionIDTypeIMSI:
			p.IMSI = data
		case kind == avp.SubscriptionIDTypeE164 && IsNumber(strings.TrimPrefix(data, "+")):
			p.MSISDN = cmp.Or(p.MSISDN, strings.TrimPrefix(data, "+"))
		}
	}
}

func (p *parser) ps(a diameter.AVP) {
	switch a.Key {
	case avp.KeyPDPAddress:
		p.Address = cmp.Or(p.Address, address(a))
	case avp.KeyGGSNAddress:
		if node := address(a); node.IsValid() && len(p.GGSNs) < MaxNodes {
			p.GGSNs = append(p.GGSNs, node)
		}
	case avp.KeyTGPPGPRSNegotiatedQoSProfile:
		if _, digits, _ := strings.Cut(a.Data, "-"); len(digits) >= 2*3 && len(digits) <= 2*20 {
			p.QoS = Unhex(digits)
		}
	case avp.KeyCalledStationID:
		if len(a.Data) <= cdr.MaxAPN && !strings.ContainsFunc(a.Data, func(r rune) bool { return r <= ' ' || r > '~' }) {
			p.APN = a.Data
		}
	case avp.KeyTGPPChargingCharacteristics:
		p.Characteristics = fmt.Sprintf("%X", Unhex(sized(a, 4, 4)))
	case avp.KeyTGPPSGSNMCCMNC:
		p.PLMN = a.Data
	case avp.KeyTGPPMSTimeZone:
		p.TimeZone = a.Data
	case avp.KeyTGPPUserLocationInfo:
		p.Location = a.Data
	case avp.KeyTGPPRATType:
		p.RAT = a.Data
	case avp.KeyTrafficDataVolumes:
		p.Volumes = append(p.Volumes, Volume{})
		p.each(diameter.Group(a.Data), p.volume)
	case avp.KeyChangeCondition:
		p.Condition = diameter.Some(avp.ChangeCondition(p.uint32(a)))
	case avp.KeyDiagnostics:
		p.Diagnostics = p.uint32(a)
	}
}

// sized leaves out a value of a length that a record cannot hold.
func sized(a diameter.AVP, least, most int) string {
	if len(a.Data) < least || len(a.Data) > most {
		return ""
	}
	return a.Data
}

// address also takes one with no family before it, as some nodes send.
func address(a diameter.AVP) netip.Addr {
	ip, err := a.Address()
	if err != nil {
		ip, _ = a.BareAddress()
	}
	return ip.Unmap()
}

func (p *parser) volume(a diameter.AVP) {
	var err error
	switch v := &p.Volumes[len(p.Volumes)-1]; a.Key {
	case avp.KeyAccountingOutputOctets:
		v.Octets, err = a.Uint64()
	case avp.KeyChangeCondition:
		v.Condition = diameter.Some(avp.ChangeCondition(p.uint32(a)))
	case avp.KeyChangeTime:
		v.At, err = a.Time()
	case avp.KeyDiagnostics:
		p.Diagnostics = cmp.Or(p.Diagnostics, p.uint32(a))
	}
	p.check(err)
}

func (p *parser) mbms(a diameter.AVP) {
	switch a.Key {
	case avp.KeyTMGI:
		p.TMGI = sized(a, 3, 6)
	case avp.KeyMBMSServiceType:
		known(&p.Type, a)
	case avp.KeyMBMSUserServiceType:
		known(&p.UserType, a)
	case avp.KeyFileRepairSupported:
		known(&p.FileRepair, a)
	case avp.KeyRequiredMBMSBearerCapabilities:
		p.Capabilities = sized(a, 2*3, len("05-")+2*14)
	case avp.KeyMBMS2G3GIndicator:
		known(&p.Radio, a)
	case avp.KeyRAI:
		p.RAI = a.Data
	case avp.KeyMBMSServiceArea:
		p.addAreas(a.Data)
	case avp.KeyMBMSSessionIdentity:
		p.SessionIdentity = sized(a, 1, 1)
	case avp.KeyMBMSChargedParty:
		if known(&p.Party, a); !p.Party.Present {
			p.refuse(a, "must be 0 or 1")
		}
	case avp.KeyMSISDN:
		if number, err := cdr.ParseTBCD([]byte(a.Data)); err == nil && IsNumber(number) {
			p.Recipients = append(p.Recipients, number)
		} else {
			p.refuse(a, "must be 1 to 15 digits in TBCD")
		}
	}
}

// addAreas joins the lists of repeated AVPs, since a record has one.
func (p *parser) addAreas(list string) {
	if list == "" || len(list) != 1+2*(int(list[0])+1) {
		return
	}
	codes := p.Areas[min(1, len(p.Areas)):] + list[1:]
	codes = codes[:min(len(codes), 2*MaxAreas)]
	p.Areas = string([]byte{byte(len(codes)/2 - 1)}) + codes
}
