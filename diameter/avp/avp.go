// Package avp has the keys, enumerations, groups and result codes of every
// application in this module, generated from the grammar files of package dict.
package avp

import "github.com/tollgate/tollgate/diameter"

// The vendors whose AVPs are defined here.
const (
	Vendor3GPP    diameter.VendorID = 10415
	VendorETSI    diameter.VendorID = 13019
	VendorJuniper diameter.VendorID = 2636
)

// ResultOf returns the Result-Code or Experimental-Result of an answer, or
// zero if it has neither. It works on any answer, with the E bit or without.
func ResultOf(answer diameter.Message) diameter.Result {
	for a := range answer.Body.All() {
		switch a.Key {
		case KeyResultCode:
			code, _ := a.Uint32()
			return diameter.Result(code)
		case KeyExperimentalResult:
			group := diameter.Group(a.Data)
			return diameter.NewResult(diameter.VendorID(Uint32(group, KeyVendorID)), Uint32(group, KeyExperimentalResultCode))
		}
	}
	return 0
}

// Text returns the data of the first AVP with the key, or "".
func Text(g diameter.Group, key diameter.Key) string {
	a, _ := g.Find(key)
	return a.Data
}

// Uint32 returns the value of the first AVP with the key, or zero.
func Uint32(g diameter.Group, key diameter.Key) uint32 {
	a, ok := g.Find(key)
	if !ok {
		return 0
	}
	v, _ := a.Uint32()
	return v
}
