package login

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/cespare/xxhash/v2"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/internal/admission"
	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/racf"
)

// An entitlement is what a subscriber gets now, in any dialect.
type entitlement struct {
	refusal Outcome
	plan    string
	// why says what has put other services in the place of the plan's.
	why      string
	services []string
	line     *admission.Bandwidth
	bearer   catalog.Bearer
	// threshold is how much may be used unreported. It is zero with no cap.
	threshold uint64
}

var noPlan = new(catalog.Plan)

func (t *Table) planOf(subscriber *catalog.Subscriber) *catalog.Plan {
	if subscriber == nil {
		return t.catalog.DefaultPlan()
	}
	return cmp.Or(t.catalog.Plan(subscriber.Plan), noPlan)
}

// entitle decides for a subscriber, or with nil for a stranger.
func (t *Table) entitle(tx *engine.Tx, subscriber *catalog.Subscriber, who *Identity) entitlement {
	plan := t.planOf(subscriber)
	switch {
	case plan == nil && who.String() == "":
		return entitlement{refusal: refuse(Stranger, "the login has no User-Name, Subscription-Id, NAS-Port-Id or circuit id, and no plan is the default")}
	case plan == nil:
		return entitlement{refusal: refuse(Stranger, "no subscriber has the %v, and no plan is the default", who)}
	}
	e := entitlement{plan: plan.Name, services: plan.Services, line: plan.Line, bearer: plan.Bearer}
	if subscriber == nil {
		return e
	}
	e.line = cmp.Or(subscriber.Line, e.line)
	st := t.standings.Get(subscriber.Name)
	for i := range plan.Caps {
		limit := &plan.Caps[i]
		used := st.used(limit, tx.Now)
		if e.threshold = min(cmp.Or(e.threshold, limit.Octets), nextReport(limit, used)); used < limit.Octets {
			continue
		}
		if e.why, e.line = "cap "+limit.Name+" is reached", cmp.Or(limit.Line, e.line); len(limit.Services) > 0 {
			e.services = limit.Services
		}
	}
	switch {
	case subscriber.Suspended:
		e.restrict(plan.SuspendedServices, "subscriber "+subscriber.Name+" is suspended")
	case plan.RequiresCredit && !t.hasCredit(tx, subscriber):
		e.restrict(plan.OutOfCreditServices, fmt.Sprintf("account %s has no credit, which plan %s requires", subscriber.AccountName(), plan.Name))
	case st != nil:
		for _, b := range st.boosts {
			if tx.Now.Before(b.Until) {
				e.services = append(slices.Clip(e.services), b.Service)
			}
		}
	}
	return e
}

func (t *Table) hasCredit(tx *engine.Tx, subscriber *catalog.Subscriber) bool {
	has, _ := t.InCredit(tx, subscriber.AccountName())
	return has
}

func (e *entitlement) restrict(services []string, why string) {
	if e.services, e.why = services, why; len(services) == 0 {
		e.refusal = refuse(Barred, "%s", why)
	}
}

// wanted is what one session should have on its router.
type wanted struct {
	entitlement
	rules    []Rule
	settings Settings
}

func (w *wanted) rule(name string) *Rule {
	if i := slices.IndexFunc(w.rules, func(r Rule) bool { return r.Name == name }); i >= 0 {
		return &w.rules[i]
	}
	return nil
}

// want is small enough to be inlined, so that its result can stay on the caller's stack.
func (t *Table) want(tx *engine.Tx, s *session) *wanted {
	w := new(wanted)
	t.workOut(tx, s, w)
	return w
}

func (t *Table) workOut(tx *engine.Tx, s *session, w *wanted) {
	subscriber := t.catalog.Subscriber(s.subscriber)
	if subscriber == nil && s.stranger == nil {
		w.refusal = refuse(Barred, "subscriber %s was removed", s.subscriber)
	} else {
		w.entitlement = t.entitle(tx, subscriber, s.stranger)
	}
	if st := t.standings.Get(s.subscriber); st != nil {
		t.remind(tx, st)
	}
	t.addServices(w, s.dialect)
	if s.dialect.family() != Gx {
		w.threshold = 0
		return
	}
	if gates := t.RACF.Gates(s.id); len(gates) > 0 && t.enforces(s) {
		for _, gate := range gates {
			w.rules = append(w.rules, ruleOf(gate))
		}
	}
	if w.settings.Monitored = w.threshold > 0; s.dialect == Gx { // on Gx-Plus, rates are a template's business
		w.settings.Bearer, w.settings.Limited, w.settings.Fixed, w.settings.Proposal = w.bearer, s.limited, s.fixed, s.proposal
		if w.line != nil {
			w.settings.Line = diameter.Some(*w.line)
		}
	}
}

// addServices lets a later service take the place of an earlier one that has
// the same name on the router.
func (t *Table) addServices(w *wanted, dialect Dialect) {
	var replaced []string
	for _, name := range w.services {
		if service, _ := t.catalog.Service(name); service != nil {
			replaced = append(replaced, service.Replaces...)
		}
	}
	for _, name := range w.services {
		service, digest := t.catalog.Service(name)
		if service == nil || slices.Contains(replaced, name) {
			continue
		}
		r := Rule{Name: service.Name, Service: service, digest: digest}
		if dialect.family() == Gx {
			r.Name = cmp.Or(service.Template, r.Name)
		} else if r.Counted = service.Accounting || w.threshold > 0; r.Counted && !service.Accounting {
			r.digest = ^digest
		}
		w.rules = append(slices.DeleteFunc(w.rules, func(earlier Rule) bool { return earlier.Name == r.Name }), r)
	}
}

func ruleOf(gate racf.Gate) Rule {
	terms := fmt.Sprint(gate.Session, gate.Flow.Gate(), gate.Flow.Usage.Value, gate.Flow.Filters, gate.Media, gate.Rate, gate.Priority, gate.ChargingID)
	return Rule{Name: fmt.Sprintf("af-%d-%d-%d", gate.Serial, gate.Component, gate.Flow.Number), Gate: &gate, digest: xxhash.Sum64String(terms)}
}

// digest is never zero, which stands for settings in doubt.
func (s Settings) digest() uint64 {
	digest := uint64(s.Bearer.QCI)<<8 | uint64(s.Bearer.ARP)
	if s.Monitored {
		digest |= 1 << 16
	}
	for _, rate := range [...]admission.Rate{s.Line.Value.Up, s.Line.Value.Down} {
		digest = (digest ^ uint64(rate)<<17) * 0x9e3779b97f4a7c15
		digest ^= digest >> 32
	}
	return max(digest, 1)
}
