package api

import (
	"cmp"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/tollgate/tollgate/internal/bmsc"
	"github.com/tollgate/tollgate/internal/cgf"
	"github.com/tollgate/tollgate/internal/changes"
	"github.com/tollgate/tollgate/internal/login"
	"github.com/tollgate/tollgate/internal/ocs"
	"github.com/tollgate/tollgate/internal/racf"
	"github.com/tollgate/tollgate/internal/store"
)

// mergeRoutes are those that every zone answers.
func (f *Front) mergeRoutes() {
	routers := merging(f, mergeRouters)
	for pattern, handle := range map[string]http.HandlerFunc{
		"GET /v1/links":    merging(f, byNames(func(p *LinkList) (*[]LinkStatus, *string) { return &p.Links, &p.Next }, func(l LinkStatus) string { return l.Name })),
		"GET /v1/accounts": merging(f, byNames(func(p *AccountPage) (*[]ocs.AccountStatus, *string) { return &p.Accounts, &p.Next }, func(a ocs.AccountStatus) string { return a.Name })),
		"GET /v1/mbms":     merging(f, byNames(func(p *MBMSList) (*[]bmsc.Service, *string) { return &p.Services, &p.Next }, func(s bmsc.Service) string { return s.Name })),

		"GET /v1/subscribers": merging(f, mergeSubscribers),
		"GET /v1/routers":     routers, "POST /v1/routers/{host}/sync": routers, "DELETE /v1/routers/{host}": routers,

		"GET /v1/sessions":          chained(f, func(p *racf.Page) (*[]racf.Session, *uint64) { return &p.Sessions, &p.Next }),
		"GET /v1/logins":            chained(f, func(p *login.LoginPage) (*[]login.Login, *uint64) { return &p.Sessions, &p.Next }),
		"GET /v1/charging-sessions": chained(f, func(p *ocs.ChargingPage) (*[]ocs.ChargingSession, *uint64) { return &p.Sessions, &p.Next }),
		"GET /v1/attachments":       chained(f, func(p *AttachmentPage) (*[]racf.AttachmentView, *uint64) { return &p.Attachments, &p.Next }),
		"GET /v1/cdr/files":         chained(f, func(p *FileList) (*[]cgf.File, *uint64) { return &p.Files, &p.Next }),

		"GET /v1/cdr/held": chained(f, func(p *HeldList) (*[]cgf.Held, *uint64) { return &p.Packets, &p.Next }, func(h *cgf.Held) *uint64 { return &h.ID }),

		"GET /v1/changes": merging(f, mergeChanges), "GET /v1/audit": summing(f, (*Report).add), "GET /v1/gateways": summing(f, (*GatewayList).add),
		"GET /v1/cdr": summing(f, (*RecordStatus).add), "POST /v1/cdr/files/close": summing(f, (*ClosedFiles).add),
		"POST /v1/cdr/resend": summing(f, (*Count).add), "POST /v1/cdr/records/close": summing(f, (*Count).add),
	} {
		f.zoned.HandleFunc(pattern, handle)
	}
}

// limitOf is called once a zone has accepted the query.
func limitOf(r *http.Request, usual int) int {
	limit, _ := strconv.Atoi(r.URL.Query().Get("limit"))
	return cmp.Or(limit, usual)
}

// byNames merges pages that each start at the same name.
func byNames[Page, Item any](parts func(*Page) (*[]Item, *string), name func(Item) string) func(*http.Request, []zoned[Page]) Page {
	return func(r *http.Request, pages []zoned[Page]) (whole Page) {
		all, next := parts(&whole)
		*all = []Item{}
		for i := range pages {
			items, more := parts(&pages[i].value)
			if *all = append(*all, *items...); *more != "" && (*next == "" || *more < *next) {
				*next = *more
			}
		}
		slices.SortStableFunc(*all, func(a, b Item) int { return strings.Compare(name(a), name(b)) })
		// Any zone that has more has filled a page, so all that comes before the limit is here.
		for at := limitOf(r, 1000); at < len(*all); at++ {
			if cut := name((*all)[at]); cut != name((*all)[at-1]) {
				*all, *next = (*all)[:at], min(cmp.Or(*next, cut), cut)
			}
		}
		return whole
	}
}

