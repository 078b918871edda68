// Code generated from the grammar files in diameter/dict. DO NOT EDIT.

package avp

import (
	"net/netip"
	"slices"
	"time"

	"github.com/tollgate/tollgate/diameter"
)

// VendorSpecificApplicationID is the Vendor-Specific-Application-Id AVP.
type VendorSpecificApplicationID struct {
	VendorID          []uint32
	AuthApplicationID []uint32
	AcctApplicationID []uint32
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// EncodeAVP appends the group with its header.
func (m *VendorSpecificApplicationID) EncodeAVP(e *diameter.Encoder) {
	start := e.Begin(KeyVendorSpecificApplicationID, diameter.FlagMandatory)
	for i := range m.VendorID {
		e.Uint32(KeyVendorID, diameter.FlagMandatory, m.VendorID[i])
	}
	for i := range m.AuthApplicationID {
		e.Uint32(KeyAuthApplicationID, diameter.FlagMandatory, m.AuthApplicationID[i])
	}
	for i := range m.AcctApplicationID {
		e.Uint32(KeyAcctApplicationID, diameter.FlagMandatory, m.AcctApplicationID[i])
	}
	e.AVPs(m.Extra)
	e.End(start)
}

// DecodeAVP replaces m with the group at which d stands, and uses the memory of its lists again.
func (m *VendorSpecificApplicationID) DecodeAVP(d *diameter.Decoder) {
	*m = VendorSpecificApplicationID{VendorID: m.VendorID[:0], AuthApplicationID: m.AuthApplicationID[:0], AcctApplicationID: m.AcctApplicationID[:0], Extra: m.Extra[:0]}
	outer := d.Enter()
	for d.Next() {
		switch d.AVP.Key {
		case KeyVendorID:
			v, err := d.AVP.Uint32()
			d.Check(err)
			m.VendorID = append(m.VendorID, v)
		case KeyAuthApplicationID:
			v, err := d.AVP.Uint32()
			d.Check(err)
			m.AuthApplicationID = append(m.AuthApplicationID, v)
		case KeyAcctApplicationID:
			v, err := d.AVP.Uint32()
			d.Check(err)
			m.AcctApplicationID = append(m.AcctApplicationID, v)
		default:
			m.Extra = append(m.Extra, d.Extension())
		}
	}
	d.Leave(outer)
}

// ProxyInfo is the Proxy-Info AVP.
type ProxyInfo struct {
	ProxyHost  string
	ProxyState string
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// EncodeAVP appends the group with its header.
func (m *ProxyInfo) EncodeAVP(e *diameter.Encoder) {
	start := e.Begin(KeyProxyInfo, diameter.FlagMandatory)
	e.Octets(KeyProxyHost, diameter.FlagMandatory, m.ProxyHost)
	e.Octets(KeyProxyState, diameter.FlagMandatory, m.ProxyState)
	e.AVPs(m.Extra)
	e.End(start)
}

// DecodeAVP replaces m with the group at which d stands, and uses the memory of its lists again.
func (m *ProxyInfo) DecodeAVP(d *diameter.Decoder) {
	*m = ProxyInfo{Extra: m.Extra[:0]}
	outer := d.Enter()
	for d.Next() {
		switch d.AVP.Key {
		case KeyProxyHost:
			if d.Once(0) {
				v, err := d.AVP.Identity()
				d.Check(err)
				m.ProxyHost = v
			}
		case KeyProxyState:
			if d.Once(1) {
				m.ProxyState = d.AVP.Data
			}
		default:
			m.Extra = append(m.Extra, d.Extension())
		}
	}
	d.Require(0, KeyProxyHost)
	d.Require(1, KeyProxyState)
	d.Leave(outer)
}

// ExperimentalResult is the Experimental-Result AVP.
type ExperimentalResult struct {
	VendorID               uint32
	ExperimentalResultCode uint32
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// EncodeAVP appends the group with its header.
func (m *ExperimentalResult) EncodeAVP(e *diameter.Encoder) {
	start := e.Begin(KeyExperimentalResult, diameter.FlagMandatory)
	e.Uint32(KeyVendorID, diameter.FlagMandatory, m.VendorID)
	e.Uint32(KeyExperimentalResultCode, diameter.FlagMandatory, m.ExperimentalResultCode)
	e.AVPs(m.Extra)
	e.End(start)
}

// DecodeAVP replaces m with the group at which d stands, and uses the memory of its lists again.
func (m *ExperimentalResult) DecodeAVP(d *diameter.Decoder) {
	*m = ExperimentalResult{Extra: m.Extra[:0]}
	outer := d.Enter()
	for d.Next() {
		switch d.AVP.Key {
		case KeyVendorID:
			if d.Once(0) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.VendorID = v
			}
		case KeyExperimentalResultCode:
			if d.Once(1) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.ExperimentalResultCode = v
			}
		default:
			m.Extra = append(m.Extra, d.Extension())
		}
	}
	d.Require(0, KeyVendorID)
	d.Require(1, KeyExperimentalResultCode)
	d.Leave(outer)
}

// CCMoney is the CC-Money AVP.
type CCMoney struct {
	UnitValue    UnitValue
	CurrencyCode diameter.Optional[uint32]
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// EncodeAVP appends the group with its header.
func (m *CCMoney) EncodeAVP(e *diameter.Encoder) {
	start := e.Begin(KeyCCMoney, diameter.FlagMandatory)
	m.UnitValue.EncodeAVP(e)
	if m.CurrencyCode.Present {
		e.Uint32(KeyCurrencyCode, diameter.FlagMandatory, m.CurrencyCode.Value)
	}
	e.AVPs(m.Extra)
	e.End(start)
}

// DecodeAVP replaces m with the group at which d stands, and uses the memory of its lists again.
func (m *CCMoney) DecodeAVP(d *diameter.Decoder) {
	*m = CCMoney{Extra: m.Extra[:0]}
	outer := d.Enter()
	for d.Next() {
		switch d.AVP.Key {
		case KeyUnitValue:
			if d.Once(0) {
				m.UnitValue.DecodeAVP(d)
			}
		case KeyCurrencyCode:
			if d.Once(1) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.CurrencyCode = diameter.Some(v)
			}
		default:
			m.Extra = append(m.Extra, d.Extension())
		}
	}
	d.Require(0, KeyUnitValue)
	d.Leave(outer)
}

// CostInformation is the Cost-Information AVP.
type CostInformation struct {
	UnitValue    UnitValue
	CurrencyCode uint32
	CostUnit     diameter.Optional[string]
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// EncodeAVP appends the group with its header.
func (m *CostInformation) EncodeAVP(e *diameter.Encoder) {
	start := e.Begin(KeyCostInformation, diameter.FlagMandatory)
	m.UnitValue.EncodeAVP(e)
	e.Uint32(KeyCurrencyCode, diameter.FlagMandatory, m.CurrencyCode)
	if m.CostUnit.Present {
		e.Octets(KeyCostUnit, diameter.FlagMandatory, m.CostUnit.Value)
	}
	e.AVPs(m.Extra)
	e.End(start)
}

// DecodeAVP replaces m with the group at which d stands, and uses the memory of its lists again.
func (m *CostInformation) DecodeAVP(d *diameter.Decoder) {
	*m = CostInformation{Extra: m.Extra[:0]}
	outer := d.Enter()
	for d.Next() {
		switch d.AVP.Key {
		case KeyUnitValue:
			if d.Once(0) {
				m.UnitValue.DecodeAVP(d)
			}
		case KeyCurrencyCode:
			if d.Once(1) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.CurrencyCode = v
			}
		case KeyCostUnit:
			if d.Once(2) {
				v, err := d.AVP.Text()
				d.Check(err)
				m.CostUnit = diameter.Some(v)
			}
		default:
			m.Extra = append(m.Extra, d.Extension())
		}
	}
	d.Require(0, KeyUnitValue)
	d.Require(1, KeyCurrencyCode)
	d.Leave(outer)
}

// FinalUnitIndication is the Final-Unit-Indication AVP.
type FinalUnitIndication struct {
	FinalUnitAction       FinalUnitAction
	RestrictionFilterRule []string
	FilterID              []string
	RedirectServer        diameter.Optional[RedirectServer]
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// EncodeAVP appends the group with its header.
func (m *FinalUnitIndication) EncodeAVP(e *diameter.Encoder) {
	start := e.Begin(KeyFinalUnitIndication, diameter.FlagMandatory)
	e.Uint32(KeyFinalUnitAction, diameter.FlagMandatory, uint32(m.FinalUnitAction))
	for i := range m.RestrictionFilterRule {
		e.Octets(KeyRestrictionFilterRule, diameter.FlagMandatory, m.RestrictionFilterRule[i])
	}
	for i := range m.FilterID {
		e.Octets(KeyFilterID, diameter.FlagMandatory, m.FilterID[i])
	}
	if m.RedirectServer.Present {
		m.RedirectServer.Value.EncodeAVP(e)
	}
	e.AVPs(m.Extra)
	e.End(start)
}

// DecodeAVP replaces m with the group at which d stands, and uses the memory of its lists again.
func (m *FinalUnitIndication) DecodeAVP(d *diameter.Decoder) {
	*m = FinalUnitIndication{RestrictionFilterRule: m.RestrictionFilterRule[:0], FilterID: m.FilterID[:0], Extra: m.Extra[:0]}
	outer := d.Enter()
	for d.Next() {
		switch d.AVP.Key {
		case KeyFinalUnitAction:
			if d.Once(0) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				if !FinalUnitAction(v).Valid() {
					d.BadValue(v)
				}
				m.FinalUnitAction = FinalUnitAction(v)
			}
		case KeyRestrictionFilterRule:
			m.RestrictionFilterRule = append(m.RestrictionFilterRule, d.AVP.Data)
		case KeyFilterID:
			v, err := d.AVP.Text()
			d.Check(err)
			m.FilterID = append(m.FilterID, v)
		case KeyRedirectServer:
			if d.Once(3) {
				m.RedirectServer.Present = true
				m.RedirectServer.Value.DecodeAVP(d)
			}
		default:
			m.Extra = append(m.Extra, d.Extension())
		}
	}
	d.Require(0, KeyFinalUnitAction)
	d.Leave(outer)
}

// GrantedServiceUnit is the Granted-Service-Unit AVP.
type GrantedServiceUnit struct {
	TariffTimeChange       diameter.Optional[time.Time]
	CCTime                 diameter.Optional[uint32]
	CCMoney                diameter.Optional[CCMoney]
	CCTotalOctets          diameter.Optional[uint64]
	CCInputOctets          diameter.Optional[uint64]
	CCOutputOctets         diameter.Optional[uint64]
	CCServiceSpecificUnits diameter.Optional[uint64]
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// EncodeAVP appends the group with its header.
func (m *GrantedServiceUnit) EncodeAVP(e *diameter.Encoder) {
	start := e.Begin(KeyGrantedServiceUnit, diameter.FlagMandatory)
	if m.TariffTimeChange.Present {
		e.Time(KeyTariffTimeChange, diameter.FlagMandatory, m.TariffTimeChange.Value)
	}
	if m.CCTime.Present {
		e.Uint32(KeyCCTime, diameter.FlagMandatory, m.CCTime.Value)
	}
	if m.CCMoney.Present {
		m.CCMoney.Value.EncodeAVP(e)
	}
	if m.CCTotalOctets.Present {
		e.Uint64(KeyCCTotalOctets, diameter.FlagMandatory, m.CCTotalOctets.Value)
	}
	if m.CCInputOctets.Present {
		e.Uint64(KeyCCInputOctets, diameter.FlagMandatory, m.CCInputOctets.Value)
	}
	if m.CCOutputOctets.Present {
		e.Uint64(KeyCCOutputOctets, diameter.FlagMandatory, m.CCOutputOctets.Value)
	}
	if m.CCServiceSpecificUnits.Present {
		e.Uint64(KeyCCServiceSpecificUnits, diameter.FlagMandatory, m.CCServiceSpecificUnits.Value)
	}
	e.AVPs(m.Extra)
	e.End(start)
}

// DecodeAVP replaces m with the group at which d stands, and uses the memory of its lists again.
func (m *GrantedServiceUnit) DecodeAVP(d *diameter.Decoder) {
	*m = GrantedServiceUnit{Extra: m.Extra[:0]}
	outer := d.Enter()
	for d.Next() {
		switch d.AVP.Key {
		case KeyTariffTimeChange:
			if d.Once(0) {
				v, err := d.AVP.Time()
				d.Check(err)
				m.TariffTimeChange = diameter.Some(v)
			}
		case KeyCCTime:
			if d.Once(1) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.CCTime = diameter.Some(v)
			}
		case KeyCCMoney:
			if d.Once(2) {
				m.CCMoney.Present = true
				m.CCMoney.Value.DecodeAVP(d)
			}
		case KeyCCTotalOctets:
			if d.Once(3) {
				v, err := d.AVP.Uint64()
				d.Check(err)
				m.CCTotalOctets = diameter.Some(v)
			}
		case KeyCCInputOctets:
			if d.Once(4) {
				v, err := d.AVP.Uint64()
				d.Check(err)
				m.CCInputOctets = diameter.Some(v)
			}
		case KeyCCOutputOctets:
			if d.Once(5) {
				v, err := d.AVP.Uint64()
				d.Check(err)
				m.CCOutputOctets = diameter.Some(v)
			}
		case KeyCCServiceSpecificUnits:
			if d.Once(6) {
				v, err := d.AVP.Uint64()
				d.Check(err)
				m.CCServiceSpecificUnits = diameter.Some(v)
			}
		default:
			m.Extra = append(m.Extra, d.Extension())
		}
	}
	d.Leave(outer)
}

// RedirectServer is the Redirect-Server AVP.
type RedirectServer struct {
	RedirectAddressType   RedirectAddressType
	RedirectServerAddress string
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// EncodeAVP appends the group with its header.
func (m *RedirectServer) EncodeAVP(e *diameter.Encoder) {
	start := e.Begin(KeyRedirectServer, diameter.FlagMandatory)
	e.Uint32(KeyRedirectAddressType, diameter.FlagMandatory, uint32(m.RedirectAddressType))
	e.Octets(KeyRedirectServerAddress, diameter.FlagMandatory, m.RedirectServerAddress)
	e.AVPs(m.Extra)
	e.End(start)
}

// DecodeAVP replaces m with the group at which d stands, and uses the memory of its lists again.
func (m *RedirectServer) DecodeAVP(d *diameter.Decoder) {
	*m = RedirectServer{Extra: m.Extra[:0]}
	outer := d.Enter()
	for d.Next() {
		switch d.AVP.Key {
		case KeyRedirectAddressType:
			if d.Once(0) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				if !RedirectAddressType(v).Valid() {
					d.BadValue(v)
				}
				m.RedirectAddressType = RedirectAddressType(v)
			}
		case KeyRedirectServerAddress:
			if d.Once(1) {
				v, err := d.AVP.Text()
				d.Check(err)
				m.RedirectServerAddress = v
			}
		default:
			m.Extra = append(m.Extra, d.Extension())
		}
	}
	d.Require(0, KeyRedirectAddressType)
	d.Require(1, KeyRedirectServerAddress)
	d.Leave(outer)
}

// RequestedServiceUnit is the Requested-Service-Unit AVP.
type RequestedServiceUnit struct {
	CCTime                 diameter.Optional[uint32]
	CCMoney                diameter.Optional[CCMoney]
	CCTotalOctets          diameter.Optional[uint64]
	CCInputOctets          diameter.Optional[uint64]
	CCOutputOctets         diameter.Optional[uint64]
	CCServiceSpecificUnits diameter.Optional[uint64]
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// EncodeAVP appends the group with its header.
func (m *RequestedServiceUnit) EncodeAVP(e *diameter.Encoder) {
	start := e.Begin(KeyRequestedServiceUnit, diameter.FlagMandatory)
	if m.CCTime.Present {
		e.Uint32(KeyCCTime, diameter.FlagMandatory, m.CCTime.Value)
	}
	if m.CCMoney.Present {
		m.CCMoney.Value.EncodeAVP(e)
	}
	if m.CCTotalOctets.Present {
		e.Uint64(KeyCCTotalOctets, diameter.FlagMandatory, m.CCTotalOctets.Value)
	}
	if m.CCInputOctets.Present {
		e.Uint64(KeyCCInputOctets, diameter.FlagMandatory, m.CCInputOctets.Value)
	}
	if m.CCOutputOctets.Present {
		e.Uint64(KeyCCOutputOctets, diameter.FlagMandatory, m.CCOutputOctets.Value)
	}
	if m.CCServiceSpecificUnits.Present {
		e.Uint64(KeyCCServiceSpecificUnits, diameter.FlagMandatory, m.CCServiceSpecificUnits.Value)
	}
	e.AVPs(m.Extra)
	e.End(start)
}

// DecodeAVP replaces m with the group at which d stands, and uses the memory of its lists again.
func (m *RequestedServiceUnit) DecodeAVP(d *diameter.Decoder) {
	*m = RequestedServiceUnit{Extra: m.Extra[:0]}
	outer := d.Enter()
	for d.Next() {
		switch d.AVP.Key {
		case KeyCCTime:
			if d.Once(0) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.CCTime = diameter.Some(v)
			}
		case KeyCCMoney:
			if d.Once(1) {
				m.CCMoney.Present = true
				m.CCMoney.Value.DecodeAVP(d)
			}
		case KeyCCTotalOctets:
			if d.Once(2) {
				v, err := d.AVP.Uint64()
				d.Check(err)
				m.CCTotalOctets = diameter.Some(v)
			}
		case KeyCCInputOctets:
			if d.Once(3) {
				v, err := d.AVP.Uint64()
				d.Check(err)
				m.CCInputOctets = diameter.Some(v)
			}
		case KeyCCOutputOctets:
			if d.Once(4) {
				v, err := d.AVP.Uint64()
				d.Check(err)
				m.CCOutputOctets = diameter.Some(v)
			}
		case KeyCCServiceSpecificUnits:
			if d.Once(5) {
				v, err := d.AVP.Uint64()
				d.Check(err)
				m.CCServiceSpecificUnits = diameter.Some(v)
			}
		default:
			m.Extra = append(m.Extra, d.Extension())
		}
	}
	d.Leave(outer)
}

// SubscriptionID is the Subscription-Id AVP.
type SubscriptionID struct {
	SubscriptionIDType SubscriptionIDType
	SubscriptionIDData string
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// EncodeAVP appends the group with its header.
func (m *SubscriptionID) EncodeAVP(e *diameter.Encoder) {
	start := e.Begin(KeySubscriptionID, diameter.FlagMandatory)
	e.Uint32(KeySubscriptionIDType, diameter.FlagMandatory, uint32(m.SubscriptionIDType))
	e.Octets(KeySubscriptionIDData, diameter.FlagMandatory, m.SubscriptionIDData)
	e.AVPs(m.Extra)
	e.End(start)
}

// DecodeAVP replaces m with the group at which d stands, and uses the memory of its lists again.
func (m *SubscriptionID) DecodeAVP(d *diameter.Decoder) {
	*m = SubscriptionID{Extra: m.Extra[:0]}
	outer := d.Enter()
	for d.Next() {
		switch d.AVP.Key {
		case KeySubscriptionIDType:
			if d.Once(0) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.SubscriptionIDType = SubscriptionIDType(v)
			}
		case KeySubscriptionIDData:
			if d.Once(1) {
				v, err := d.AVP.Text()
				d.Check(err)
				m.SubscriptionIDData = v
			}
		default:
			m.Extra = append(m.Extra, d.Extension())
		}
	}
	d.Require(0, KeySubscriptionIDType)
	d.Require(1, KeySubscriptionIDData)
	d.Leave(outer)
}

// UnitValue is the Unit-Value AVP.
type UnitValue struct {
	ValueDigits int64
	Exponent    diameter.Optional[int32]
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// EncodeAVP appends the group with its header.
func (m *UnitValue) EncodeAVP(e *diameter.Encoder) {
	start := e.Begin(KeyUnitValue, diameter.FlagMandatory)
	e.Uint64(KeyValueDigits, diameter.FlagMandatory, uint64(m.ValueDigits))
	if m.Exponent.Present {
		e.Uint32(KeyExponent, diameter.FlagMandatory, uint32(m.Exponent.Value))
	}
	e.AVPs(m.Extra)
	e.End(start)
}

// DecodeAVP replaces m with the group at which d stands, and uses the memory of its lists again.
func (m *UnitValue) DecodeAVP(d *diameter.Decoder) {
	*m = UnitValue{Extra: m.Extra[:0]}
	outer := d.Enter()
	for d.Next() {
		switch d.AVP.Key {
		case KeyValueDigits:
			if d.Once(0) {
				v, err := d.AVP.Uint64()
				d.Check(err)
				m.ValueDigits = int64(v)
			}
		case KeyExponent:
			if d.Once(1) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.Exponent = diameter.Some(int32(v))
			}
		default:
			m.Extra = append(m.Extra, d.Extension())
		}
	}
	d.Require(0, KeyValueDigits)
	d.Leave(outer)
}

// UsedServiceUnit is the Used-Service-Unit AVP.
type UsedServiceUnit struct {
	ReportingReason        diameter.Optional[ReportingReason]
	TariffChangeUsage      diameter.Optional[TariffChangeUsage]
	CCTime                 diameter.Optional[uint32]
	CCMoney                diameter.Optional[CCMoney]
	CCTotalOctets          diameter.Optional[uint64]
	CCInputOctets          diameter.Optional[uint64]
	CCOutputOctets         diameter.Optional[uint64]
	CCServiceSpecificUnits diameter.Optional[uint64]
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// EncodeAVP appends the group with its header.
func (m *UsedServiceUnit) EncodeAVP(e *diameter.Encoder) {
	start := e.Begin(KeyUsedServiceUnit, diameter.FlagMandatory)
	if m.ReportingReason.Present {
		e.Uint32(KeyReportingReason, diameter.FlagMandatory, uint32(m.ReportingReason.Value))
	}
	if m.TariffChangeUsage.Present {
		e.Uint32(KeyTariffChangeUsage, diameter.FlagMandatory, uint32(m.TariffChangeUsage.Value))
	}
	if m.CCTime.Present {
		e.Uint32(KeyCCTime, diameter.FlagMandatory, m.CCTime.Value)
	}
	if m.CCMoney.Present {
		m.CCMoney.Value.EncodeAVP(e)
	}
	if m.CCTotalOctets.Present {
		e.Uint64(KeyCCTotalOctets, diameter.FlagMandatory, m.CCTotalOctets.Value)
	}
	if m.CCInputOctets.Present {
		e.Uint64(KeyCCInputOctets, diameter.FlagMandatory, m.CCInputOctets.Value)
	}
	if m.CCOutputOctets.Present {
		e.Uint64(KeyCCOutputOctets, diameter.FlagMandatory, m.CCOutputOctets.Value)
	}
	if m.CCServiceSpecificUnits.Present {
		e.Uint64(KeyCCServiceSpecificUnits, diameter.FlagMandatory, m.CCServiceSpecificUnits.Value)
	}
	e.AVPs(m.Extra)
	e.End(start)
}

// DecodeAVP replaces m with the group at which d stands, and uses the memory of its lists again.
func (m *UsedServiceUnit) DecodeAVP(d *diameter.Decoder) {
	*m = UsedServiceUnit{Extra: m.Extra[:0]}
	outer := d.Enter()
	for d.Next() {
		switch d.AVP.Key {
		case KeyReportingReason:
			if d.Once(0) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.ReportingReason = diameter.Some(ReportingReason(v))
			}
		case KeyTariffChangeUsage:
			if d.Once(1) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				if !TariffChangeUsage(v).Valid() {
					d.BadValue(v)
				}
				m.TariffChangeUsage = diameter.Some(TariffChangeUsage(v))
			}
		case KeyCCTime:
			if d.Once(2) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.CCTime = diameter.Some(v)
			}
		case KeyCCMoney:
			if d.Once(3) {
				m.CCMoney.Present = true
				m.CCMoney.Value.DecodeAVP(d)
			}
		case KeyCCTotalOctets:
			if d.Once(4) {
				v, err := d.AVP.Uint64()
				d.Check(err)
				m.CCTotalOctets = diameter.Some(v)
			}
		case KeyCCInputOctets:
			if d.Once(5) {
				v, err := d.AVP.Uint64()
				d.Check(err)
				m.CCInputOctets = diameter.Some(v)
			}
		case KeyCCOutputOctets:
			if d.Once(6) {
				v, err := d.AVP.Uint64()
				d.Check(err)
				m.CCOutputOctets = diameter.Some(v)
			}
		case KeyCCServiceSpecificUnits:
			if d.Once(7) {
				v, err := d.AVP.Uint64()
				d.Check(err)
				m.CCServiceSpecificUnits = diameter.Some(v)
			}
		default:
			m.Extra = append(m.Extra, d.Extension())
		}
	}
	d.Leave(outer)
}

