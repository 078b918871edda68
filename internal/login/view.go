package login

import (
	"cmp"
	"iter"
	"slices"
	"strings"
	"time"

	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/paging"
)

// A Login is a session as the operator sees it.
type Login struct {
	ID         string            `json:"id"`
	Dialect    string            `json:"dialect" enum:"gx,gx-plus,jsrc,ptsp"`
	Router     string            `json:"router"`
	Subscriber string            `json:"subscriber,omitempty" doc:"absent for a stranger"`
	Stranger   string            `json:"stranger,omitempty" doc:"how a stranger was named"`
	Plan       string            `json:"plan,omitempty"`
	Port       string            `json:"port,omitempty"`
	Addresses  []catalog.Address `json:"addresses"`
	Started    time.Time         `json:"started"`
	State      string            `json:"state" enum:"up,address_only,disconnecting"`
	Why        string            `json:"why,omitempty" doc:"why it does not have its plan's services"`
	Trouble    string            `json:"trouble,omitempty" doc:"the router's last refusal, or why it cannot be reached"`
	Rules      []RuleState       `json:"rules"`
	Octets     uint64            `json:"octets" doc:"reported so far"`
	Totals     []Total           `json:"accounting,omitempty"`
}

// A RuleState is how far one rule has come.
type RuleState struct {
	Name   string `json:"name"`
	Status string `json:"status" enum:"waiting,installing,modifying,sent,active,paused,failed,removing,stuck"`
	Reason string `json:"reason,omitempty"`
	Call   string `json:"call,omitempty" doc:"the Session-Id of the flow that it is for"`
}

func (t *Table) view(tx *engine.Tx, s *session) Login {
	w := t.want(tx, s)
	v := Login{
		ID: s.id, Dialect: s.dialect.String(), Router: s.client.Value().Host, Subscriber: s.subscriber, Plan: w.plan, Port: s.port,
		Addresses: []catalog.Address{}, Started: s.started.UTC(), State: "up", Why: cmp.Or(w.refusal.Reason, w.why),
		Trouble: cmp.Or(s.trouble, s.router.trouble), Rules: []RuleState{}, Octets: s.octets, Totals: slices.Clone(s.totals),
	}
	if s.unsettled {
		v.Trouble = cmp.Or(v.Trouble, "the router refused the session's rates or triggers")
	}
	if s.stranger != nil {
		v.Stranger = s.stranger.String()
	}
	for _, prefix := range s.addresses {
		v.Addresses = append(v.Addresses, catalog.Address{Prefix: prefix})
	}
	if s.phase == promised {
		v.State = "address_only"
		return v
	}
	if s.phase == leaving || t.nextPush(s, w).Release.Present {
		v.State = "disconnecting"
	}
	for _, want := range w.rules {
		state := RuleState{Name: want.Name, Status: "waiting"}
		if have := s.rule(want.Name); have != nil && (have.digest == want.digest || have.status == Stuck) {
			state.Status, state.Reason = have.status.String(), have.reason
		}
		if want.Gate != nil {
			state.Call = want.Gate.Session
		}
		v.Rules = append(v.Rules, state)
	}
	for _, have := range s.rules {
		if w.rule(have.name) == nil && have.status == Stuck {
			v.Rules = append(v.Rules, RuleState{Name: have.name, Status: Stuck.String(), Reason: have.reason})
		} else if w.rule(have.name) == nil && have.status != Failed {
			v.Rules = append(v.Rules, RuleState{Name: have.name, Status: Removing.String()})
		}
	}
	return v
}

// A Query selects logins. Empty fields select all.
type Query struct {
	Subscriber string `query:"subscriber"`
	Router     string `query:"router" doc:"its Origin-Host"`
	Failing    bool   `query:"failing" doc:"only those with a rule or rates that the router has refused"`
	paging.Window
}

// A LoginPage is some logins, oldest first.
type LoginPage struct { //nolint:revive // the API's schemas share one name space
	Sessions []Login `json:"sessions"`
	Next     uint64  `json:"next,omitempty" doc:"pass it as from for the next page; absent on the last"`
}

// List returns a page of logins.
func (t *Table) List(tx *engine.Tx, q Query) LoginPage {
	all := iter.Seq[*session](t.sessions.All)
	if q.Subscriber != "" {
		all = slices.Values(cmp.Or(t.standings.Get(q.Subscriber), new(standing)).sessions)
	}
	found, next := paging.Select(all, q.From, q.Limit, func(s *session) uint64 { return uint64(s.serial) }, func(s *session) bool {
		return (q.Router == "" || strings.EqualFold(q.Router, s.router.client.Host)) && paging.Has(q.Search, s.id, s.subscriber, s.userName, s.port) &&
			(!q.Failing || s.unsettled || slices.ContainsFunc(s.rules, func(r rule) bool { return r.status == Failed || r.status == Stuck }))
	})
	page := LoginPage{Sessions: []Login{}, Next: next}
	for _, s := range found {
		page.Sessions = append(page.Sessions, t.view(tx, s))
	}
	return page
}

// A Standing is what a subscriber has beyond the catalog.
type Standing struct {
	Logins int     `json:"logins"`
	Boosts []Boost `json:"added_services"`
	Caps   []Use   `json:"caps"`
}

// A Use is how much of a cap is gone.
type Use struct {
	Name   string    `json:"name"`
	Octets uint64    `json:"octets"`
	Used   uint64    `json:"used"`
	Renews time.Time `json:"renews"`
}

// Standing returns that of a subscriber of the catalog.
func (t *Table) Standing(tx *engine.Tx, subscriber *catalog.Subscriber) Standing {
	st := cmp.Or(t.standings.Get(subscriber.Name), new(standing))
	v := Standing{Logins: len(st.sessions), Boosts: append([]Boost{}, st.boosts...), Caps: []Use{}}
	for _, limit := range t.planOf(subscriber).Caps {
		_, end := limit.Period(tx.Now)
		v.Caps = append(v.Caps, Use{limit.Name, limit.Octets, st.used(&limit, tx.Now), end.UTC()})
	}
	return v
}

// A Router is one application on one host, as the operator sees it.
type Router struct {
	Host        string  `json:"host"`
	Dialect     string  `json:"dialect" enum:"gx,gx-plus,jsrc,ptsp"`
	Logins      int     `json:"logins"`
	Waiting     int     `json:"waiting" doc:"logins that are still to be compared with their policy"`
	Outstanding int     `json:"outstanding" doc:"requests that it has not answered"`
	Surveying   bool    `json:"surveying"`
	LastSurvey  *Survey `json:"last_survey,omitempty" doc:"since this server started"`
	Trouble     string  `json:"trouble,omitempty"`
}

func (r *router) view() Router {
	return Router{
		Host: r.client.Host, Dialect: r.dialect.String(), Logins: len(r.sessions), Waiting: len(r.queues[urgent]) + len(r.queues[bulk]),
		Outstanding: r.outstanding, Surveying: r.sync.active, LastSurvey: r.sync.last, Trouble: r.trouble,
	}
}

// Routers lists them by host.
func (t *Table) Routers(*engine.Tx) []Router {
	views := []Router{}
	for _, r := range t.routers {
		views = append(views, r.view())
	}
	slices.SortFunc(views, func(a, b Router) int { return cmp.Or(cmp.Compare(a.Host, b.Host), cmp.Compare(a.Dialect, b.Dialect)) })
	return views
}
