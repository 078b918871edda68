package edge

import (
	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
)

// SharedFeatures answers Supported-Features with those of list 1 that both ends
// have, always with Vendor-Id.
func SharedFeatures(offered []avp.SupportedFeatures, ours uint32) []avp.SupportedFeatures {
	const first = 1
	for _, list := range offered {
		if list.FeatureListID == first {
			return []avp.SupportedFeatures{{VendorID: diameter.Some(uint32(avp.Vendor3GPP)), FeatureListID: first, FeatureList: list.FeatureList & ours}}
		}
	}
	return nil
}