// MultipleServicesCreditControl is the Multiple-Services-Credit-Control AVP.
type MultipleServicesCreditControl struct {
	GrantedServiceUnit       diameter.Optional[GrantedServiceUnit]
	RequestedServiceUnit     diameter.Optional[RequestedServiceUnit]
	UsedServiceUnit          []UsedServiceUnit
	TariffChangeUsage        diameter.Optional[TariffChangeUsage]
	ServiceIdentifier        []uint32
	RatingGroup              diameter.Optional[uint32]
	ValidityTime             diameter.Optional[uint32]
	ResultCode               diameter.Optional[uint32]
	FinalUnitIndication      diameter.Optional[FinalUnitIndication]
	TimeQuotaThreshold       diameter.Optional[uint32]
	VolumeQuotaThreshold     diameter.Optional[uint32]
	UnitQuotaThreshold       diameter.Optional[uint32]
	QuotaHoldingTime         diameter.Optional[uint32]
	ReportingReason          []ReportingReason
	Trigger                  diameter.Optional[Trigger]
	AFCorrelationInformation []diameter.Group
	Envelope                 []diameter.Group
	ServiceSpecificInfo      []diameter.Group
	QoSInformation           diameter.Optional[QoSInformation]
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// EncodeAVP appends the group with its header.
func (m *MultipleServicesCreditControl) EncodeAVP(e *diameter.Encoder) {
	start := e.Begin(KeyMultipleServicesCreditControl, diameter.FlagMandatory)
	if m.GrantedServiceUnit.Present {
		m.GrantedServiceUnit.Value.EncodeAVP(e)
	}
	if m.RequestedServiceUnit.Present {
		m.RequestedServiceUnit.Value.EncodeAVP(e)
	}
	for i := range m.UsedServiceUnit {
		m.UsedServiceUnit[i].EncodeAVP(e)
	}
	if m.TariffChangeUsage.Present {
		e.Uint32(KeyTariffChangeUsage, diameter.FlagMandatory, uint32(m.TariffChangeUsage.Value))
	}
	for i := range m.ServiceIdentifier {
		e.Uint32(KeyServiceIdentifier, diameter.FlagMandatory, m.ServiceIdentifier[i])
	}
	if m.RatingGroup.Present {
		e.Uint32(KeyRatingGroup, diameter.FlagMandatory, m.RatingGroup.Value)
	}
	if m.ValidityTime.Present {
		e.Uint32(KeyValidityTime, diameter.FlagMandatory, m.ValidityTime.Value)
	}
	if m.ResultCode.Present {
		e.Uint32(KeyResultCode, diameter.FlagMandatory, m.ResultCode.Value)
	}
	if m.FinalUnitIndication.Present {
		m.FinalUnitIndication.Value.EncodeAVP(e)
	}
	if m.TimeQuotaThreshold.Present {
		e.Uint32(KeyTimeQuotaThreshold, diameter.FlagMandatory, m.TimeQuotaThreshold.Value)
	}
	if m.VolumeQuotaThreshold.Present {
		e.Uint32(KeyVolumeQuotaThreshold, diameter.FlagMandatory, m.VolumeQuotaThreshold.Value)
	}
	if m.UnitQuotaThreshold.Present {
		e.Uint32(KeyUnitQuotaThreshold, diameter.FlagMandatory, m.UnitQuotaThreshold.Value)
	}
	if m.QuotaHoldingTime.Present {
		e.Uint32(KeyQuotaHoldingTime, diameter.FlagMandatory, m.QuotaHoldingTime.Value)
	}
	for i := range m.ReportingReason {
		e.Uint32(KeyReportingReason, diameter.FlagMandatory, uint32(m.ReportingReason[i]))
	}
	if m.Trigger.Present {
		m.Trigger.Value.EncodeAVP(e)
	}
	for i := range m.AFCorrelationInformation {
		e.Octets(KeyAFCorrelationInformation, diameter.FlagMandatory, string(m.AFCorrelationInformation[i]))
	}
	for i := range m.Envelope {
		e.Octets(KeyEnvelope, diameter.FlagMandatory, string(m.Envelope[i]))
	}
	for i := range m.ServiceSpecificInfo {
		e.Octets(KeyServiceSpecificInfo, diameter.FlagMandatory, string(m.ServiceSpecificInfo[i]))
	}
	if m.QoSInformation.Present {
		m.QoSInformation.Value.EncodeAVP(e)
	}
	e.AVPs(m.Extra)
	e.End(start)
}

// DecodeAVP replaces m with the group at which d stands, and uses the memory of its lists again.
func (m *MultipleServicesCreditControl) DecodeAVP(d *diameter.Decoder) {
	*m = MultipleServicesCreditControl{UsedServiceUnit: m.UsedServiceUnit[:0], ServiceIdentifier: m.ServiceIdentifier[:0], ReportingReason: m.ReportingReason[:0], AFCorrelationInformation: m.AFCorrelationInformation[:0], Envelope: m.Envelope[:0], ServiceSpecificInfo: m.ServiceSpecificInfo[:0], Extra: m.Extra[:0]}
	outer := d.Enter()
	for d.Next() {
		switch d.AVP.Key {
		case KeyGrantedServiceUnit:
			if d.Once(0) {
				m.GrantedServiceUnit.Present = true
				m.GrantedServiceUnit.Value.DecodeAVP(d)
			}
		case KeyRequestedServiceUnit:
			if d.Once(1) {
				m.RequestedServiceUnit.Present = true
				m.RequestedServiceUnit.Value.DecodeAVP(d)
			}
		case KeyUsedServiceUnit:
			m.UsedServiceUnit = slices.Grow(m.UsedServiceUnit, 1)[:len(m.UsedServiceUnit)+1]
			m.UsedServiceUnit[len(m.UsedServiceUnit)-1].DecodeAVP(d)
		case KeyTariffChangeUsage:
			if d.Once(3) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				if !TariffChangeUsage(v).Valid() {
					d.BadValue(v)
				}
				m.TariffChangeUsage = diameter.Some(TariffChangeUsage(v))
			}
		case KeyServiceIdentifier:
			v, err := d.AVP.Uint32()
			d.Check(err)
			m.ServiceIdentifier = append(m.ServiceIdentifier, v)
		case KeyRatingGroup:
			if d.Once(5) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.RatingGroup = diameter.Some(v)
			}
		case KeyValidityTime:
			if d.Once(6) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.ValidityTime = diameter.Some(v)
			}
		case KeyResultCode:
			if d.Once(7) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.ResultCode = diameter.Some(v)
			}
		case KeyFinalUnitIndication:
			if d.Once(8) {
				m.FinalUnitIndication.Present = true
				m.FinalUnitIndication.Value.DecodeAVP(d)
			}
		case KeyTimeQuotaThreshold:
			if d.Once(9) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.TimeQuotaThreshold = diameter.Some(v)
			}
		case KeyVolumeQuotaThreshold:
			if d.Once(10) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.VolumeQuotaThreshold = diameter.Some(v)
			}
		case KeyUnitQuotaThreshold:
			if d.Once(11) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.UnitQuotaThreshold = diameter.Some(v)
			}
		case KeyQuotaHoldingTime:
			if d.Once(12) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.QuotaHoldingTime = diameter.Some(v)
			}
		case KeyReportingReason:
			v, err := d.AVP.Uint32()
			d.Check(err)
			m.ReportingReason = append(m.ReportingReason, ReportingReason(v))
		case KeyTrigger:
			if d.Once(14) {
				m.Trigger.Present = true
				m.Trigger.Value.DecodeAVP(d)
			}
		case KeyAFCorrelationInformation:
			m.AFCorrelationInformation = append(m.AFCorrelationInformation, diameter.Group(d.AVP.Data))
		case KeyEnvelope:
			m.Envelope = append(m.Envelope, diameter.Group(d.AVP.Data))
		case KeyServiceSpecificInfo:
			m.ServiceSpecificInfo = append(m.ServiceSpecificInfo, diameter.Group(d.AVP.Data))
		case KeyQoSInformation:
			if d.Once(18) {
				m.QoSInformation.Present = true
				m.QoSInformation.Value.DecodeAVP(d)
			}
		default:
			m.Extra = append(m.Extra, d.Extension())
		}
	}
	d.Leave(outer)
}

