package bgf

import (
	"net/netip"
	"slices"
	"strings"

	"github.com/tollgate/tollgate/h248"
	"github.com/tollgate/tollgate/internal/ia"
)

// properties are a stream's LocalControl.
type properties struct {
	filterAddress, filterPort, withRTCP, forceAddress, forcePort, police bool

	sourceMask                        netip.Prefix
	forcedAddress                     netip.Addr
	sourcePort, forcedPort            uint16
	peak, sustained, burst, variation *uint32
	dscp                              uint8
}

// readProperties refuses any property that it would not act on.
func (g *Gateway) readProperties(items []h248.Item, iface string) (p properties, fault *h248.Error) {
	flags := map[string]*bool{
		ia.FilterAddress: &p.filterAddress, ia.FilterPort: &p.filterPort, ia.WithRTCP: &p.withRTCP,
		ia.ForceAddress: &p.forceAddress, ia.ForcePort: &p.forcePort, ia.Police: &p.police,
	}
	numbers := map[string]**uint32{ia.PeakRate: &p.peak, ia.SustainedRate: &p.sustained, ia.BurstSize: &p.burst, ia.DelayVariation: &p.variation}
	ports := map[string]*uint16{ia.SourcePort: &p.sourcePort, ia.ForcedPort: &p.forcedPort}
	for _, item := range items {
		var ok bool
		var n uint64
		switch name, value := item.Name, item.Value; {
		case flags[name] != nil:
			*flags[name], ok = value.Bool()
		case numbers[name] != nil:
			n, ok = value.Uint(32)
			*numbers[name] = new(uint32(n))
		case ports[name] != nil:
			n, ok = value.Uint(16)
			*ports[name], ok = uint16(n), ok && n != 0
		case name == ia.SourceMask:
			p.sourceMask, ok = readPrefix(value)
		case name == ia.ForcedAddress:
			prefix, _ := readPrefix(value)
			p.forcedAddress, ok = prefix.Addr(), prefix.IsSingleIP()
		case name == ia.DSCP:
			p.dscp, ok = g.DSCP.Read(value)
		case name == ia.Realm:
			ok = strings.EqualFold(value.Text(), iface)
		case name == ia.ControllerData: // it is only kept, for audits
			const longest = 2 * 128
			ok = len(value.Text()) <= longest
		default:
			return p, unsupported(name, h248.UnsupportedProperty)
		}
		if !ok || item.Relation != 0 || item.Items != nil {
			return p, h248.Errorf(h248.UnsupportedValue, "%s cannot be %s", item.Name, item.Value)
		}
	}
	if p.forceAddress && !p.forcedAddress.IsValid() || p.forcePort && p.forcedPort == 0 {
		return p, h248.Errorf(h248.MissingInformation, "%s needs %s, and %s needs %s", ia.ForceAddress, ia.ForcedAddress, ia.ForcePort, ia.ForcedPort)
	}
	return p, nil
}

// unsupported blames the package if that is unknown, and otherwise its item.
func unsupported(name string, code h248.Code) *h248.Error {
	prefix, _, _ := strings.Cut(name, "/")
	if !slices.ContainsFunc(packages, func(known string) bool { return strings.HasPrefix(known, prefix+"-") }) {
		code = h248.UnsupportedPackage
	}
	return h248.Errorf(code, "%s is not supported", name)
}

// readPrefix takes an address bare, quoted or in brackets, with or without a length.
func readPrefix(v h248.Value) (netip.Prefix, bool) {
	text := strings.NewReplacer("[", "", "]", "").Replace(v.Text())
	if address, err := netip.ParseAddr(text); err == nil {
		return netip.PrefixFrom(address, address.BitLen()), address.Zone() == ""
	}
	prefix, err := netip.ParsePrefix(text)
	return prefix.Masked(), err == nil
}
