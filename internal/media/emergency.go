package media

import "strings"

// IsEmergency reports whether a Service-URN is sos or one below it (RFC 5031).
// It should come without "urn:service:", but not every P-CSCF strips that.
func IsEmergency(urn string) bool {
	service, _, _ := strings.Cut(strings.TrimPrefix(strings.ToLower(urn), "urn:service:"), ".")
	return service == "sos"
}