// OCSupportedFeatures is the OC-Supported-Features AVP.
type OCSupportedFeatures struct {
	OCFeatureVector diameter.Optional[uint64]
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// EncodeAVP appends the group with its header.
func (m *OCSupportedFeatures) EncodeAVP(e *diameter.Encoder) {
	start := e.Begin(KeyOCSupportedFeatures, 0)
	if m.OCFeatureVector.Present {
		e.Uint64(KeyOCFeatureVector, 0, m.OCFeatureVector.Value)
	}
	e.AVPs(m.Extra)
	e.End(start)
}

// DecodeAVP replaces m with the group at which d stands, and uses the memory of its lists again.
func (m *OCSupportedFeatures) DecodeAVP(d *diameter.Decoder) {
	*m = OCSupportedFeatures{Extra: m.Extra[:0]}
	outer := d.Enter()
	for d.Next() {
		switch d.AVP.Key {
		case KeyOCFeatureVector:
			if d.Once(0) {
				v, err := d.AVP.Uint64()
				d.Check(err)
				m.OCFeatureVector = diameter.Some(v)
			}
		default:
			m.Extra = append(m.Extra, d.Extension())
		}
	}
	d.Leave(outer)
}

// OCOLR is the OC-OLR AVP.
type OCOLR struct {
	OCSequenceNumber      uint64
	OCReportType          OCReportType
	OCReductionPercentage diameter.Optional[uint32]
	OCValidityDuration    diameter.Optional[uint32]
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// EncodeAVP appends the group with its header.
func (m *OCOLR) EncodeAVP(e *diameter.Encoder) {
	start := e.Begin(KeyOCOLR, 0)
	e.Uint64(KeyOCSequenceNumber, 0, m.OCSequenceNumber)
	e.Uint32(KeyOCReportType, 0, uint32(m.OCReportType))
	if m.OCReductionPercentage.Present {
		e.Uint32(KeyOCReductionPercentage, 0, m.OCReductionPercentage.Value)
	}
	if m.OCValidityDuration.Present {
		e.Uint32(KeyOCValidityDuration, 0, m.OCValidityDuration.Value)
	}
	e.AVPs(m.Extra)
	e.End(start)
}

// DecodeAVP replaces m with the group at which d stands, and uses the memory of its lists again.
func (m *OCOLR) DecodeAVP(d *diameter.Decoder) {
	*m = OCOLR{Extra: m.Extra[:0]}
	outer := d.Enter()
	for d.Next() {
		switch d.AVP.Key {
		case KeyOCSequenceNumber:
			if d.Once(0) {
				v, err := d.AVP.Uint64()
				d.Check(err)
				m.OCSequenceNumber = v
			}
		case KeyOCReportType:
			if d.Once(1) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.OCReportType = OCReportType(v)
			}
		case KeyOCReductionPercentage:
			if d.Once(2) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.OCReductionPercentage = diameter.Some(v)
			}
		case KeyOCValidityDuration:
			if d.Once(3) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.OCValidityDuration = diameter.Some(v)
			}
		default:
			m.Extra = append(m.Extra, d.Extension())
		}
	}
	d.Require(0, KeyOCSequenceNumber)
	d.Require(1, KeyOCReportType)
	d.Leave(outer)
}

// JuniperPolicyInstall is the Juniper-Policy-Install AVP.
type JuniperPolicyInstall struct {
	JuniperPolicyName       diameter.Optional[string]
	JuniperPolicyDefinition diameter.Optional[JuniperPolicyDefinition]
	JuniperAcctCollect      diameter.Optional[JuniperAcctCollect]
	AcctInterimInterval     diameter.Optional[uint32]
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// EncodeAVP appends the group with its header.
func (m *JuniperPolicyInstall) EncodeAVP(e *diameter.Encoder) {
	start := e.Begin(KeyJuniperPolicyInstall, 0)
	if m.JuniperPolicyName.Present {
		e.Octets(KeyJuniperPolicyName, 0, m.JuniperPolicyName.Value)
	}
	if m.JuniperPolicyDefinition.Present {
		m.JuniperPolicyDefinition.Value.EncodeAVP(e)
	}
	if m.JuniperAcctCollect.Present {
		e.Uint32(KeyJuniperAcctCollect, 0, uint32(m.JuniperAcctCollect.Value))
	}
	if m.AcctInterimInterval.Present {
		e.Uint32(KeyAcctInterimInterval, diameter.FlagMandatory, m.AcctInterimInterval.Value)
	}
	e.AVPs(m.Extra)
	e.End(start)
}

// DecodeAVP replaces m with the group at which d stands, and uses the memory of its lists again.
func (m *JuniperPolicyInstall) DecodeAVP(d *diameter.Decoder) {
	*m = JuniperPolicyInstall{Extra: m.Extra[:0]}
	outer := d.Enter()
	for d.Next() {
		switch d.AVP.Key {
		case KeyJuniperPolicyName:
			if d.Once(0) {
				m.JuniperPolicyName = diameter.Some(d.AVP.Data)
			}
		case KeyJuniperPolicyDefinition:
			if d.Once(1) {
				m.JuniperPolicyDefinition.Present = true
				m.JuniperPolicyDefinition.Value.DecodeAVP(d)
			}
		case KeyJuniperAcctCollect:
			if d.Once(2) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.JuniperAcctCollect = diameter.Some(JuniperAcctCollect(v))
			}
		case KeyAcctInterimInterval:
			if d.Once(3) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.AcctInterimInterval = diameter.Some(v)
			}
		default:
			m.Extra = append(m.Extra, d.Extension())
		}
	}
	d.Leave(outer)
}

