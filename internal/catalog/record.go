package catalog

import (
	"cmp"
	"encoding/json"
	"errors"
	"net/netip"
	"strings"
	"time"

	"github.com/tollgate/tollgate/internal/admission"
	"github.com/tollgate/tollgate/internal/ledger"
	"github.com/tollgate/tollgate/internal/record"
)

// Entries are stored as JSON. Subscribers are too many for that, and have a record of their own, though they are read as JSON too.

// encode returns the same for entries that mean the same.
func encode(e Entry) (string, error) {
	if s, ok := e.(*Subscriber); ok {
		return string(s.pack()), nil
	}
	value, err := json.Marshal(e)
	return string(value), err
}

// parseKey is the inverse of [ref.storeKey].
func parseKey(key string) (ref, error) {
	plural, name, _ := strings.Cut(key, "/")
	kind, ok := KindNamed(plural)
	if !ok {
		return ref{}, errors.New("this kind of entry is not known")
	}
	return ref{kind, name}, nil
}

func isJSON(value string) bool { return strings.HasPrefix(value, "{") }

func decode(kind Kind, value string) (Entry, error) {
	if kind == Subscribers && !isJSON(value) {
		var room unpacked
		return &room.Subscriber, room.read(packed(value))
	}
	entry := kind.Blank()
	return entry, json.Unmarshal([]byte(value), entry)
}

// A packed subscriber is its stored record, which starts with its name.
type packed string

const fieldName = 1

func (p packed) name() string {
	first, _, _ := record.Cut(string(p)) // it has been read before
	return first.Text
}

func (s *Subscriber) pack() packed {
	var w record.Writer
	w.Grow(128)
	w.AlwaysText(fieldName, s.Name)
	w.Text(2, s.Plan)
	w.Text(3, s.Link)
	if s.Line != nil {
		w.Always(4, uint64(s.Line.Up))
		w.Always(5, uint64(s.Line.Down))
	}
	w.Prefix(6, s.IP.Prefix)
	for _, extra := range s.ExtraIPs {
		w.Prefix(7, extra.Prefix)
	}
	w.Text(8, s.AddressRealm)
	w.Text(9, s.Port)
	w.Text(10, s.CircuitID)
	w.Text(11, s.Router)
	w.Bool(12, s.Suspended)
	w.Text(13, s.IMSI)
	w.Text(14, s.MSISDN)
	w.Text(15, s.URI)
	w.Text(16, s.NAI)
	for _, name := range s.Packages {
		w.AlwaysText(17, name)
	}
	w.Text(18, s.Account)
	if s.OpeningBalance != nil {
		w.AlwaysInt(19, int64(*s.OpeningBalance))
	}
	w.Int(20, int64(s.CreditLimit))
	for i := range s.Bundles {
		start := w.Begin(21)
		packAllowance(&w, &s.Bundles[i])
		w.End(start)
	}
	return packed(w.Bytes())
}

// An unpacked subscriber has room for what it points to, so that it is one allocation. Its texts are parts of its record.
type unpacked struct {
	Subscriber
	line    admission.Bandwidth
	balance ledger.Amount
}

func (u *unpacked) read(p packed) error {
	*u = unpacked{}
	for rest := string(p); rest != ""; {
		f, after, err := record.Cut(rest)
		if err := cmp.Or(err, u.readField(f)); err != nil {
			return err
		}
		rest = after
	}
	return nil
}

func (u *unpacked) readField(f record.Part) (err error) {
	switch f.Number {
	case fieldName:
		u.Name = f.Text
	case 2:
		u.Plan = f.Text
	case 3:
		u.Link = f.Text
	case 4:
		u.Line, u.line.Up = &u.line, admission.Rate(f.Uint)
	case 5:
		u.line.Down = admission.Rate(f.Uint)
	case 6:
		u.IP, err = unpackAddress(f.Text)
	case 7:
		var extra Address
		extra, err = unpackAddress(f.Text)
		u.ExtraIPs = append(u.ExtraIPs, extra)
	case 8:
		u.AddressRealm = f.Text
	case 9:
		u.Port = f.Text
	case 10:
		u.CircuitID = f.Text
	case 11:
		u.Router = f.Text
	case 12:
		u.Suspended = true
	case 13:
		u.IMSI = f.Text
	case 14:
		u.MSISDN = f.Text
	case 15:
		u.URI = f.Text
	case 16:
		u.NAI = f.Text
	case 17:
		u.Packages = append(u.Packages, f.Text)
	case 18:
		u.Account = f.Text
	case 19:
		u.OpeningBalance, u.balance = &u.balance, ledger.Amount(f.Int())
	case 20:
		u.CreditLimit = ledger.Amount(f.Int())
	case 21:
		u.Bundles = append(u.Bundles, ledger.Allowance{})
		err = unpackAllowance(f.Text, &u.Bundles[len(u.Bundles)-1])
	}
	return err
}

// unpackAddress reads what [record.Writer.Prefix] wrote: the address, and an octet for the length.
func unpackAddress(text string) (a Address, err error) {
	if last := len(text) - 1; last > 0 {
		addr, _ := netip.AddrFromSlice([]byte(text[:last]))
		a.Prefix = netip.PrefixFrom(addr, int(text[last]))
	}
	if !a.Prefix.IsValid() {
		err = errors.New("an address is damaged")
	}
	return a, err
}

// packAllowance keeps the time as it was declared, with its offset, which an account's own copy does not.
func packAllowance(w *record.Writer, a *ledger.Allowance) {
	w.Text(1, a.Name)
	w.Text(2, string(a.Unit))
	w.Uint(3, a.Units)
	for _, group := range a.RatingGroups {
		w.Always(4, uint64(group))
	}
	if !a.Expires.IsZero() {
		w.Text(5, a.Expires.Format(time.RFC3339Nano))
	}
	w.Text(6, a.Renew)
	w.Uint(7, uint64(a.RenewDay))
	w.Text(8, string(a.TimeZone))
}

func unpackAllowance(rest string, a *ledger.Allowance) (err error) {
	for rest != "" && err == nil {
		var f record.Part
		switch f, rest, err = record.Cut(rest); f.Number {
		case 1:
			a.Name = f.Text
		case 2:
			a.Unit = ledger.Unit(f.Text)
		case 3:
			a.Units = f.Uint
		case 4:
			a.RatingGroups = append(a.RatingGroups, uint32(f.Uint))
		case 5:
			a.Expires, err = time.Parse(time.RFC3339Nano, f.Text)
		case 6:
			a.Renew = f.Text
		case 7:
			a.RenewDay = uint8(f.Uint)
		case 8:
			a.TimeZone = ledger.Zone(f.Text)
		}
	}
	return err
}
