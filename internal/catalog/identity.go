package catalog

import (
	"cmp"
	"fmt"
	"strings"
	"unicode"

	"github.com/tollgate/tollgate/diameter/avp"
)

// maxDigits is the length of an IMSI (E.212) and of a phone number (E.164).
const maxDigits = 15

// An identity is a subscriber's key, such as imsi, and its value.
type identity struct{ key, value string }

// The places in [Subscriber.identities].
const (
	byIMSI = iota
	byMSISDN
	byURI
	byNAI
	identityKinds
)

func (s *Subscriber) identities() [identityKinds]identity {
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
	if isDigits(text) {
		return text[:min(len(text), 2*maxDigits)]
	}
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

// PhoneNumber returns the digits of a number as people write it. Any other text stays
// as it is, and so does one with "(0)", which is dialled only at home.
func PhoneNumber(text string) string {
	digits := strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Z, r) || strings.ContainsRune("().-", r) || r >= '\u2010' && r <= '\u2015' {
			return -1
		}
		return r
	}, strings.TrimPrefix(text, "+"))
	if digits == "" || !isDigits(digits) || strings.Contains(text, "(0)") {
		return text
	}
	return digits
}

func isDigits(s string) bool {
	return !strings.ContainsFunc(s, func(r rune) bool { return r < '0' || r > '9' })
}

func (c *Catalog) known(kind int, value string) *Subscriber {
	if place, found := c.identities[kind].Find(value, c.hasIdentity(kind, value)); found {
		return c.subscribers.at(place)
	}
	return nil
}

// SubscriberBy finds the subscriber of a Subscription-Id, or nil. A private
// one is read as a User-Name: the subscriber's name, or else its NAI or URI.
func (c *Catalog) SubscriberBy(kind avp.SubscriptionIDType, value string) *Subscriber {
	if value == "" {
		return nil
	} else if c.whole != nil {
		return c.own(c.whole.SubscriberBy(kind, value))
	}
	switch kind {
	case avp.SubscriptionIDTypeIMSI:
		return c.known(byIMSI, value)
	case avp.SubscriptionIDTypeE164:
		return c.known(byMSISDN, Number(value))
	case avp.SubscriptionIDTypeSIPURI:
		found := c.known(byURI, plainURI(value))
		if lower := strings.ToLower(bareURI(value)); found == nil && (strings.HasPrefix(lower, "tel:") || strings.Contains(lower, ";user=phone")) {
			return c.SubscriberBy(avp.SubscriptionIDTypeE164, value)
		}
		return found
	case avp.SubscriptionIDTypeNAI:
		return cmp.Or(c.known(byNAI, plainNAI(value)), c.Subscriber(value))
	case avp.SubscriptionIDTypePrivate:
		if named := c.Subscriber(value); named != nil {
			return named
		}
		return cmp.Or(c.known(byNAI, plainNAI(value)), c.SubscriberBy(avp.SubscriptionIDTypeSIPURI, value))
	default:
		return nil
	}
}

func (s *Subscriber) has(id avp.SubscriptionID) bool {
	return id.SubscriptionIDType == avp.SubscriptionIDTypeIMSI && id.SubscriptionIDData == s.IMSI ||
		id.SubscriptionIDType == avp.SubscriptionIDTypeE164 && id.SubscriptionIDData == s.MSISDN
}

// Claimed finds the subscriber by a User-Name and any Subscription-Ids, in any
// order. Those that are nobody's are passed over; it is an error if two are
// different subscribers'.
func (c *Catalog) Claimed(userName string, ids []avp.SubscriptionID) (*Subscriber, error) {
	found := c.Whole().SubscriberBy(avp.SubscriptionIDTypePrivate, userName)
	for _, id := range ids {
		if found != nil && found.has(id) { // which spares a search
			continue
		}
		owner := c.Whole().SubscriberBy(id.SubscriptionIDType, id.SubscriptionIDData)
		if found = cmp.Or(found, owner); owner != nil && !owner.Is(found) {
			return nil, fmt.Errorf("the request's identities belong to two subscribers, %s and %s", found.Name, owner.Name)
		}
	}
	return c.own(found), nil
}