// JuniperPolicyDefinition is the Juniper-Policy-Definition AVP.
type JuniperPolicyDefinition struct {
	JuniperPolicyName   diameter.Optional[string]
	JuniperTemplateName diameter.Optional[string]
	JuniperSubstitution []JuniperSubstitution
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// EncodeAVP appends the group with its header.
func (m *JuniperPolicyDefinition) EncodeAVP(e *diameter.Encoder) {
	start := e.Begin(KeyJuniperPolicyDefinition, 0)
	if m.JuniperPolicyName.Present {
		e.Octets(KeyJuniperPolicyName, 0, m.JuniperPolicyName.Value)
	}
	if m.JuniperTemplateName.Present {
		e.Octets(KeyJuniperTemplateName, 0, m.JuniperTemplateName.Value)
	}
	for i := range m.JuniperSubstitution {
		m.JuniperSubstitution[i].EncodeAVP(e)
	}
	e.AVPs(m.Extra)
	e.End(start)
}

// DecodeAVP replaces m with the group at which d stands, and uses the memory of its lists again.
func (m *JuniperPolicyDefinition) DecodeAVP(d *diameter.Decoder) {
	*m = JuniperPolicyDefinition{JuniperSubstitution: m.JuniperSubstitution[:0], Extra: m.Extra[:0]}
	outer := d.Enter()
	for d.Next() {
		switch d.AVP.Key {
		case KeyJuniperPolicyName:
			if d.Once(0) {
				m.JuniperPolicyName = diameter.Some(d.AVP.Data)
			}
		case KeyJuniperTemplateName:
			if d.Once(1) {
				m.JuniperTemplateName = diameter.Some(d.AVP.Data)
			}
		case KeyJuniperSubstitution:
			m.JuniperSubstitution = slices.Grow(m.JuniperSubstitution, 1)[:len(m.JuniperSubstitution)+1]
			m.JuniperSubstitution[len(m.JuniperSubstitution)-1].DecodeAVP(d)
		default:
			m.Extra = append(m.Extra, d.Extension())
		}
	}
	d.Leave(outer)
}

// JuniperSubstitution is the Juniper-Substitution AVP.
type JuniperSubstitution struct {
	JuniperSubstitutionName  diameter.Optional[string]
	JuniperSubstitutionValue diameter.Optional[string]
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// EncodeAVP appends the group with its header.
func (m *JuniperSubstitution) EncodeAVP(e *diameter.Encoder) {
	start := e.Begin(KeyJuniperSubstitution, 0)
	if m.JuniperSubstitutionName.Present {
		e.Octets(KeyJuniperSubstitutionName, 0, m.JuniperSubstitutionName.Value)
	}
	if m.JuniperSubstitutionValue.Present {
		e.Octets(KeyJuniperSubstitutionValue, 0, m.JuniperSubstitutionValue.Value)
	}
	e.AVPs(m.Extra)
	e.End(start)
}

// DecodeAVP replaces m with the group at which d stands, and uses the memory of its lists again.
func (m *JuniperSubstitution) DecodeAVP(d *diameter.Decoder) {
	*m = JuniperSubstitution{Extra: m.Extra[:0]}
	outer := d.Enter()
	for d.Next() {
		switch d.AVP.Key {
		case KeyJuniperSubstitutionName:
			if d.Once(0) {
				m.JuniperSubstitutionName = diameter.Some(d.AVP.Data)
			}
		case KeyJuniperSubstitutionValue:
			if d.Once(1) {
				m.JuniperSubstitutionValue = diameter.Some(d.AVP.Data)
			}
		default:
			m.Extra = append(m.Extra, d.Extension())
		}
	}
	d.Leave(outer)
}

// JuniperPolicyRemove is the Juniper-Policy-Remove AVP.
type JuniperPolicyRemove struct {
	JuniperPolicyName diameter.Optional[string]
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// EncodeAVP appends the group with its header.
func (m *JuniperPolicyRemove) EncodeAVP(e *diameter.Encoder) {
	start := e.Begin(KeyJuniperPolicyRemove, 0)
	if m.JuniperPolicyName.Present {
		e.Octets(KeyJuniperPolicyName, 0, m.JuniperPolicyName.Value)
	}
	e.AVPs(m.Extra)
	e.End(start)
}

// DecodeAVP replaces m with the group at which d stands, and uses the memory of its lists again.
func (m *JuniperPolicyRemove) DecodeAVP(d *diameter.Decoder) {
	*m = JuniperPolicyRemove{Extra: m.Extra[:0]}
	outer := d.Enter()
	for d.Next() {
		switch d.AVP.Key {
		case KeyJuniperPolicyName:
			if d.Once(0) {
				m.JuniperPolicyName = diameter.Some(d.AVP.Data)
			}
		default:
			m.Extra = append(m.Extra, d.Extension())
		}
	}
	d.Leave(outer)
}

// JuniperAcctRecord is the Juniper-Acct-Record AVP.
type JuniperAcctRecord struct {
	JuniperPolicyName           diameter.Optional[string]
	AccountingInputOctets       diameter.Optional[uint64]
	AccountingOutputOctets      diameter.Optional[uint64]
	JuniperAcctIPv6InputOctets  diameter.Optional[uint64]
	JuniperAcctIPv6OutputOctets diameter.Optional[uint64]
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// EncodeAVP appends the group with its header.
func (m *JuniperAcctRecord) EncodeAVP(e *diameter.Encoder) {
	start := e.Begin(KeyJuniperAcctRecord, 0)
	if m.JuniperPolicyName.Present {
		e.Octets(KeyJuniperPolicyName, 0, m.JuniperPolicyName.Value)
	}
	if m.AccountingInputOctets.Present {
		e.Uint64(KeyAccountingInputOctets, diameter.FlagMandatory, m.AccountingInputOctets.Value)
	}
	if m.AccountingOutputOctets.Present {
		e.Uint64(KeyAccountingOutputOctets, diameter.FlagMandatory, m.AccountingOutputOctets.Value)
	}
	if m.JuniperAcctIPv6InputOctets.Present {
		e.Uint64(KeyJuniperAcctIPv6InputOctets, 0, m.JuniperAcctIPv6InputOctets.Value)
	}
	if m.JuniperAcctIPv6OutputOctets.Present {
		e.Uint64(KeyJuniperAcctIPv6OutputOctets, 0, m.JuniperAcctIPv6OutputOctets.Value)
	}
	e.AVPs(m.Extra)
	e.End(start)
}

// DecodeAVP replaces m with the group at which d stands, and uses the memory of its lists again.
func (m *JuniperAcctRecord) DecodeAVP(d *diameter.Decoder) {
	*m = JuniperAcctRecord{Extra: m.Extra[:0]}
	outer := d.Enter()
	for d.Next() {
		switch d.AVP.Key {
		case KeyJuniperPolicyName:
			if d.Once(0) {
				m.JuniperPolicyName = diameter.Some(d.AVP.Data)
			}
		case KeyAccountingInputOctets:
			if d.Once(1) {
				v, err := d.AVP.Uint64()
				d.Check(err)
				m.AccountingInputOctets = diameter.Some(v)
			}
		case KeyAccountingOutputOctets:
			if d.Once(2) {
				v, err := d.AVP.Uint64()
				d.Check(err)
				m.AccountingOutputOctets = diameter.Some(v)
			}
		case KeyJuniperAcctIPv6InputOctets:
			if d.Once(3) {
				v, err := d.AVP.Uint64()
				d.Check(err)
				m.JuniperAcctIPv6InputOctets = diameter.Some(v)
			}
		case KeyJuniperAcctIPv6OutputOctets:
			if d.Once(4) {
				v, err := d.AVP.Uint64()
				d.Check(err)
				m.JuniperAcctIPv6OutputOctets = diameter.Some(v)
			}
		default:
			m.Extra = append(m.Extra, d.Extension())
		}
	}
	d.Leave(outer)
}

// JuniperProvisioningDescriptor is the Juniper-Provisioning-Descriptor AVP.
type JuniperProvisioningDescriptor struct {
	SessionID                 diameter.Optional[string]
	JuniperProvisioningSource diameter.Optional[JuniperProvisioningSource]
	UserName                  diameter.Optional[string]
	SubscriptionID            []SubscriptionID
	NASPortID                 diameter.Optional[string]
	JuniperAgentCircuitID     diameter.Optional[string]
	FramedIPAddress           diameter.Optional[netip.Addr]
	FramedIPv6Prefix          []netip.Prefix
	DelegatedIPv6Prefix       []netip.Prefix
	FramedIPv6Address         []netip.Addr
	ChargingRuleReport        []ChargingRuleReport
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// EncodeAVP appends the group with its header.
func (m *JuniperProvisioningDescriptor) EncodeAVP(e *diameter.Encoder) {
	start := e.Begin(KeyJuniperProvisioningDescriptor, 0)
	if m.SessionID.Present {
		e.Octets(KeySessionID, diameter.FlagMandatory, m.SessionID.Value)
	}
	if m.JuniperProvisioningSource.Present {
		e.Uint32(KeyJuniperProvisioningSource, 0, uint32(m.JuniperProvisioningSource.Value))
	}
	if m.UserName.Present {
		e.Octets(KeyUserName, diameter.FlagMandatory, m.UserName.Value)
	}
	for i := range m.SubscriptionID {
		m.SubscriptionID[i].EncodeAVP(e)
	}
	if m.NASPortID.Present {
		e.Octets(KeyNASPortID, diameter.FlagMandatory, m.NASPortID.Value)
	}
	if m.JuniperAgentCircuitID.Present {
		e.Octets(KeyJuniperAgentCircuitID, 0, m.JuniperAgentCircuitID.Value)
	}
	if m.FramedIPAddress.Present {
		e.BareAddress(KeyFramedIPAddress, diameter.FlagMandatory, m.FramedIPAddress.Value)
	}
	for i := range m.FramedIPv6Prefix {
		e.IPv6Prefix(KeyFramedIPv6Prefix, diameter.FlagMandatory, m.FramedIPv6Prefix[i])
	}
	for i := range m.DelegatedIPv6Prefix {
		e.IPv6Prefix(KeyDelegatedIPv6Prefix, diameter.FlagMandatory, m.DelegatedIPv6Prefix[i])
	}
	for i := range m.FramedIPv6Address {
		e.BareAddress(KeyFramedIPv6Address, 0, m.FramedIPv6Address[i])
	}
	for i := range m.ChargingRuleReport {
		m.ChargingRuleReport[i].EncodeAVP(e)
	}
	e.AVPs(m.Extra)
	e.End(start)
}

// DecodeAVP replaces m with the group at which d stands, and uses the memory of its lists again.
func (m *JuniperProvisioningDescriptor) DecodeAVP(d *diameter.Decoder) {
	*m = JuniperProvisioningDescriptor{SubscriptionID: m.SubscriptionID[:0], FramedIPv6Prefix: m.FramedIPv6Prefix[:0], DelegatedIPv6Prefix: m.DelegatedIPv6Prefix[:0], FramedIPv6Address: m.FramedIPv6Address[:0], ChargingRuleReport: m.ChargingRuleReport[:0], Extra: m.Extra[:0]}
	outer := d.Enter()
	for d.Next() {
		switch d.AVP.Key {
		case KeySessionID:
			if d.Once(0) {
				v, err := d.AVP.Text()
				d.Check(err)
				m.SessionID = diameter.Some(v)
			}
		case KeyJuniperProvisioningSource:
			if d.Once(1) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.JuniperProvisioningSource = diameter.Some(JuniperProvisioningSource(v))
			}
		case KeyUserName:
			if d.Once(2) {
				v, err := d.AVP.Text()
				d.Check(err)
				m.UserName = diameter.Some(v)
			}
		case KeySubscriptionID:
			m.SubscriptionID = slices.Grow(m.SubscriptionID, 1)[:len(m.SubscriptionID)+1]
			m.SubscriptionID[len(m.SubscriptionID)-1].DecodeAVP(d)
		case KeyNASPortID:
			if d.Once(4) {
				v, err := d.AVP.Text()
				d.Check(err)
				m.NASPortID = diameter.Some(v)
			}
		case KeyJuniperAgentCircuitID:
			if d.Once(5) {
				m.JuniperAgentCircuitID = diameter.Some(d.AVP.Data)
			}
		case KeyFramedIPAddress:
			if d.Once(6) {
				v, err := d.AVP.BareAddress()
				d.Check(err)
				m.FramedIPAddress = diameter.Some(v)
			}
		case KeyFramedIPv6Prefix:
			v, err := d.AVP.IPv6Prefix()
			d.Check(err)
			m.FramedIPv6Prefix = append(m.FramedIPv6Prefix, v)
		case KeyDelegatedIPv6Prefix:
			v, err := d.AVP.IPv6Prefix()
			d.Check(err)
			m.DelegatedIPv6Prefix = append(m.DelegatedIPv6Prefix, v)
		case KeyFramedIPv6Address:
			v, err := d.AVP.BareAddress()
			d.Check(err)
			m.FramedIPv6Address = append(m.FramedIPv6Address, v)
		case KeyChargingRuleReport:
			m.ChargingRuleReport = slices.Grow(m.ChargingRuleReport, 1)[:len(m.ChargingRuleReport)+1]
			m.ChargingRuleReport[len(m.ChargingRuleReport)-1].DecodeAVP(d)
		default:
			m.Extra = append(m.Extra, d.Extension())
		}
	}
	d.Leave(outer)
}

// JuniperDiscoveryDescriptor is the Juniper-Discovery-Descriptor AVP.
type JuniperDiscoveryDescriptor struct {
	JuniperDiscoveryType  diameter.Optional[JuniperDiscoveryType]
	JuniperStringA        diameter.Optional[string]
	JuniperVerbosityLevel diameter.Optional[JuniperVerbosityLevel]
	JuniperUnsigned32A    diameter.Optional[uint32]
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// EncodeAVP appends the group with its header.
func (m *JuniperDiscoveryDescriptor) EncodeAVP(e *diameter.Encoder) {
	start := e.Begin(KeyJuniperDiscoveryDescriptor, 0)
	if m.JuniperDiscoveryType.Present {
		e.Uint32(KeyJuniperDiscoveryType, 0, uint32(m.JuniperDiscoveryType.Value))
	}
	if m.JuniperStringA.Present {
		e.Octets(KeyJuniperStringA, 0, m.JuniperStringA.Value)
	}
	if m.JuniperVerbosityLevel.Present {
		e.Uint32(KeyJuniperVerbosityLevel, 0, uint32(m.JuniperVerbosityLevel.Value))
	}
	if m.JuniperUnsigned32A.Present {
		e.Uint32(KeyJuniperUnsigned32A, 0, m.JuniperUnsigned32A.Value)
	}
	e.AVPs(m.Extra)
	e.End(start)
}

// DecodeAVP replaces m with the group at which d stands, and uses the memory of its lists again.
func (m *JuniperDiscoveryDescriptor) DecodeAVP(d *diameter.Decoder) {
	*m = JuniperDiscoveryDescriptor{Extra: m.Extra[:0]}
	outer := d.Enter()
	for d.Next() {
		switch d.AVP.Key {
		case KeyJuniperDiscoveryType:
			if d.Once(0) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.JuniperDiscoveryType = diameter.Some(JuniperDiscoveryType(v))
			}
		case KeyJuniperStringA:
			if d.Once(1) {
				m.JuniperStringA = diameter.Some(d.AVP.Data)
			}
		case KeyJuniperVerbosityLevel:
			if d.Once(2) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.JuniperVerbosityLevel = diameter.Some(JuniperVerbosityLevel(v))
			}
		case KeyJuniperUnsigned32A:
			if d.Once(3) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.JuniperUnsigned32A = diameter.Some(v)
			}
		default:
			m.Extra = append(m.Extra, d.Extension())
		}
	}
	d.Leave(outer)
}

// AccessNetworkChargingIdentifier is the Access-Network-Charging-Identifier AVP.
type AccessNetworkChargingIdentifier struct {
	AccessNetworkChargingIdentifierValue string
	Flows                                []Flows
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// EncodeAVP appends the group with its header.
func (m *AccessNetworkChargingIdentifier) EncodeAVP(e *diameter.Encoder) {
	start := e.Begin(KeyAccessNetworkChargingIdentifier, diameter.FlagMandatory)
	e.Octets(KeyAccessNetworkChargingIdentifierValue, diameter.FlagMandatory, m.AccessNetworkChargingIdentifierValue)
	for i := range m.Flows {
		m.Flows[i].EncodeAVP(e)
	}
	e.AVPs(m.Extra)
	e.End(start)
}

// DecodeAVP replaces m with the group at which d stands, and uses the memory of its lists again.
func (m *AccessNetworkChargingIdentifier) DecodeAVP(d *diameter.Decoder) {
	*m = AccessNetworkChargingIdentifier{Flows: m.Flows[:0], Extra: m.Extra[:0]}
	outer := d.Enter()
	for d.Next() {
		switch d.AVP.Key {
		case KeyAccessNetworkChargingIdentifierValue:
			if d.Once(0) {
				m.AccessNetworkChargingIdentifierValue = d.AVP.Data
			}
		case KeyFlows:
			m.Flows = slices.Grow(m.Flows, 1)[:len(m.Flows)+1]
			m.Flows[len(m.Flows)-1].DecodeAVP(d)
		default:
			m.Extra = append(m.Extra, d.Extension())
		}
	}
	d.Require(0, KeyAccessNetworkChargingIdentifierValue)
	d.Leave(outer)
}

// FlowGrouping is the Flow-Grouping AVP.
type FlowGrouping struct {
	Flows []Flows
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// EncodeAVP appends the group with its header.
func (m *FlowGrouping) EncodeAVP(e *diameter.Encoder) {
	start := e.Begin(KeyFlowGrouping, diameter.FlagMandatory)
	for i := range m.Flows {
		m.Flows[i].EncodeAVP(e)
	}
	e.AVPs(m.Extra)
	e.End(start)
}

// DecodeAVP replaces m with the group at which d stands, and uses the memory of its lists again.
func (m *FlowGrouping) DecodeAVP(d *diameter.Decoder) {
	*m = FlowGrouping{Flows: m.Flows[:0], Extra: m.Extra[:0]}
	outer := d.Enter()
	for d.Next() {
		switch d.AVP.Key {
		case KeyFlows:
			m.Flows = slices.Grow(m.Flows, 1)[:len(m.Flows)+1]
			m.Flows[len(m.Flows)-1].DecodeAVP(d)
		default:
			m.Extra = append(m.Extra, d.Extension())
		}
	}
	d.Leave(outer)
}

// Flows is the Flows AVP.
type Flows struct {
	MediaComponentNumber uint32
	FlowNumber           []uint32
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// EncodeAVP appends the group with its header.
func (m *Flows) EncodeAVP(e *diameter.Encoder) {
	start := e.Begin(KeyFlows, diameter.FlagMandatory)
	e.Uint32(KeyMediaComponentNumber, diameter.FlagMandatory, m.MediaComponentNumber)
	for i := range m.FlowNumber {
		e.Uint32(KeyFlowNumber, diameter.FlagMandatory, m.FlowNumber[i])
	}
	e.AVPs(m.Extra)
	e.End(start)
}

// DecodeAVP replaces m with the group at which d stands, and uses the memory of its lists again.
func (m *Flows) DecodeAVP(d *diameter.Decoder) {
	*m = Flows{FlowNumber: m.FlowNumber[:0], Extra: m.Extra[:0]}
	outer := d.Enter()
	for d.Next() {
		switch d.AVP.Key {
		case KeyMediaComponentNumber:
			if d.Once(0) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.MediaComponentNumber = v
			}
		case KeyFlowNumber:
			v, err := d.AVP.Uint32()
			d.Check(err)
			m.FlowNumber = append(m.FlowNumber, v)
		default:
			m.Extra = append(m.Extra, d.Extension())
		}
	}
	d.Require(0, KeyMediaComponentNumber)
	d.Leave(outer)
}

// MediaComponentDescription is the Media-Component-Description AVP.
type MediaComponentDescription struct {
	MediaComponentNumber        uint32
	MediaSubComponent           []MediaSubComponent
	AFApplicationIdentifier     diameter.Optional[string]
	MediaType                   diameter.Optional[MediaType]
	MaxRequestedBandwidthUL     diameter.Optional[uint32]
	MaxRequestedBandwidthDL     diameter.Optional[uint32]
	FlowStatus                  diameter.Optional[FlowStatus]
	RSBandwidth                 diameter.Optional[uint32]
	RRBandwidth                 diameter.Optional[uint32]
	ReservationClass            diameter.Optional[uint32]
	ReservationPriority         diameter.Optional[ReservationPriority]
	TransportClass              diameter.Optional[uint32]
	CodecData                   []string
	MediaAuthorizationContextID []string
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// EncodeAVP appends the group with its header.
func (m *MediaComponentDescription) EncodeAVP(e *diameter.Encoder) {
	start := e.Begin(KeyMediaComponentDescription, diameter.FlagMandatory)
	e.Uint32(KeyMediaComponentNumber, diameter.FlagMandatory, m.MediaComponentNumber)
	for i := range m.MediaSubComponent {
		m.MediaSubComponent[i].EncodeAVP(e)
	}
	if m.AFApplicationIdentifier.Present {
		e.Octets(KeyAFApplicationIdentifier, diameter.FlagMandatory, m.AFApplicationIdentifier.Value)
	}
	if m.MediaType.Present {
		e.Uint32(KeyMediaType, diameter.FlagMandatory, uint32(m.MediaType.Value))
	}
	if m.MaxRequestedBandwidthUL.Present {
		e.Uint32(KeyMaxRequestedBandwidthUL, diameter.FlagMandatory, m.MaxRequestedBandwidthUL.Value)
	}
	if m.MaxRequestedBandwidthDL.Present {
		e.Uint32(KeyMaxRequestedBandwidthDL, diameter.FlagMandatory, m.MaxRequestedBandwidthDL.Value)
	}
	if m.FlowStatus.Present {
		e.Uint32(KeyFlowStatus, diameter.FlagMandatory, uint32(m.FlowStatus.Value))
	}
	if m.RSBandwidth.Present {
		e.Uint32(KeyRSBandwidth, diameter.FlagMandatory, m.RSBandwidth.Value)
	}
	if m.RRBandwidth.Present {
		e.Uint32(KeyRRBandwidth, diameter.FlagMandatory, m.RRBandwidth.Value)
	}
	if m.ReservationClass.Present {
		e.Uint32(KeyReservationClass, 0, m.ReservationClass.Value)
	}
	if m.ReservationPriority.Present {
		e.Uint32(KeyReservationPriority, 0, uint32(m.ReservationPriority.Value))
	}
	if m.TransportClass.Present {
		e.Uint32(KeyTransportClass, 0, m.TransportClass.Value)
	}
	for i := range m.CodecData {
		e.Octets(KeyCodecData, diameter.FlagMandatory, m.CodecData[i])
	}
	for i := range m.MediaAuthorizationContextID {
		e.Octets(KeyMediaAuthorizationContextID, 0, m.MediaAuthorizationContextID[i])
	}
	e.AVPs(m.Extra)
	e.End(start)
}

// DecodeAVP replaces m with the group at which d stands, and uses the memory of its lists again.
func (m *MediaComponentDescription) DecodeAVP(d *diameter.Decoder) {
	*m = MediaComponentDescription{MediaSubComponent: m.MediaSubComponent[:0], CodecData: m.CodecData[:0], MediaAuthorizationContextID: m.MediaAuthorizationContextID[:0], Extra: m.Extra[:0]}
	outer := d.Enter()
	for d.Next() {
		switch d.AVP.Key {
		case KeyMediaComponentNumber:
			if d.Once(0) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.MediaComponentNumber = v
			}
		case KeyMediaSubComponent:
			m.MediaSubComponent = slices.Grow(m.MediaSubComponent, 1)[:len(m.MediaSubComponent)+1]
			m.MediaSubComponent[len(m.MediaSubComponent)-1].DecodeAVP(d)
		case KeyAFApplicationIdentifier:
			if d.Once(2) {
				m.AFApplicationIdentifier = diameter.Some(d.AVP.Data)
			}
		case KeyMediaType:
			if d.Once(3) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				if !MediaType(v).Valid() {
					d.BadValue(v)
				}
				m.MediaType = diameter.Some(MediaType(v))
			}
		case KeyMaxRequestedBandwidthUL:
			if d.Once(4) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.MaxRequestedBandwidthUL = diameter.Some(v)
			}
		case KeyMaxRequestedBandwidthDL:
			if d.Once(5) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.MaxRequestedBandwidthDL = diameter.Some(v)
			}
		case KeyFlowStatus:
			if d.Once(6) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				if !FlowStatus(v).Valid() {
					d.BadValue(v)
				}
				m.FlowStatus = diameter.Some(FlowStatus(v))
			}
		case KeyRSBandwidth:
			if d.Once(7) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.RSBandwidth = diameter.Some(v)
			}
		case KeyRRBandwidth:
			if d.Once(8) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.RRBandwidth = diameter.Some(v)
			}
		case KeyReservationClass:
			if d.Once(9) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.ReservationClass = diameter.Some(v)
			}
		case KeyReservationPriority:
			if d.Once(10) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				if !ReservationPriority(v).Valid() {
					d.BadValue(v)
				}
				m.ReservationPriority = diameter.Some(ReservationPriority(v))
			}
		case KeyTransportClass:
			if d.Once(11) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.TransportClass = diameter.Some(v)
			}
		case KeyCodecData:
			m.CodecData = append(m.CodecData, d.AVP.Data)
		case KeyMediaAuthorizationContextID:
			v, err := d.AVP.Text()
			d.Check(err)
			m.MediaAuthorizationContextID = append(m.MediaAuthorizationContextID, v)
		default:
			m.Extra = append(m.Extra, d.Extension())
		}
	}
	d.Require(0, KeyMediaComponentNumber)
	d.Leave(outer)
}