func mergeSubscribers(r *http.Request, pages []zoned[SubscriberPage]) SubscriberPage {
	isExact := slices.ContainsFunc(pages, func(p zoned[SubscriberPage]) bool { return p.value.Exact })
	pages = slices.DeleteFunc(pages, func(p zoned[SubscriberPage]) bool { return isExact && !p.value.Exact })
	whole := byNames(func(p *SubscriberPage) (*[]SubscriberStatus, *string) { return &p.Subscribers, &p.Next }, func(s SubscriberStatus) string { return s.Name })(r, pages)
	whole.Exact = isExact
	return whole
}

func routerName(r login.Router) string { return r.Host + " " + r.Dialect }

// mergeRouters makes one of a router that has logins in several zones.
func mergeRouters(r *http.Request, pages []zoned[RouterList]) RouterList {
	parts := byNames(func(p *RouterList) (*[]login.Router, *string) { return &p.Routers, &p.Next }, routerName)(r, pages)
	whole := RouterList{Routers: []login.Router{}, Next: parts.Next}
	for _, part := range parts.Routers {
		if len(whole.Routers) == 0 || routerName(whole.Routers[len(whole.Routers)-1]) != routerName(part) {
			whole.Routers = append(whole.Routers, part)
			continue
		}
		sum := &whole.Routers[len(whole.Routers)-1]
		sum.Logins, sum.Waiting, sum.Outstanding = sum.Logins+part.Logins, sum.Waiting+part.Waiting, sum.Outstanding+part.Outstanding
		sum.Surveying, sum.Trouble, sum.LastSurvey = sum.Surveying || part.Surveying, cmp.Or(sum.Trouble, part.Trouble), cmp.Or(sum.LastSurvey, part.LastSurvey)
	}
	return whole
}

func mergeChanges(r *http.Request, pages []zoned[changes.ChangePage]) changes.ChangePage {
	whole := changes.ChangePage{Changes: []changes.Change{}}
	for _, p := range pages {
		if whole.Changes = append(whole.Changes, p.value.Changes...); p.value.Next.After(whole.Next) {
			whole.Next = p.value.Next
		}
	}
	slices.SortStableFunc(whole.Changes, func(a, b changes.Change) int { return b.Time.Compare(a.Time) })
	if limit := limitOf(r, 100); len(whole.Changes) > limit {
		if cut := whole.Changes[limit].Time; cut.After(whole.Next) {
			whole.Next = cut
		}
		whole.Changes = whole.Changes[:limit]
	}
	return whole
}

// serialBits is how much of a page's start is a zone's own serial. The rest is the zone's place, and the whole fits a JSON number.
const serialBits = 44

// settle takes a held packet's id as the list gave it.
func (f *Front) settle(w http.ResponseWriter, r *http.Request) {
	id, err := strconv.ParseUint(r.PathValue("id"), 10, 64)
	zones := f.zoning.Zones()
	if err != nil || id>>serialBits >= uint64(len(zones)) {
		f.to(store.DefaultZone, w, r) // which says what is wrong
		return
	}
	own := r.Clone(r.Context())
	own.URL.Path, own.URL.RawPath = fmt.Sprintf("/v1/cdr/held/%d/%s", id%(1<<serialBits), r.PathValue("verb")), ""
	f.to(zones[id>>serialBits], w, own)
}

// chained lists one zone after another. An id that is a zone's own serial gets the zone's place too.
func chained[Page, Item any](f *Front, parts func(*Page) (*[]Item, *uint64), ids ...func(*Item) *uint64) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		from, err := strconv.ParseUint(cmp.Or(r.URL.Query().Get("from"), "0"), 10, 64)
		if err != nil {
			f.to(store.DefaultZone, w, r) // which says what is wrong
			return
		}
		var whole Page
		all, next := parts(&whole)
		*all = []Item{}
		for zones := f.zoning.Zones(); from>>serialBits < uint64(len(zones)); from = (from>>serialBits + 1) << serialBits {
			if len(*all) > 0 && len(*all) == limitOf(r, 1000) {
				*next = from
				break
			}
			page, refusal := askFor[Page](f, zones[from>>serialBits], withQuery(r, func(q url.Values) {
				if q.Set("from", strconv.FormatUint(from%(1<<serialBits), 10)); len(*all) > 0 {
					q.Set("limit", strconv.Itoa(limitOf(r, 1000)-len(*all)))
				}
			}))
			if refusal != nil {
				refusal.send(w)
				return
			}
			items, more := parts(&page)
			for i := range *items {
				for _, id := range ids {
					*id(&(*items)[i]) |= from >> serialBits << serialBits
				}
			}
			if *all = append(*all, *items...); *more != 0 {
				*next = from>>serialBits<<serialBits | *more
				break
			}
		}
		answer(w, whole)
	}
}

