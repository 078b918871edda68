package gq

import (
	"math"
	"net/netip"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/dict"
)

// BindingList makes a Binding-Input-List or a Binding-Output-List: for each media
// component, the access side's address and then the core side's (TS 183 048
// §5.2.1.2). The zero value becomes the wildcard, 0.0.0.0 with port 0.
func BindingList(addresses ...netip.AddrPort) diameter.Group {
	var e diameter.Encoder
	for _, a := range addresses {
		switch ip := a.Addr(); {
		case !ip.IsValid():
			(&avp.V4TransportAddress{FramedIPAddress: netip.IPv4Unspecified()}).EncodeAVP(&e)
		case ip.Is4():
			(&avp.V4TransportAddress{FramedIPAddress: ip, PortNumber: uint32(a.Port())}).EncodeAVP(&e)
		default:
			(&avp.V6TransportAddress{FramedIPv6Prefix: netip.PrefixFrom(ip, ip.BitLen()), PortNumber: uint32(a.Port())}).EncodeAVP(&e)
		}
	}
	return diameter.Group(e.Bytes())
}

// Bindings reads such a list, in order. Its error is a [*diameter.Error].
func Bindings(list diameter.Group) (addresses []netip.AddrPort, err error) {
	d := diameter.NewDecoder(list, dict.Standard())
	for d.Next() {
		var ip netip.Addr
		var port uint32
		switch d.AVP.Key {
		case avp.KeyV4TransportAddress:
			var a avp.V4TransportAddress
			a.DecodeAVP(&d)
			ip, port = a.FramedIPAddress, a.PortNumber
		case avp.KeyV6TransportAddress:
			var a avp.V6TransportAddress
			a.DecodeAVP(&d)
			ip, port = a.FramedIPv6Prefix.Addr(), a.PortNumber
		default:
			d.Extension()
			continue
		}
		if port > math.MaxUint16 {
			return nil, diameter.Errorf(avp.ResultInvalidAVPValue, "Port-Number %d is above 65535", port).
				Blame(diameter.AVP{Key: avp.KeyBindingInputList, Data: string(list)})
		}
		addresses = append(addresses, netip.AddrPortFrom(ip.Unmap(), uint16(port)))
	}
	if fault := d.Err(); fault != nil {
		return nil, fault
	}
	return addresses, nil
}