// MediaSubComponent is the Media-Sub-Component AVP.
type MediaSubComponent struct {
	FlowNumber              uint32
	FlowDescription         []string
	FlowStatus              diameter.Optional[FlowStatus]
	FlowUsage               diameter.Optional[FlowUsage]
	MaxRequestedBandwidthUL diameter.Optional[uint32]
	MaxRequestedBandwidthDL diameter.Optional[uint32]
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// EncodeAVP appends the group with its header.
func (m *MediaSubComponent) EncodeAVP(e *diameter.Encoder) {
	start := e.Begin(KeyMediaSubComponent, diameter.FlagMandatory)
	e.Uint32(KeyFlowNumber, diameter.FlagMandatory, m.FlowNumber)
	for i := range m.FlowDescription {
		e.Octets(KeyFlowDescription, diameter.FlagMandatory, m.FlowDescription[i])
	}
	if m.FlowStatus.Present {
		e.Uint32(KeyFlowStatus, diameter.FlagMandatory, uint32(m.FlowStatus.Value))
	}
	if m.FlowUsage.Present {
		e.Uint32(KeyFlowUsage, diameter.FlagMandatory, uint32(m.FlowUsage.Value))
	}
	if m.MaxRequestedBandwidthUL.Present {
		e.Uint32(KeyMaxRequestedBandwidthUL, diameter.FlagMandatory, m.MaxRequestedBandwidthUL.Value)
	}
	if m.MaxRequestedBandwidthDL.Present {
		e.Uint32(KeyMaxRequestedBandwidthDL, diameter.FlagMandatory, m.MaxRequestedBandwidthDL.Value)
	}
	e.AVPs(m.Extra)
	e.End(start)
}

// DecodeAVP replaces m with the group at which d stands, and uses the memory of its lists again.
func (m *MediaSubComponent) DecodeAVP(d *diameter.Decoder) {
	*m = MediaSubComponent{FlowDescription: m.FlowDescription[:0], Extra: m.Extra[:0]}
	outer := d.Enter()
	for d.Next() {
		switch d.AVP.Key {
		case KeyFlowNumber:
			if d.Once(0) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.FlowNumber = v
			}
		case KeyFlowDescription:
			m.FlowDescription = append(m.FlowDescription, d.AVP.Data)
		case KeyFlowStatus:
			if d.Once(2) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				if !FlowStatus(v).Valid() {
					d.BadValue(v)
				}
				m.FlowStatus = diameter.Some(FlowStatus(v))
			}
		case KeyFlowUsage:
			if d.Once(3) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				if !FlowUsage(v).Valid() {
					d.BadValue(v)
				}
				m.FlowUsage = diameter.Some(FlowUsage(v))
			}
		case KeyMaxRequestedBandwidthUL:
			if d.Once(4) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.MaxRequestedBandwidthUL = diameter.Some(v)
			}
		case KeyMaxRequestedBandwidthDL:
			if d.Once(5) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.MaxRequestedBandwidthDL = diameter.Some(v)
			}
		default:
			m.Extra = append(m.Extra, d.Extension())
		}
	}
	d.Require(0, KeyFlowNumber)
	d.Leave(outer)
}

// AcceptableServiceInfo is the Acceptable-Service-Info AVP.
type AcceptableServiceInfo struct {
	MediaComponentDescription []MediaComponentDescription
	MaxRequestedBandwidthDL   diameter.Optional[uint32]
	MaxRequestedBandwidthUL   diameter.Optional[uint32]
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// EncodeAVP appends the group with its header.
func (m *AcceptableServiceInfo) EncodeAVP(e *diameter.Encoder) {
	start := e.Begin(KeyAcceptableServiceInfo, diameter.FlagMandatory)
	for i := range m.MediaComponentDescription {
		m.MediaComponentDescription[i].EncodeAVP(e)
	}
	if m.MaxRequestedBandwidthDL.Present {
		e.Uint32(KeyMaxRequestedBandwidthDL, diameter.FlagMandatory, m.MaxRequestedBandwidthDL.Value)
	}
	if m.MaxRequestedBandwidthUL.Present {
		e.Uint32(KeyMaxRequestedBandwidthUL, diameter.FlagMandatory, m.MaxRequestedBandwidthUL.Value)
	}
	e.AVPs(m.Extra)
	e.End(start)
}

// DecodeAVP replaces m with the group at which d stands, and uses the memory of its lists again.
func (m *AcceptableServiceInfo) DecodeAVP(d *diameter.Decoder) {
	*m = AcceptableServiceInfo{MediaComponentDescription: m.MediaComponentDescription[:0], Extra: m.Extra[:0]}
	outer := d.Enter()
	for d.Next() {
		switch d.AVP.Key {
		case KeyMediaComponentDescription:
			m.MediaComponentDescription = slices.Grow(m.MediaComponentDescription, 1)[:len(m.MediaComponentDescription)+1]
			m.MediaComponentDescription[len(m.MediaComponentDescription)-1].DecodeAVP(d)
		case KeyMaxRequestedBandwidthDL:
			if d.Once(1) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.MaxRequestedBandwidthDL = diameter.Some(v)
			}
		case KeyMaxRequestedBandwidthUL:
			if d.Once(2) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.MaxRequestedBandwidthUL = diameter.Some(v)
			}
		default:
			m.Extra = append(m.Extra, d.Extension())
		}
	}
	d.Leave(outer)
}

// SupportedFeatures is the Supported-Features AVP.
type SupportedFeatures struct {
	VendorID      diameter.Optional[uint32]
	FeatureListID uint32
	FeatureList   uint32
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// EncodeAVP appends the group with its header.
func (m *SupportedFeatures) EncodeAVP(e *diameter.Encoder) {
	start := e.Begin(KeySupportedFeatures, 0)
	if m.VendorID.Present {
		e.Uint32(KeyVendorID, diameter.FlagMandatory, m.VendorID.Value)
	}
	e.Uint32(KeyFeatureListID, 0, m.FeatureListID)
	e.Uint32(KeyFeatureList, 0, m.FeatureList)
	e.AVPs(m.Extra)
	e.End(start)
}

// DecodeAVP replaces m with the group at which d stands, and uses the memory of its lists again.
func (m *SupportedFeatures) DecodeAVP(d *diameter.Decoder) {
	*m = SupportedFeatures{Extra: m.Extra[:0]}
	outer := d.Enter()
	for d.Next() {
		switch d.AVP.Key {
		case KeyVendorID:
			if d.Once(0) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.VendorID = diameter.Some(v)
			}
		case KeyFeatureListID:
			if d.Once(1) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.FeatureListID = v
			}
		case KeyFeatureList:
			if d.Once(2) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.FeatureList = v
			}
		default:
			m.Extra = append(m.Extra, d.Extension())
		}
	}
	d.Require(1, KeyFeatureListID)
	d.Require(2, KeyFeatureList)
	d.Leave(outer)
}

// ChargingRuleInstall is the Charging-Rule-Install AVP.
type ChargingRuleInstall struct {
	ChargingRuleDefinition         []ChargingRuleDefinition
	ChargingRuleName               []string
	ChargingRuleBaseName           []string
	ResourceAllocationNotification diameter.Optional[ResourceAllocationNotification]
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// EncodeAVP appends the group with its header.
func (m *ChargingRuleInstall) EncodeAVP(e *diameter.Encoder) {
	start := e.Begin(KeyChargingRuleInstall, diameter.FlagMandatory)
	for i := range m.ChargingRuleDefinition {
		m.ChargingRuleDefinition[i].EncodeAVP(e)
	}
	for i := range m.ChargingRuleName {
		e.Octets(KeyChargingRuleName, diameter.FlagMandatory, m.ChargingRuleName[i])
	}
	for i := range m.ChargingRuleBaseName {
		e.Octets(KeyChargingRuleBaseName, diameter.FlagMandatory, m.ChargingRuleBaseName[i])
	}
	if m.ResourceAllocationNotification.Present {
		e.Uint32(KeyResourceAllocationNotification, 0, uint32(m.ResourceAllocationNotification.Value))
	}
	e.AVPs(m.Extra)
	e.End(start)
}

// DecodeAVP replaces m with the group at which d stands, and uses the memory of its lists again.
func (m *ChargingRuleInstall) DecodeAVP(d *diameter.Decoder) {
	*m = ChargingRuleInstall{ChargingRuleDefinition: m.ChargingRuleDefinition[:0], ChargingRuleName: m.ChargingRuleName[:0], ChargingRuleBaseName: m.ChargingRuleBaseName[:0], Extra: m.Extra[:0]}
	outer := d.Enter()
	for d.Next() {
		switch d.AVP.Key {
		case KeyChargingRuleDefinition:
			m.ChargingRuleDefinition = slices.Grow(m.ChargingRuleDefinition, 1)[:len(m.ChargingRuleDefinition)+1]
			m.ChargingRuleDefinition[len(m.ChargingRuleDefinition)-1].DecodeAVP(d)
		case KeyChargingRuleName:
			m.ChargingRuleName = append(m.ChargingRuleName, d.AVP.Data)
		case KeyChargingRuleBaseName:
			v, err := d.AVP.Text()
			d.Check(err)
			m.ChargingRuleBaseName = append(m.ChargingRuleBaseName, v)
		case KeyResourceAllocationNotification:
			if d.Once(3) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.ResourceAllocationNotification = diameter.Some(ResourceAllocationNotification(v))
			}
		default:
			m.Extra = append(m.Extra, d.Extension())
		}
	}
	d.Leave(outer)
}

// ChargingRuleRemove is the Charging-Rule-Remove AVP.
type ChargingRuleRemove struct {
	ChargingRuleName     []string
	ChargingRuleBaseName []string
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// EncodeAVP appends the group with its header.
func (m *ChargingRuleRemove) EncodeAVP(e *diameter.Encoder) {
	start := e.Begin(KeyChargingRuleRemove, diameter.FlagMandatory)
	for i := range m.ChargingRuleName {
		e.Octets(KeyChargingRuleName, diameter.FlagMandatory, m.ChargingRuleName[i])
	}
	for i := range m.ChargingRuleBaseName {
		e.Octets(KeyChargingRuleBaseName, diameter.FlagMandatory, m.ChargingRuleBaseName[i])
	}
	e.AVPs(m.Extra)
	e.End(start)
}

// DecodeAVP replaces m with the group at which d stands, and uses the memory of its lists again.
func (m *ChargingRuleRemove) DecodeAVP(d *diameter.Decoder) {
	*m = ChargingRuleRemove{ChargingRuleName: m.ChargingRuleName[:0], ChargingRuleBaseName: m.ChargingRuleBaseName[:0], Extra: m.Extra[:0]}
	outer := d.Enter()
	for d.Next() {
		switch d.AVP.Key {
		case KeyChargingRuleName:
			m.ChargingRuleName = append(m.ChargingRuleName, d.AVP.Data)
		case KeyChargingRuleBaseName:
			v, err := d.AVP.Text()
			d.Check(err)
			m.ChargingRuleBaseName = append(m.ChargingRuleBaseName, v)
		default:
			m.Extra = append(m.Extra, d.Extension())
		}
	}
	d.Leave(outer)
}

// ChargingRuleDefinition is the Charging-Rule-Definition AVP.
type ChargingRuleDefinition struct {
	ChargingRuleName     string
	ServiceIdentifier    diameter.Optional[uint32]
	RatingGroup          diameter.Optional[uint32]
	FlowInformation      []FlowInformation
	FlowStatus           diameter.Optional[FlowStatus]
	QoSInformation       diameter.Optional[QoSInformation]
	Online               diameter.Optional[Online]
	Offline              diameter.Optional[Offline]
	MeteringMethod       diameter.Optional[MeteringMethod]
	Precedence           diameter.Optional[uint32]
	AFChargingIdentifier diameter.Optional[string]
	Flows                []Flows
	MonitoringKey        diameter.Optional[string]
	RedirectInformation  diameter.Optional[RedirectInformation]
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// EncodeAVP appends the group with its header.
func (m *ChargingRuleDefinition) EncodeAVP(e *diameter.Encoder) {
	start := e.Begin(KeyChargingRuleDefinition, diameter.FlagMandatory)
	e.Octets(KeyChargingRuleName, diameter.FlagMandatory, m.ChargingRuleName)
	if m.ServiceIdentifier.Present {
		e.Uint32(KeyServiceIdentifier, diameter.FlagMandatory, m.ServiceIdentifier.Value)
	}
	if m.RatingGroup.Present {
		e.Uint32(KeyRatingGroup, diameter.FlagMandatory, m.RatingGroup.Value)
	}
	for i := range m.FlowInformation {
		m.FlowInformation[i].EncodeAVP(e)
	}
	if m.FlowStatus.Present {
		e.Uint32(KeyFlowStatus, diameter.FlagMandatory, uint32(m.FlowStatus.Value))
	}
	if m.QoSInformation.Present {
		m.QoSInformation.Value.EncodeAVP(e)
	}
	if m.Online.Present {
		e.Uint32(KeyOnline, diameter.FlagMandatory, uint32(m.Online.Value))
	}
	if m.Offline.Present {
		e.Uint32(KeyOffline, diameter.FlagMandatory, uint32(m.Offline.Value))
	}
	if m.MeteringMethod.Present {
		e.Uint32(KeyMeteringMethod, diameter.FlagMandatory, uint32(m.MeteringMethod.Value))
	}
	if m.Precedence.Present {
		e.Uint32(KeyPrecedence, diameter.FlagMandatory, m.Precedence.Value)
	}
	if m.AFChargingIdentifier.Present {
		e.Octets(KeyAFChargingIdentifier, diameter.FlagMandatory, m.AFChargingIdentifier.Value)
	}
	for i := range m.Flows {
		m.Flows[i].EncodeAVP(e)
	}
	if m.MonitoringKey.Present {
		e.Octets(KeyMonitoringKey, 0, m.MonitoringKey.Value)
	}
	if m.RedirectInformation.Present {
		m.RedirectInformation.Value.EncodeAVP(e)
	}
	e.AVPs(m.Extra)
	e.End(start)
}

// DecodeAVP replaces m with the group at which d stands, and uses the memory of its lists again.
func (m *ChargingRuleDefinition) DecodeAVP(d *diameter.Decoder) {
	*m = ChargingRuleDefinition{FlowInformation: m.FlowInformation[:0], Flows: m.Flows[:0], Extra: m.Extra[:0]}
	outer := d.Enter()
	for d.Next() {
		switch d.AVP.Key {
		case KeyChargingRuleName:
			if d.Once(0) {
				m.ChargingRuleName = d.AVP.Data
			}
		case KeyServiceIdentifier:
			if d.Once(1) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.ServiceIdentifier = diameter.Some(v)
			}
		case KeyRatingGroup:
			if d.Once(2) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.RatingGroup = diameter.Some(v)
			}
		case KeyFlowInformation:
			m.FlowInformation = slices.Grow(m.FlowInformation, 1)[:len(m.FlowInformation)+1]
			m.FlowInformation[len(m.FlowInformation)-1].DecodeAVP(d)
		case KeyFlowStatus:
			if d.Once(4) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				if !FlowStatus(v).Valid() {
					d.BadValue(v)
				}
				m.FlowStatus = diameter.Some(FlowStatus(v))
			}
		case KeyQoSInformation:
			if d.Once(5) {
				m.QoSInformation.Present = true
				m.QoSInformation.Value.DecodeAVP(d)
			}
		case KeyOnline:
			if d.Once(6) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				if !Online(v).Valid() {
					d.BadValue(v)
				}
				m.Online = diameter.Some(Online(v))
			}
		case KeyOffline:
			if d.Once(7) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				if !Offline(v).Valid() {
					d.BadValue(v)
				}
				m.Offline = diameter.Some(Offline(v))
			}
		case KeyMeteringMethod:
			if d.Once(8) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.MeteringMethod = diameter.Some(MeteringMethod(v))
			}
		case KeyPrecedence:
			if d.Once(9) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.Precedence = diameter.Some(v)
			}
		case KeyAFChargingIdentifier:
			if d.Once(10) {
				m.AFChargingIdentifier = diameter.Some(d.AVP.Data)
			}
		case KeyFlows:
			m.Flows = slices.Grow(m.Flows, 1)[:len(m.Flows)+1]
			m.Flows[len(m.Flows)-1].DecodeAVP(d)
		case KeyMonitoringKey:
			if d.Once(12) {
				m.MonitoringKey = diameter.Some(d.AVP.Data)
			}
		case KeyRedirectInformation:
			if d.Once(13) {
				m.RedirectInformation.Present = true
				m.RedirectInformation.Value.DecodeAVP(d)
			}
		default:
			m.Extra = append(m.Extra, d.Extension())
		}
	}
	d.Require(0, KeyChargingRuleName)
	d.Leave(outer)
}