// mergeStatus takes what is the node's own from this one.
func (f *Front) mergeStatus(_ *http.Request, parts []zoned[Overview]) Overview {
	o := parts[0].value
	o.Version, o.Host, o.Started = f.node.Version, f.node.Edge.Host, f.node.Started.UTC()
	for _, p := range parts[1:] {
		o.Sessions, o.Logins = o.Sessions+p.value.Sessions, o.Logins+p.value.Logins
		o.ChargingSessions, o.Members = o.ChargingSessions+p.value.ChargingSessions, o.Members+p.value.Members
	}
	return o
}

func addEach(pairs ...*int) {
	for pair := range slices.Chunk(pairs, 2) {
		*pair[0] += *pair[1]
	}
}

func (r *Report) add(zone string, p Report) {
	addEach(&r.Sessions, &p.Sessions, &r.Links, &p.Links, &r.ChargingSessions, &p.ChargingSessions, &r.Accounts, &p.Accounts, &r.Logins, &p.Logins,
		&r.Bindings, &p.Bindings, &r.Pushes, &p.Pushes, &r.Rules, &p.Rules, &r.Members, &p.Members, &r.Records, &p.Records)
	for into, findings := range map[*[]string][]string{&r.Faults: p.Faults, &r.Notes: p.Notes} {
		*into = append([]string{}, *into...)
		for _, text := range findings {
			*into = append(*into, "zone "+zone+": "+text)
		}
	}
}

func (l *GatewayList) add(zone string, p GatewayList) {
	if l.Gateways == nil {
		l.Gateways = p.Gateways[:0:0]
	}
	if l.Gateways, l.Listen = append(l.Gateways, p.Gateways...), append(l.Listen, p.Listen...); l.BGF == nil || zone == store.DefaultZone && p.BGF != nil {
		l.BGF = p.BGF
	}
}

func (s *RecordStatus) add(_ string, p RecordStatus) {
	addEach(&s.BMSC.Members, &p.BMSC.Members, &s.BMSC.Credits, &p.BMSC.Credits, &s.BMSC.Waiting, &p.BMSC.Waiting, &s.BMSC.Refused, &p.BMSC.Refused, &s.BMSC.Busy, &p.BMSC.Busy,
		&s.CDF.Open, &p.CDF.Open, &s.Ga.Waiting, &p.Ga.Waiting, &s.Ga.InDoubt, &p.Ga.InDoubt,
		&s.CGF.Unfiled, &p.CGF.Unfiled, &s.CGF.Held, &p.CGF.Held, &s.CGF.Undelivered, &p.CGF.Undelivered)
	f := &s.CDF
	f.Closed, f.Duplicates, f.Late = f.Closed+p.CDF.Closed, f.Duplicates+p.CDF.Duplicates, f.Late+p.CDF.Late
	f.Missing, f.Others = f.Missing+p.CDF.Missing, f.Others+p.CDF.Others
	s.BMSC.Trouble, s.CGF.Trouble, s.Ga.CGFs = cmp.Or(s.BMSC.Trouble, p.BMSC.Trouble), cmp.Or(s.CGF.Trouble, p.CGF.Trouble), append(p.Ga.CGFs, s.Ga.CGFs...)
}

func (c *ClosedFiles) add(_ string, p ClosedFiles) {
	c.Records, c.Others = strings.TrimSpace(c.Records+" "+p.Records), strings.TrimSpace(c.Others+" "+p.Others)
}

func (c *Count) add(_ string, p Count) { c.Count += p.Count }
