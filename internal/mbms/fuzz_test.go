package mbms_test

import (
	"errors"
	"net/netip"
	"testing"
	"time"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/internal/mbms"
)

func encoded(i *mbms.Information) diameter.Group {
	var e diameter.Encoder
	i.Encode(&e)
	whole, _, _ := diameter.Group(e.Bytes()).Cut() // it has just been encoded
	return diameter.Group(whole.Data)
}

// Service-Information is refused with a result, or is within the limits and is written stably.
func FuzzServiceInformation(f *testing.F) {
	var i mbms.Information
	i.Session, i.Provider, i.APN, i.Characteristics, i.QoS = "s;1", "cp1", "mbms.example", "0a00", "\x01\x02\x03\x04"
	i.TMGI, i.Areas, i.SessionIdentity, i.Recipients = "\x00\x00\x01\x00\xf1\x10", "\x01\x00\x01\x00\x02", "\x07", []string{"15550100123"}
	i.Address, i.GGSNs = netip.MustParseAddr("239.1.2.3"), []netip.Addr{netip.MustParseAddr("2001:db8::1")}
	i.SDP, i.Volumes = mbms.Describe("v=0\nm=video 4000 RTP/AVP 33\nb=AS:300"), []mbms.Volume{{Octets: 1000, At: time.Unix(1772366400, 0)}}
	f.Add([]byte(encoded(&i)))
	i.Provider, i.IMSI, i.MSISDN, i.Party = "", "001010123456789", "15550100123", diameter.Some(avp.MBMSChargedPartySubscriber)
	f.Add([]byte(encoded(&i)))
	f.Fuzz(func(t *testing.T, members []byte) {
		read, err := mbms.Parse(diameter.Group(members), nil)
		if _, answerable := errors.AsType[*diameter.Error](err); answerable {
			return
		}
		if err != nil || len(read.GGSNs) > mbms.MaxNodes || len(read.Areas) > 1+2*mbms.MaxAreas || len(read.SDP) > mbms.MaxSDP || len(read.Provider) > mbms.MaxProvider {
			t.Fatalf("%+v: %v", read, err)
		}
		if again, err := mbms.Parse(encoded(read), nil); err != nil || encoded(again) != encoded(read) {
			t.Fatalf("%+v reads back as\n%+v: %v", read, again, err)
		}
	})
}