// QoSInformation is the QoS-Information AVP.
type QoSInformation struct {
	QoSClassIdentifier          diameter.Optional[uint32]
	MaxRequestedBandwidthUL     diameter.Optional[uint32]
	MaxRequestedBandwidthDL     diameter.Optional[uint32]
	GuaranteedBitrateUL         diameter.Optional[uint32]
	GuaranteedBitrateDL         diameter.Optional[uint32]
	BearerIdentifier            diameter.Optional[string]
	AllocationRetentionPriority diameter.Optional[AllocationRetentionPriority]
	APNAggregateMaxBitrateUL    diameter.Optional[uint32]
	APNAggregateMaxBitrateDL    diameter.Optional[uint32]
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// EncodeAVP appends the group with its header.
func (m *QoSInformation) EncodeAVP(e *diameter.Encoder) {
	start := e.Begin(KeyQoSInformation, diameter.FlagMandatory)
	if m.QoSClassIdentifier.Present {
		e.Uint32(KeyQoSClassIdentifier, diameter.FlagMandatory, m.QoSClassIdentifier.Value)
	}
	if m.MaxRequestedBandwidthUL.Present {
		e.Uint32(KeyMaxRequestedBandwidthUL, diameter.FlagMandatory, m.MaxRequestedBandwidthUL.Value)
	}
	if m.MaxRequestedBandwidthDL.Present {
		e.Uint32(KeyMaxRequestedBandwidthDL, diameter.FlagMandatory, m.MaxRequestedBandwidthDL.Value)
	}
	if m.GuaranteedBitrateUL.Present {
		e.Uint32(KeyGuaranteedBitrateUL, diameter.FlagMandatory, m.GuaranteedBitrateUL.Value)
	}
	if m.GuaranteedBitrateDL.Present {
		e.Uint32(KeyGuaranteedBitrateDL, diameter.FlagMandatory, m.GuaranteedBitrateDL.Value)
	}
	if m.BearerIdentifier.Present {
		e.Octets(KeyBearerIdentifier, diameter.FlagMandatory, m.BearerIdentifier.Value)
	}
	if m.AllocationRetentionPriority.Present {
		m.AllocationRetentionPriority.Value.EncodeAVP(e)
	}
	if m.APNAggregateMaxBitrateUL.Present {
		e.Uint32(KeyAPNAggregateMaxBitrateUL, 0, m.APNAggregateMaxBitrateUL.Value)
	}
	if m.APNAggregateMaxBitrateDL.Present {
		e.Uint32(KeyAPNAggregateMaxBitrateDL, 0, m.APNAggregateMaxBitrateDL.Value)
	}
	e.AVPs(m.Extra)
	e.End(start)
}

// DecodeAVP replaces m with the group at which d stands, and uses the memory of its lists again.
func (m *QoSInformation) DecodeAVP(d *diameter.Decoder) {
	*m = QoSInformation{Extra: m.Extra[:0]}
	outer := d.Enter()
	for d.Next() {
		switch d.AVP.Key {
		case KeyQoSClassIdentifier:
			if d.Once(0) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.QoSClassIdentifier = diameter.Some(v)
			}
		case KeyMaxRequestedBandwidthUL:
			if d.Once(1) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.MaxRequestedBandwidthUL = diameter.Some(v)
			}
		case KeyMaxRequestedBandwidthDL:
			if d.Once(2) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.MaxRequestedBandwidthDL = diameter.Some(v)
			}
		case KeyGuaranteedBitrateUL:
			if d.Once(3) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.GuaranteedBitrateUL = diameter.Some(v)
			}
		case KeyGuaranteedBitrateDL:
			if d.Once(4) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.GuaranteedBitrateDL = diameter.Some(v)
			}
		case KeyBearerIdentifier:
			if d.Once(5) {
				m.BearerIdentifier = diameter.Some(d.AVP.Data)
			}
		case KeyAllocationRetentionPriority:
			if d.Once(6) {
				m.AllocationRetentionPriority.Present = true
				m.AllocationRetentionPriority.Value.DecodeAVP(d)
			}
		case KeyAPNAggregateMaxBitrateUL:
			if d.Once(7) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.APNAggregateMaxBitrateUL = diameter.Some(v)
			}
		case KeyAPNAggregateMaxBitrateDL:
			if d.Once(8) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.APNAggregateMaxBitrateDL = diameter.Some(v)
			}
		default:
			m.Extra = append(m.Extra, d.Extension())
		}
	}
	d.Leave(outer)
}

// ChargingRuleReport is the Charging-Rule-Report AVP.
type ChargingRuleReport struct {
	ChargingRuleName     []string
	ChargingRuleBaseName []string
	PCCRuleStatus        diameter.Optional[PCCRuleStatus]
	RuleFailureCode      diameter.Optional[RuleFailureCode]
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// EncodeAVP appends the group with its header.
func (m *ChargingRuleReport) EncodeAVP(e *diameter.Encoder) {
	start := e.Begin(KeyChargingRuleReport, diameter.FlagMandatory)
	for i := range m.ChargingRuleName {
		e.Octets(KeyChargingRuleName, diameter.FlagMandatory, m.ChargingRuleName[i])
	}
	for i := range m.ChargingRuleBaseName {
		e.Octets(KeyChargingRuleBaseName, diameter.FlagMandatory, m.ChargingRuleBaseName[i])
	}
	if m.PCCRuleStatus.Present {
		e.Uint32(KeyPCCRuleStatus, diameter.FlagMandatory, uint32(m.PCCRuleStatus.Value))
	}
	if m.RuleFailureCode.Present {
		e.Uint32(KeyRuleFailureCode, diameter.FlagMandatory, uint32(m.RuleFailureCode.Value))
	}
	e.AVPs(m.Extra)
	e.End(start)
}

// DecodeAVP replaces m with the group at which d stands, and uses the memory of its lists again.
func (m *ChargingRuleReport) DecodeAVP(d *diameter.Decoder) {
	*m = ChargingRuleReport{ChargingRuleName: m.ChargingRuleName[:0], ChargingRuleBaseName: m.ChargingRuleBaseName[:0], Extra: m.Extra[:0]}
	outer := d.Enter()
	for d.Next() {
		switch d.AVP.Key {
		case KeyChargingRuleName:
			m.ChargingRuleName = append(m.ChargingRuleName, d.AVP.Data)
		case KeyChargingRuleBaseName:
			v, err := d.AVP.Text()
			d.Check(err)
			m.ChargingRuleBaseName = append(m.ChargingRuleBaseName, v)
		case KeyPCCRuleStatus:
			if d.Once(2) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				if !PCCRuleStatus(v).Valid() {
					d.BadValue(v)
				}
				m.PCCRuleStatus = diameter.Some(PCCRuleStatus(v))
			}
		case KeyRuleFailureCode:
			if d.Once(3) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.RuleFailureCode = diameter.Some(RuleFailureCode(v))
			}
		default:
			m.Extra = append(m.Extra, d.Extension())
		}
	}
	d.Leave(outer)
}

// AllocationRetentionPriority is the Allocation-Retention-Priority AVP.
type AllocationRetentionPriority struct {
	PriorityLevel           diameter.Optional[uint32]
	PreEmptionCapability    diameter.Optional[PreEmptionCapability]
	PreEmptionVulnerability diameter.Optional[PreEmptionVulnerability]
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// EncodeAVP appends the group with its header.
func (m *AllocationRetentionPriority) EncodeAVP(e *diameter.Encoder) {
	start := e.Begin(KeyAllocationRetentionPriority, 0)
	if m.PriorityLevel.Present {
		e.Uint32(KeyPriorityLevel, 0, m.PriorityLevel.Value)
	}
	if m.PreEmptionCapability.Present {
		e.Uint32(KeyPreEmptionCapability, 0, uint32(m.PreEmptionCapability.Value))
	}
	if m.PreEmptionVulnerability.Present {
		e.Uint32(KeyPreEmptionVulnerability, 0, uint32(m.PreEmptionVulnerability.Value))
	}
	e.AVPs(m.Extra)
	e.End(start)
}

// DecodeAVP replaces m with the group at which d stands, and uses the memory of its lists again.
func (m *AllocationRetentionPriority) DecodeAVP(d *diameter.Decoder) {
	*m = AllocationRetentionPriority{Extra: m.Extra[:0]}
	outer := d.Enter()
	for d.Next() {
		switch d.AVP.Key {
		case KeyPriorityLevel:
			if d.Once(0) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.PriorityLevel = diameter.Some(v)
			}
		case KeyPreEmptionCapability:
			if d.Once(1) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.PreEmptionCapability = diameter.Some(PreEmptionCapability(v))
			}
		case KeyPreEmptionVulnerability:
			if d.Once(2) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.PreEmptionVulnerability = diameter.Some(PreEmptionVulnerability(v))
			}
		default:
			m.Extra = append(m.Extra, d.Extension())
		}
	}
	d.Leave(outer)
}

// DefaultEPSBearerQoS is the Default-EPS-Bearer-QoS AVP.
type DefaultEPSBearerQoS struct {
	QoSClassIdentifier          diameter.Optional[uint32]
	AllocationRetentionPriority diameter.Optional[AllocationRetentionPriority]
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// EncodeAVP appends the group with its header.
func (m *DefaultEPSBearerQoS) EncodeAVP(e *diameter.Encoder) {
	start := e.Begin(KeyDefaultEPSBearerQoS, 0)
	if m.QoSClassIdentifier.Present {
		e.Uint32(KeyQoSClassIdentifier, diameter.FlagMandatory, m.QoSClassIdentifier.Value)
	}
	if m.AllocationRetentionPriority.Present {
		m.AllocationRetentionPriority.Value.EncodeAVP(e)
	}
	e.AVPs(m.Extra)
	e.End(start)
}

// DecodeAVP replaces m with the group at which d stands, and uses the memory of its lists again.
func (m *DefaultEPSBearerQoS) DecodeAVP(d *diameter.Decoder) {
	*m = DefaultEPSBearerQoS{Extra: m.Extra[:0]}
	outer := d.Enter()
	for d.Next() {
		switch d.AVP.Key {
		case KeyQoSClassIdentifier:
			if d.Once(0) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.QoSClassIdentifier = diameter.Some(v)
			}
		case KeyAllocationRetentionPriority:
			if d.Once(1) {
				m.AllocationRetentionPriority.Present = true
				m.AllocationRetentionPriority.Value.DecodeAVP(d)
			}
		default:
			m.Extra = append(m.Extra, d.Extension())
		}
	}
	d.Leave(outer)
}

// FlowInformation is the Flow-Information AVP.
type FlowInformation struct {
	FlowDescription diameter.Optional[string]
	FlowDirection   diameter.Optional[FlowDirection]
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// EncodeAVP appends the group with its header.
func (m *FlowInformation) EncodeAVP(e *diameter.Encoder) {
	start := e.Begin(KeyFlowInformation, 0)
	if m.FlowDescription.Present {
		e.Octets(KeyFlowDescription, diameter.FlagMandatory, m.FlowDescription.Value)
	}
	if m.FlowDirection.Present {
		e.Uint32(KeyFlowDirection, 0, uint32(m.FlowDirection.Value))
	}
	e.AVPs(m.Extra)
	e.End(start)
}

// DecodeAVP replaces m with the group at which d stands, and uses the memory of its lists again.
func (m *FlowInformation) DecodeAVP(d *diameter.Decoder) {
	*m = FlowInformation{Extra: m.Extra[:0]}
	outer := d.Enter()
	for d.Next() {
		switch d.AVP.Key {
		case KeyFlowDescription:
			if d.Once(0) {
				m.FlowDescription = diameter.Some(d.AVP.Data)
			}
		case KeyFlowDirection:
			if d.Once(1) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				if !FlowDirection(v).Valid() {
					d.BadValue(v)
				}
				m.FlowDirection = diameter.Some(FlowDirection(v))
			}
		default:
			m.Extra = append(m.Extra, d.Extension())
		}
	}
	d.Leave(outer)
}

// UsageMonitoringInformation is the Usage-Monitoring-Information AVP.
type UsageMonitoringInformation struct {
	MonitoringKey          diameter.Optional[string]
	GrantedServiceUnit     []GrantedServiceUnit
	UsedServiceUnit        []UsedServiceUnit
	UsageMonitoringLevel   diameter.Optional[UsageMonitoringLevel]
	UsageMonitoringReport  diameter.Optional[UsageMonitoringReport]
	UsageMonitoringSupport diameter.Optional[UsageMonitoringSupport]
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// EncodeAVP appends the group with its header.
func (m *UsageMonitoringInformation) EncodeAVP(e *diameter.Encoder) {
	start := e.Begin(KeyUsageMonitoringInformation, 0)
	if m.MonitoringKey.Present {
		e.Octets(KeyMonitoringKey, 0, m.MonitoringKey.Value)
	}
	for i := range m.GrantedServiceUnit {
		m.GrantedServiceUnit[i].EncodeAVP(e)
	}
	for i := range m.UsedServiceUnit {
		m.UsedServiceUnit[i].EncodeAVP(e)
	}
	if m.UsageMonitoringLevel.Present {
		e.Uint32(KeyUsageMonitoringLevel, 0, uint32(m.UsageMonitoringLevel.Value))
	}
	if m.UsageMonitoringReport.Present {
		e.Uint32(KeyUsageMonitoringReport, 0, uint32(m.UsageMonitoringReport.Value))
	}
	if m.UsageMonitoringSupport.Present {
		e.Uint32(KeyUsageMonitoringSupport, 0, uint32(m.UsageMonitoringSupport.Value))
	}
	e.AVPs(m.Extra)
	e.End(start)
}

// DecodeAVP replaces m with the group at which d stands, and uses the memory of its lists again.
func (m *UsageMonitoringInformation) DecodeAVP(d *diameter.Decoder) {
	*m = UsageMonitoringInformation{GrantedServiceUnit: m.GrantedServiceUnit[:0], UsedServiceUnit: m.UsedServiceUnit[:0], Extra: m.Extra[:0]}
	outer := d.Enter()
	for d.Next() {
		switch d.AVP.Key {
		case KeyMonitoringKey:
			if d.Once(0) {
				m.MonitoringKey = diameter.Some(d.AVP.Data)
			}
		case KeyGrantedServiceUnit:
			m.GrantedServiceUnit = slices.Grow(m.GrantedServiceUnit, 1)[:len(m.GrantedServiceUnit)+1]
			m.GrantedServiceUnit[len(m.GrantedServiceUnit)-1].DecodeAVP(d)
		case KeyUsedServiceUnit:
			m.UsedServiceUnit = slices.Grow(m.UsedServiceUnit, 1)[:len(m.UsedServiceUnit)+1]
			m.UsedServiceUnit[len(m.UsedServiceUnit)-1].DecodeAVP(d)
		case KeyUsageMonitoringLevel:
			if d.Once(3) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.UsageMonitoringLevel = diameter.Some(UsageMonitoringLevel(v))
			}
		case KeyUsageMonitoringReport:
			if d.Once(4) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.UsageMonitoringReport = diameter.Some(UsageMonitoringReport(v))
			}
		case KeyUsageMonitoringSupport:
			if d.Once(5) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.UsageMonitoringSupport = diameter.Some(UsageMonitoringSupport(v))
			}
		default:
			m.Extra = append(m.Extra, d.Extension())
		}
	}
	d.Leave(outer)
}

