package catalog

import (
	"cmp"
	"strings"

	"github.com/tollgate/tollgate/diameter/avp"
)

// maxDigits is the length of an IMSI (E.212) and of a phone number (E.164).
const maxDigits = 15

// An identity is a subscriber's key, such as imsi, and its value.
type identity struct{ key, value string }

func (s *Subscriber) identities() [4]identity {
	return [...]identity{{"imsi", s.IMSI}, {"msisdn", s.MSISDN}, {"uri", plainURI(s.URI)}, {"nai", plainNAI(s.NAI)}}
}

// bareURI drops a display name and angle brackets.
func bareURI(uri string) string {
	if _, inside, ok := strings.Cut(uri, "<"); ok {
		uri, _, _ = strings.Cut(inside, ">")
	}
	return uri
}

// plainURI drops parameters too. Only the user part's case matters (RFC 3261 §19.1.4).
func plainURI(uri string) string {
	scheme, rest, ok := strings.Cut(bareURI(uri), ":")
	if !ok {
		return uri
	}
	host := strings.LastIndexByte(rest, '@') + 1
	if end := strings.IndexAny(rest[host:], ";?"); end >= 0 {
		rest = rest[:host+end]
	}
	return strings.ToLower(scheme) + ":" + plainNAI(rest)
}

func plainNAI(nai string) string {
	if at := strings.LastIndexByte(nai, '@'); at >= 0 && strings.ToLower(nai[at:]) != nai[at:] {
		return nai[:at] + strings.ToLower(nai[at:])
	}
	return nai
}

var numberMarks = strings.NewReplacer("-", "", ".", "", "(", "", ")", "", " ", "")

// Number returns the digits of a phone number, whether it is bare or in a tel
// or SIP URI, or "" if the text is not one.
func Number(text string) string {
	text = bareURI(text)
	if _, rest, ok := strings.Cut(text, ":"); ok {
		text = rest
	}
	if end := strings.IndexAny(text, "@;"); end >= 0 {
		text = text[:end]
	}
	text = strings.TrimPrefix(strings.TrimPrefix(strings.TrimPrefix(text, "+"), "%2B"), "%2b")
	if !isDigits(text) {
		text = numberMarks.Replace(text)
	}
	if !isDigits(text) {
		return ""
	}
	return text[:min(len(text), 2*maxDigits)]
}

func isDigits(s string) bool {
	return !strings.ContainsFunc(s, func(r rune) bool { return r < '0' || r > '9' })
}

// SubscriberBy finds the subscriber of a Subscription-Id, or nil. A private
// one is read as a User-Name: the subscriber's name, or else its NAI or URI.
func (c *Catalog) SubscriberBy(kind avp.SubscriptionIDType, value string) *Subscriber {
	switch kind {
	case avp.SubscriptionIDTypeIMSI:
		return c.identities[identity{"imsi", value}]
	case avp.SubscriptionIDTypeE164:
		return c.identities[identity{"msisdn", Number(value)}]
	case avp.SubscriptionIDTypeSIPURI:
		found := c.identities[identity{"uri", plainURI(value)}]
		if lower := strings.ToLower(bareURI(value)); found == nil && (strings.HasPrefix(lower, "tel:") || strings.Contains(lower, ";user=phone")) {
			return c.SubscriberBy(avp.SubscriptionIDTypeE164, value)
		}
		return found
	case avp.SubscriptionIDTypeNAI:
		return cmp.Or(c.identities[identity{"nai", plainNAI(value)}], c.Subscriber(value))
	case avp.SubscriptionIDTypePrivate:
		return cmp.Or(c.Subscriber(value), c.identities[identity{"nai", plainNAI(value)}], c.SubscriberBy(avp.SubscriptionIDTypeSIPURI, value))
	default:
		return nil
	}
}

// index builds what finds entries by other things than their keys. It tells
// clash of each identity that two subscribers claim.
func (c *Catalog) index(clash func(a, b *Subscriber, id identity)) {
	c.identities, c.tariffs = map[identity]*Subscriber{}, tariffIndex{}
	for name := range c.keys(Subscribers) {
		s := c.Subscriber(name)
		for _, id := range s.identities() {
			if other := c.identities[id]; other != nil {
				clash(s, other, id)
			} else if id.value != "" {
				c.identities[id] = s
			}
		}
		for prefix := range s.Addresses {
			if other := c.addresses.add(s, prefix); other != nil && other != s {
				clash(s, other, identity{"ip", Address{prefix}.String()})
			}
		}
	}
	for key := range c.keys(Tariffs) {
		c.tariffs.add(key, find[*Tariff](c, Tariffs, key))
	}
	c.indexAccounts()
}
