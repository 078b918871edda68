package edge

import (
	"slices"

	"github.com/cespare/xxhash/v2"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
)

// A RequestID is the same for every copy of a request. It is stored.
type RequestID uint64

// Identify digests the End-to-End id and Origin-Host (RFC 6733 §3) with the
// AVPs that carry the request's meaning. So a client that starts its ids anew
// after a restart does not have a different request taken for a copy.
func Identify(r diameter.Message, meaning ...diameter.Key) RequestID {
	var digest xxhash.Digest
	digest.ResetWithSeed(uint64(r.Command)<<32 | uint64(r.EndToEnd))
	for a := range r.Body.All() {
		if a.Key == avp.KeyOriginHost || slices.Contains(meaning, a.Key) {
			_, _ = digest.WriteString(a.Data) // it never fails
		}
	}
	return RequestID(digest.Sum64())
}