// RedirectInformation is the Redirect-Information AVP.
type RedirectInformation struct {
	RedirectSupport       diameter.Optional[RedirectSupport]
	RedirectAddressType   diameter.Optional[RedirectAddressType]
	RedirectServerAddress diameter.Optional[string]
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// EncodeAVP appends the group with its header.
func (m *RedirectInformation) EncodeAVP(e *diameter.Encoder) {
	start := e.Begin(KeyRedirectInformation, 0)
	if m.RedirectSupport.Present {
		e.Uint32(KeyRedirectSupport, 0, uint32(m.RedirectSupport.Value))
	}
	if m.RedirectAddressType.Present {
		e.Uint32(KeyRedirectAddressType, diameter.FlagMandatory, uint32(m.RedirectAddressType.Value))
	}
	if m.RedirectServerAddress.Present {
		e.Octets(KeyRedirectServerAddress, diameter.FlagMandatory, m.RedirectServerAddress.Value)
	}
	e.AVPs(m.Extra)
	e.End(start)
}

// DecodeAVP replaces m with the group at which d stands, and uses the memory of its lists again.
func (m *RedirectInformation) DecodeAVP(d *diameter.Decoder) {
	*m = RedirectInformation{Extra: m.Extra[:0]}
	outer := d.Enter()
	for d.Next() {
		switch d.AVP.Key {
		case KeyRedirectSupport:
			if d.Once(0) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				if !RedirectSupport(v).Valid() {
					d.BadValue(v)
				}
				m.RedirectSupport = diameter.Some(RedirectSupport(v))
			}
		case KeyRedirectAddressType:
			if d.Once(1) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				if !RedirectAddressType(v).Valid() {
					d.BadValue(v)
				}
				m.RedirectAddressType = diameter.Some(RedirectAddressType(v))
			}
		case KeyRedirectServerAddress:
			if d.Once(2) {
				v, err := d.AVP.Text()
				d.Check(err)
				m.RedirectServerAddress = diameter.Some(v)
			}
		default:
			m.Extra = append(m.Extra, d.Extension())
		}
	}
	d.Leave(outer)
}

// Trigger is the Trigger AVP.
type Trigger struct {
	TriggerType []TriggerType
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// EncodeAVP appends the group with its header.
func (m *Trigger) EncodeAVP(e *diameter.Encoder) {
	start := e.Begin(KeyTrigger, diameter.FlagMandatory)
	for i := range m.TriggerType {
		e.Uint32(KeyTriggerType, diameter.FlagMandatory, uint32(m.TriggerType[i]))
	}
	e.AVPs(m.Extra)
	e.End(start)
}

// DecodeAVP replaces m with the group at which d stands, and uses the memory of its lists again.
func (m *Trigger) DecodeAVP(d *diameter.Decoder) {
	*m = Trigger{TriggerType: m.TriggerType[:0], Extra: m.Extra[:0]}
	outer := d.Enter()
	for d.Next() {
		switch d.AVP.Key {
		case KeyTriggerType:
			v, err := d.AVP.Uint32()
			d.Check(err)
			m.TriggerType = append(m.TriggerType, TriggerType(v))
		default:
			m.Extra = append(m.Extra, d.Extension())
		}
	}
	d.Leave(outer)
}

// RemainingBalance is the Remaining-Balance AVP.
type RemainingBalance struct {
	UnitValue    UnitValue
	CurrencyCode uint32
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// EncodeAVP appends the group with its header.
func (m *RemainingBalance) EncodeAVP(e *diameter.Encoder) {
	start := e.Begin(KeyRemainingBalance, diameter.FlagMandatory)
	m.UnitValue.EncodeAVP(e)
	e.Uint32(KeyCurrencyCode, diameter.FlagMandatory, m.CurrencyCode)
	e.AVPs(m.Extra)
	e.End(start)
}

// DecodeAVP replaces m with the group at which d stands, and uses the memory of its lists again.
func (m *RemainingBalance) DecodeAVP(d *diameter.Decoder) {
	*m = RemainingBalance{Extra: m.Extra[:0]}
	outer := d.Enter()
	for d.Next() {
		switch d.AVP.Key {
		case KeyUnitValue:
			if d.Once(0) {
				m.UnitValue.DecodeAVP(d)
			}
		case KeyCurrencyCode:
			if d.Once(1) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.CurrencyCode = v
			}
		default:
			m.Extra = append(m.Extra, d.Extension())
		}
	}
	d.Require(0, KeyUnitValue)
	d.Require(1, KeyCurrencyCode)
	d.Leave(outer)
}

// DefaultQoSInformation is the Default-QoS-Information AVP.
type DefaultQoSInformation struct {
	QoSClassIdentifier      diameter.Optional[uint32]
	MaxRequestedBandwidthUL diameter.Optional[uint32]
	MaxRequestedBandwidthDL diameter.Optional[uint32]
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// EncodeAVP appends the group with its header.
func (m *DefaultQoSInformation) EncodeAVP(e *diameter.Encoder) {
	start := e.Begin(KeyDefaultQoSInformation, 0)
	if m.QoSClassIdentifier.Present {
		e.Uint32(KeyQoSClassIdentifier, diameter.FlagMandatory, m.QoSClassIdentifier.Value)
	}
	if m.MaxRequestedBandwidthUL.Present {
		e.Uint32(KeyMaxRequestedBandwidthUL, diameter.FlagMandatory, m.MaxRequestedBandwidthUL.Value)
	}
	if m.MaxRequestedBandwidthDL.Present {
		e.Uint32(KeyMaxRequestedBandwidthDL, diameter.FlagMandatory, m.MaxRequestedBandwidthDL.Value)
	}
	e.AVPs(m.Extra)
	e.End(start)
}

// DecodeAVP replaces m with the group at which d stands, and uses the memory of its lists again.
func (m *DefaultQoSInformation) DecodeAVP(d *diameter.Decoder) {
	*m = DefaultQoSInformation{Extra: m.Extra[:0]}
	outer := d.Enter()
	for d.Next() {
		switch d.AVP.Key {
		case KeyQoSClassIdentifier:
			if d.Once(0) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.QoSClassIdentifier = diameter.Some(v)
			}
		case KeyMaxRequestedBandwidthUL:
			if d.Once(1) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.MaxRequestedBandwidthUL = diameter.Some(v)
			}
		case KeyMaxRequestedBandwidthDL:
			if d.Once(2) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.MaxRequestedBandwidthDL = diameter.Some(v)
			}
		default:
			m.Extra = append(m.Extra, d.Extension())
		}
	}
	d.Leave(outer)
}

// GloballyUniqueAddress is the Globally-Unique-Address AVP.
type GloballyUniqueAddress struct {
	FramedIPAddress  diameter.Optional[netip.Addr]
	FramedIPv6Prefix diameter.Optional[netip.Prefix]
	AddressRealm     diameter.Optional[string]
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// EncodeAVP appends the group with its header.
func (m *GloballyUniqueAddress) EncodeAVP(e *diameter.Encoder) {
	start := e.Begin(KeyGloballyUniqueAddress, diameter.FlagMandatory)
	if m.FramedIPAddress.Present {
		e.BareAddress(KeyFramedIPAddress, diameter.FlagMandatory, m.FramedIPAddress.Value)
	}
	if m.FramedIPv6Prefix.Present {
		e.IPv6Prefix(KeyFramedIPv6Prefix, diameter.FlagMandatory, m.FramedIPv6Prefix.Value)
	}
	if m.AddressRealm.Present {
		e.Octets(KeyAddressRealm, diameter.FlagMandatory, m.AddressRealm.Value)
	}
	e.AVPs(m.Extra)
	e.End(start)
}

// DecodeAVP replaces m with the group at which d stands, and uses the memory of its lists again.
func (m *GloballyUniqueAddress) DecodeAVP(d *diameter.Decoder) {
	*m = GloballyUniqueAddress{Extra: m.Extra[:0]}
	outer := d.Enter()
	for d.Next() {
		switch d.AVP.Key {
		case KeyFramedIPAddress:
			if d.Once(0) {
				v, err := d.AVP.BareAddress()
				d.Check(err)
				m.FramedIPAddress = diameter.Some(v)
			}
		case KeyFramedIPv6Prefix:
			if d.Once(1) {
				v, err := d.AVP.IPv6Prefix()
				d.Check(err)
				m.FramedIPv6Prefix = diameter.Some(v)
			}
		case KeyAddressRealm:
			if d.Once(2) {
				m.AddressRealm = diameter.Some(d.AVP.Data)
			}
		default:
			m.Extra = append(m.Extra, d.Extension())
		}
	}
	d.Leave(outer)
}

// InitialGateSettingDescription is the Initial-Gate-Setting-Description AVP.
type InitialGateSettingDescription struct {
	NASFilterRule             []string
	MaximumAllowedBandwidthUL diameter.Optional[uint32]
	MaximumAllowedBandwidthDL diameter.Optional[uint32]
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// EncodeAVP appends the group with its header.
func (m *InitialGateSettingDescription) EncodeAVP(e *diameter.Encoder) {
	start := e.Begin(KeyInitialGateSettingDescription, 0)
	for i := range m.NASFilterRule {
		e.Octets(KeyNASFilterRule, diameter.FlagMandatory, m.NASFilterRule[i])
	}
	if m.MaximumAllowedBandwidthUL.Present {
		e.Uint32(KeyMaximumAllowedBandwidthUL, 0, m.MaximumAllowedBandwidthUL.Value)
	}
	if m.MaximumAllowedBandwidthDL.Present {
		e.Uint32(KeyMaximumAllowedBandwidthDL, 0, m.MaximumAllowedBandwidthDL.Value)
	}
	e.AVPs(m.Extra)
	e.End(start)
}

// DecodeAVP replaces m with the group at which d stands, and uses the memory of its lists again.
func (m *InitialGateSettingDescription) DecodeAVP(d *diameter.Decoder) {
	*m = InitialGateSettingDescription{NASFilterRule: m.NASFilterRule[:0], Extra: m.Extra[:0]}
	outer := d.Enter()
	for d.Next() {
		switch d.AVP.Key {
		case KeyNASFilterRule:
			m.NASFilterRule = append(m.NASFilterRule, d.AVP.Data)
		case KeyMaximumAllowedBandwidthUL:
			if d.Once(1) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.MaximumAllowedBandwidthUL = diameter.Some(v)
			}
		case KeyMaximumAllowedBandwidthDL:
			if d.Once(2) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.MaximumAllowedBandwidthDL = diameter.Some(v)
			}
		default:
			m.Extra = append(m.Extra, d.Extension())
		}
	}
	d.Leave(outer)
}

// QoSProfileDescription is the QoS-Profile-Description AVP.
type QoSProfileDescription struct {
	ApplicationClassID        []string
	MediaType                 []MediaType
	ReservationPriority       diameter.Optional[ReservationPriority]
	MaximumAllowedBandwidthUL diameter.Optional[uint32]
	MaximumAllowedBandwidthDL diameter.Optional[uint32]
	TransportClass            diameter.Optional[uint32]
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// EncodeAVP appends the group with its header.
func (m *QoSProfileDescription) EncodeAVP(e *diameter.Encoder) {
	start := e.Begin(KeyQoSProfileDescription, 0)
	for i := range m.ApplicationClassID {
		e.Octets(KeyApplicationClassID, 0, m.ApplicationClassID[i])
	}
	for i := range m.MediaType {
		e.Uint32(KeyMediaType, diameter.FlagMandatory, uint32(m.MediaType[i]))
	}
	if m.ReservationPriority.Present {
		e.Uint32(KeyReservationPriority, 0, uint32(m.ReservationPriority.Value))
	}
	if m.MaximumAllowedBandwidthUL.Present {
		e.Uint32(KeyMaximumAllowedBandwidthUL, 0, m.MaximumAllowedBandwidthUL.Value)
	}
	if m.MaximumAllowedBandwidthDL.Present {
		e.Uint32(KeyMaximumAllowedBandwidthDL, 0, m.MaximumAllowedBandwidthDL.Value)
	}
	if m.TransportClass.Present {
		e.Uint32(KeyTransportClass, 0, m.TransportClass.Value)
	}
	e.AVPs(m.Extra)
	e.End(start)
}

// DecodeAVP replaces m with the group at which d stands, and uses the memory of its lists again.
func (m *QoSProfileDescription) DecodeAVP(d *diameter.Decoder) {
	*m = QoSProfileDescription{ApplicationClassID: m.ApplicationClassID[:0], MediaType: m.MediaType[:0], Extra: m.Extra[:0]}
	outer := d.Enter()
	for d.Next() {
		switch d.AVP.Key {
		case KeyApplicationClassID:
			v, err := d.AVP.Text()
			d.Check(err)
			m.ApplicationClassID = append(m.ApplicationClassID, v)
		case KeyMediaType:
			v, err := d.AVP.Uint32()
			d.Check(err)
			if !MediaType(v).Valid() {
				d.BadValue(v)
			}
			m.MediaType = append(m.MediaType, MediaType(v))
		case KeyReservationPriority:
			if d.Once(2) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				if !ReservationPriority(v).Valid() {
					d.BadValue(v)
				}
				m.ReservationPriority = diameter.Some(ReservationPriority(v))
			}
		case KeyMaximumAllowedBandwidthUL:
			if d.Once(3) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.MaximumAllowedBandwidthUL = diameter.Some(v)
			}
		case KeyMaximumAllowedBandwidthDL:
			if d.Once(4) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.MaximumAllowedBandwidthDL = diameter.Some(v)
			}
		case KeyTransportClass:
			if d.Once(5) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.TransportClass = diameter.Some(v)
			}
		default:
			m.Extra = append(m.Extra, d.Extension())
		}
	}
	d.Leave(outer)
}

// AccessNetworkType is the Access-Network-Type AVP.
type AccessNetworkType struct {
	NASPortType            uint32
	AggregationNetworkType diameter.Optional[uint32]
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// EncodeAVP appends the group with its header.
func (m *AccessNetworkType) EncodeAVP(e *diameter.Encoder) {
	start := e.Begin(KeyAccessNetworkType, 0)
	e.Uint32(KeyNASPortType, diameter.FlagMandatory, m.NASPortType)
	if m.AggregationNetworkType.Present {
		e.Uint32(KeyAggregationNetworkType, 0, m.AggregationNetworkType.Value)
	}
	e.AVPs(m.Extra)
	e.End(start)
}

// DecodeAVP replaces m with the group at which d stands, and uses the memory of its lists again.
func (m *AccessNetworkType) DecodeAVP(d *diameter.Decoder) {
	*m = AccessNetworkType{Extra: m.Extra[:0]}
	outer := d.Enter()
	for d.Next() {
		switch d.AVP.Key {
		case KeyNASPortType:
			if d.Once(0) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.NASPortType = v
			}
		case KeyAggregationNetworkType:
			if d.Once(1) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.AggregationNetworkType = diameter.Some(v)
			}
		default:
			m.Extra = append(m.Extra, d.Extension())
		}
	}
	d.Require(0, KeyNASPortType)
	d.Leave(outer)
}

// BindingInformation is the Binding-Information AVP.
type BindingInformation struct {
	BindingInputList  diameter.Group
	BindingOutputList diameter.Optional[diameter.Group]
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// EncodeAVP appends the group with its header.
func (m *BindingInformation) EncodeAVP(e *diameter.Encoder) {
	start := e.Begin(KeyBindingInformation, 0)
	e.Octets(KeyBindingInputList, 0, string(m.BindingInputList))
	if m.BindingOutputList.Present {
		e.Octets(KeyBindingOutputList, 0, string(m.BindingOutputList.Value))
	}
	e.AVPs(m.Extra)
	e.End(start)
}

// DecodeAVP replaces m with the group at which d stands, and uses the memory of its lists again.
func (m *BindingInformation) DecodeAVP(d *diameter.Decoder) {
	*m = BindingInformation{Extra: m.Extra[:0]}
	outer := d.Enter()
	for d.Next() {
		switch d.AVP.Key {
		case KeyBindingInputList:
			if d.Once(0) {
				m.BindingInputList = diameter.Group(d.AVP.Data)
			}
		case KeyBindingOutputList:
			if d.Once(1) {
				m.BindingOutputList = diameter.Some(diameter.Group(d.AVP.Data))
			}
		default:
			m.Extra = append(m.Extra, d.Extension())
		}
	}
	d.Require(0, KeyBindingInputList)
	d.Leave(outer)
}

// V6TransportAddress is the V6-Transport-Address AVP.
type V6TransportAddress struct {
	FramedIPv6Prefix netip.Prefix
	PortNumber       uint32
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// EncodeAVP appends the group with its header.
func (m *V6TransportAddress) EncodeAVP(e *diameter.Encoder) {
	start := e.Begin(KeyV6TransportAddress, 0)
	e.IPv6Prefix(KeyFramedIPv6Prefix, diameter.FlagMandatory, m.FramedIPv6Prefix)
	e.Uint32(KeyPortNumber, 0, m.PortNumber)
	e.AVPs(m.Extra)
	e.End(start)
}

// DecodeAVP replaces m with the group at which d stands, and uses the memory of its lists again.
func (m *V6TransportAddress) DecodeAVP(d *diameter.Decoder) {
	*m = V6TransportAddress{Extra: m.Extra[:0]}
	outer := d.Enter()
	for d.Next() {
		switch d.AVP.Key {
		case KeyFramedIPv6Prefix:
			if d.Once(0) {
				v, err := d.AVP.IPv6Prefix()
				d.Check(err)
				m.FramedIPv6Prefix = v
			}
		case KeyPortNumber:
			if d.Once(1) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.PortNumber = v
			}
		default:
			m.Extra = append(m.Extra, d.Extension())
		}
	}
	d.Require(0, KeyFramedIPv6Prefix)
	d.Require(1, KeyPortNumber)
	d.Leave(outer)
}

// V4TransportAddress is the V4-Transport-Address AVP.
type V4TransportAddress struct {
	FramedIPAddress netip.Addr
	PortNumber      uint32
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// EncodeAVP appends the group with its header.
func (m *V4TransportAddress) EncodeAVP(e *diameter.Encoder) {
	start := e.Begin(KeyV4TransportAddress, 0)
	e.BareAddress(KeyFramedIPAddress, diameter.FlagMandatory, m.FramedIPAddress)
	e.Uint32(KeyPortNumber, 0, m.PortNumber)
	e.AVPs(m.Extra)
	e.End(start)
}

// DecodeAVP replaces m with the group at which d stands, and uses the memory of its lists again.
func (m *V4TransportAddress) DecodeAVP(d *diameter.Decoder) {
	*m = V4TransportAddress{Extra: m.Extra[:0]}
	outer := d.Enter()
	for d.Next() {
		switch d.AVP.Key {
		case KeyFramedIPAddress:
			if d.Once(0) {
				v, err := d.AVP.BareAddress()
				d.Check(err)
				m.FramedIPAddress = v
			}
		case KeyPortNumber:
			if d.Once(1) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.PortNumber = v
			}
		default:
			m.Extra = append(m.Extra, d.Extension())
		}
	}
	d.Require(0, KeyFramedIPAddress)
	d.Require(1, KeyPortNumber)
	d.Leave(outer)
}

// PolicyRuleInstall is the Policy-Rule-Install AVP.
type PolicyRuleInstall struct {
	PolicyRuleDefinition []PolicyRuleDefinition
	PolicyRuleName       []string
	PolicyRuleBaseName   []string
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// EncodeAVP appends the group with its header.
func (m *PolicyRuleInstall) EncodeAVP(e *diameter.Encoder) {
	start := e.Begin(KeyPolicyRuleInstall, diameter.FlagMandatory)
	for i := range m.PolicyRuleDefinition {
		m.PolicyRuleDefinition[i].EncodeAVP(e)
	}
	for i := range m.PolicyRuleName {
		e.Octets(KeyPolicyRuleName, diameter.FlagMandatory, m.PolicyRuleName[i])
	}
	for i := range m.PolicyRuleBaseName {
		e.Octets(KeyPolicyRuleBaseName, diameter.FlagMandatory, m.PolicyRuleBaseName[i])
	}
	e.AVPs(m.Extra)
	e.End(start)
}

// DecodeAVP replaces m with the group at which d stands, and uses the memory of its lists again.
func (m *PolicyRuleInstall) DecodeAVP(d *diameter.Decoder) {
	*m = PolicyRuleInstall{PolicyRuleDefinition: m.PolicyRuleDefinition[:0], PolicyRuleName: m.PolicyRuleName[:0], PolicyRuleBaseName: m.PolicyRuleBaseName[:0], Extra: m.Extra[:0]}
	outer := d.Enter()
	for d.Next() {
		switch d.AVP.Key {
		case KeyPolicyRuleDefinition:
			m.PolicyRuleDefinition = slices.Grow(m.PolicyRuleDefinition, 1)[:len(m.PolicyRuleDefinition)+1]
			m.PolicyRuleDefinition[len(m.PolicyRuleDefinition)-1].DecodeAVP(d)
		case KeyPolicyRuleName:
			m.PolicyRuleName = append(m.PolicyRuleName, d.AVP.Data)
		case KeyPolicyRuleBaseName:
			v, err := d.AVP.Text()
			d.Check(err)
			m.PolicyRuleBaseName = append(m.PolicyRuleBaseName, v)
		default:
			m.Extra = append(m.Extra, d.Extension())
		}
	}
	d.Leave(outer)
}

// PolicyRuleRemove is the Policy-Rule-Remove AVP.
type PolicyRuleRemove struct {
	PolicyRuleName     []string
	PolicyRuleBaseName []string
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// EncodeAVP appends the group with its header.
func (m *PolicyRuleRemove) EncodeAVP(e *diameter.Encoder) {
	start := e.Begin(KeyPolicyRuleRemove, diameter.FlagMandatory)
	for i := range m.PolicyRuleName {
		e.Octets(KeyPolicyRuleName, diameter.FlagMandatory, m.PolicyRuleName[i])
	}
	for i := range m.PolicyRuleBaseName {
		e.Octets(KeyPolicyRuleBaseName, diameter.FlagMandatory, m.PolicyRuleBaseName[i])
	}
	e.AVPs(m.Extra)
	e.End(start)
}

// DecodeAVP replaces m with the group at which d stands, and uses the memory of its lists again.
func (m *PolicyRuleRemove) DecodeAVP(d *diameter.Decoder) {
	*m = PolicyRuleRemove{PolicyRuleName: m.PolicyRuleName[:0], PolicyRuleBaseName: m.PolicyRuleBaseName[:0], Extra: m.Extra[:0]}
	outer := d.Enter()
	for d.Next() {
		switch d.AVP.Key {
		case KeyPolicyRuleName:
			m.PolicyRuleName = append(m.PolicyRuleName, d.AVP.Data)
		case KeyPolicyRuleBaseName:
			v, err := d.AVP.Text()
			d.Check(err)
			m.PolicyRuleBaseName = append(m.PolicyRuleBaseName, v)
		default:
			m.Extra = append(m.Extra, d.Extension())
		}
	}
	d.Leave(outer)
}

// PolicyRuleDefinition is the Policy-Rule-Definition AVP.
type PolicyRuleDefinition struct {
	PolicyRuleName  string
	LogicalAccessID diameter.Optional[string]
	FlowDescription []string
	FlowStatus      diameter.Optional[FlowStatus]
	QoSInformation  diameter.Optional[QoSInformation]
	Precedence      diameter.Optional[uint32]
	Flows           []Flows
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// EncodeAVP appends the group with its header.
func (m *PolicyRuleDefinition) EncodeAVP(e *diameter.Encoder) {
	start := e.Begin(KeyPolicyRuleDefinition, diameter.FlagMandatory)
	e.Octets(KeyPolicyRuleName, diameter.FlagMandatory, m.PolicyRuleName)
	if m.LogicalAccessID.Present {
		e.Octets(KeyLogicalAccessID, 0, m.LogicalAccessID.Value)
	}
	for i := range m.FlowDescription {
		e.Octets(KeyFlowDescription, diameter.FlagMandatory, m.FlowDescription[i])
	}
	if m.FlowStatus.Present {
		e.Uint32(KeyFlowStatus, diameter.FlagMandatory, uint32(m.FlowStatus.Value))
	}
	if m.QoSInformation.Present {
		m.QoSInformation.Value.EncodeAVP(e)
	}
	if m.Precedence.Present {
		e.Uint32(KeyPrecedence, diameter.FlagMandatory, m.Precedence.Value)
	}
	for i := range m.Flows {
		m.Flows[i].EncodeAVP(e)
	}
	e.AVPs(m.Extra)
	e.End(start)
}

// DecodeAVP replaces m with the group at which d stands, and uses the memory of its lists again.
func (m *PolicyRuleDefinition) DecodeAVP(d *diameter.Decoder) {
	*m = PolicyRuleDefinition{FlowDescription: m.FlowDescription[:0], Flows: m.Flows[:0], Extra: m.Extra[:0]}
	outer := d.Enter()
	for d.Next() {
		switch d.AVP.Key {
		case KeyPolicyRuleName:
			if d.Once(0) {
				m.PolicyRuleName = d.AVP.Data
			}
		case KeyLogicalAccessID:
			if d.Once(1) {
				m.LogicalAccessID = diameter.Some(d.AVP.Data)
			}
		case KeyFlowDescription:
			m.FlowDescription = append(m.FlowDescription, d.AVP.Data)
		case KeyFlowStatus:
			if d.Once(3) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				if !FlowStatus(v).Valid() {
					d.BadValue(v)
				}
				m.FlowStatus = diameter.Some(FlowStatus(v))
			}
		case KeyQoSInformation:
			if d.Once(4) {
				m.QoSInformation.Present = true
				m.QoSInformation.Value.DecodeAVP(d)
			}
		case KeyPrecedence:
			if d.Once(5) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.Precedence = diameter.Some(v)
			}
		case KeyFlows:
			m.Flows = slices.Grow(m.Flows, 1)[:len(m.Flows)+1]
			m.Flows[len(m.Flows)-1].DecodeAVP(d)
		default:
			m.Extra = append(m.Extra, d.Extension())
		}
	}
	d.Require(0, KeyPolicyRuleName)
	d.Leave(outer)
}

// PolicyRuleReport is the Policy-Rule-Report AVP.
type PolicyRuleReport struct {
	PolicyRuleName     []string
	PolicyRuleBaseName []string
	PolicyRuleStatus   diameter.Optional[PolicyRuleStatus]
	RuleFailureCode    diameter.Optional[RuleFailureCode]
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// EncodeAVP appends the group with its header.
func (m *PolicyRuleReport) EncodeAVP(e *diameter.Encoder) {
	start := e.Begin(KeyPolicyRuleReport, diameter.FlagMandatory)
	for i := range m.PolicyRuleName {
		e.Octets(KeyPolicyRuleName, diameter.FlagMandatory, m.PolicyRuleName[i])
	}
	for i := range m.PolicyRuleBaseName {
		e.Octets(KeyPolicyRuleBaseName, diameter.FlagMandatory, m.PolicyRuleBaseName[i])
	}
	if m.PolicyRuleStatus.Present {
		e.Uint32(KeyPolicyRuleStatus, diameter.FlagMandatory, uint32(m.PolicyRuleStatus.Value))
	}
	if m.RuleFailureCode.Present {
		e.Uint32(KeyRuleFailureCode, diameter.FlagMandatory, uint32(m.RuleFailureCode.Value))
	}
	e.AVPs(m.Extra)
	e.End(start)
}

// DecodeAVP replaces m with the group at which d stands, and uses the memory of its lists again.
func (m *PolicyRuleReport) DecodeAVP(d *diameter.Decoder) {
	*m = PolicyRuleReport{PolicyRuleName: m.PolicyRuleName[:0], PolicyRuleBaseName: m.PolicyRuleBaseName[:0], Extra: m.Extra[:0]}
	outer := d.Enter()
	for d.Next() {
		switch d.AVP.Key {
		case KeyPolicyRuleName:
			m.PolicyRuleName = append(m.PolicyRuleName, d.AVP.Data)
		case KeyPolicyRuleBaseName:
			v, err := d.AVP.Text()
			d.Check(err)
			m.PolicyRuleBaseName = append(m.PolicyRuleBaseName, v)
		case KeyPolicyRuleStatus:
			if d.Once(2) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				if !PolicyRuleStatus(v).Valid() {
					d.BadValue(v)
				}
				m.PolicyRuleStatus = diameter.Some(PolicyRuleStatus(v))
			}
		case KeyRuleFailureCode:
			if d.Once(3) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				m.RuleFailureCode = diameter.Some(RuleFailureCode(v))
			}
		default:
			m.Extra = append(m.Extra, d.Extension())
		}
	}
	d.Leave(outer)
}

// TrafficFlow is the Traffic-Flow AVP.
type TrafficFlow struct {
	FlowDescription  []string
	FlowStatus       diameter.Optional[FlowStatus]
	QoSInformation   diameter.Optional[QoSInformation]
	UserName         diameter.Optional[string]
	LogicalAccessID  diameter.Optional[string]
	FramedIPAddress  diameter.Optional[netip.Addr]
	FramedIPv6Prefix diameter.Optional[netip.Prefix]
	AddressRealm     diameter.Optional[string]
	// Extra holds the AVPs that the grammar does not name.
	Extra []diameter.AVP
}

// EncodeAVP appends the group with its header.
func (m *TrafficFlow) EncodeAVP(e *diameter.Encoder) {
	start := e.Begin(KeyTrafficFlow, diameter.FlagMandatory)
	for i := range m.FlowDescription {
		e.Octets(KeyFlowDescription, diameter.FlagMandatory, m.FlowDescription[i])
	}
	if m.FlowStatus.Present {
		e.Uint32(KeyFlowStatus, diameter.FlagMandatory, uint32(m.FlowStatus.Value))
	}
	if m.QoSInformation.Present {
		m.QoSInformation.Value.EncodeAVP(e)
	}
	if m.UserName.Present {
		e.Octets(KeyUserName, diameter.FlagMandatory, m.UserName.Value)
	}
	if m.LogicalAccessID.Present {
		e.Octets(KeyLogicalAccessID, 0, m.LogicalAccessID.Value)
	}
	if m.FramedIPAddress.Present {
		e.BareAddress(KeyFramedIPAddress, diameter.FlagMandatory, m.FramedIPAddress.Value)
	}
	if m.FramedIPv6Prefix.Present {
		e.IPv6Prefix(KeyFramedIPv6Prefix, diameter.FlagMandatory, m.FramedIPv6Prefix.Value)
	}
	if m.AddressRealm.Present {
		e.Octets(KeyAddressRealm, diameter.FlagMandatory, m.AddressRealm.Value)
	}
	e.AVPs(m.Extra)
	e.End(start)
}

// DecodeAVP replaces m with the group at which d stands, and uses the memory of its lists again.
func (m *TrafficFlow) DecodeAVP(d *diameter.Decoder) {
	*m = TrafficFlow{FlowDescription: m.FlowDescription[:0], Extra: m.Extra[:0]}
	outer := d.Enter()
	for d.Next() {
		switch d.AVP.Key {
		case KeyFlowDescription:
			m.FlowDescription = append(m.FlowDescription, d.AVP.Data)
		case KeyFlowStatus:
			if d.Once(1) {
				v, err := d.AVP.Uint32()
				d.Check(err)
				if !FlowStatus(v).Valid() {
					d.BadValue(v)
				}
				m.FlowStatus = diameter.Some(FlowStatus(v))
			}
		case KeyQoSInformation:
			if d.Once(2) {
				m.QoSInformation.Present = true
				m.QoSInformation.Value.DecodeAVP(d)
			}
		case KeyUserName:
			if d.Once(3) {
				v, err := d.AVP.Text()
				d.Check(err)
				m.UserName = diameter.Some(v)
			}
		case KeyLogicalAccessID:
			if d.Once(4) {
				m.LogicalAccessID = diameter.Some(d.AVP.Data)
			}
		case KeyFramedIPAddress:
			if d.Once(5) {
				v, err := d.AVP.BareAddress()
				d.Check(err)
				m.FramedIPAddress = diameter.Some(v)
			}
		case KeyFramedIPv6Prefix:
			if d.Once(6) {
				v, err := d.AVP.IPv6Prefix()
				d.Check(err)
				m.FramedIPv6Prefix = diameter.Some(v)
			}
		case KeyAddressRealm:
			if d.Once(7) {
				m.AddressRealm = diameter.Some(d.AVP.Data)
			}
		default:
			m.Extra = append(m.Extra, d.Extension())
		}
	}
	d.Leave(outer)
}
