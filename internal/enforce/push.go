package enforce

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/cespare/xxhash/v2"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/dict"
	"github.com/tollgate/tollgate/diameter/re"
	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/racf"
)

const (
	// window is how many requests an RCEF may have unanswered in each lane.
	window                    = 256
	firstBackoff, lastBackoff = time.Second, 30 * time.Second
)

// A push is one owner's session on an RCEF.
type push struct {
	owner string
	// session is empty while there is none. Line is the one that it was opened for.
	session, rcef, line string
	next                uint32 // PI-Request-Number
	rules               map[string]installed

	// unsure says that the RCEF may not have the session at all.
	unsure bool
	trial  *racf.Policy
	// running says that a goroutine drives it, and kicked that there is news since that one's last look.
	running, kicked bool
	waiters         []chan<- error
	backoff         time.Duration
	retry           engine.Timer
}

// installed is a rule that the RCEF has, or with no digest, may have.
type installed struct {
	digest    uint64
	component uint32
}

func digestOf(r racf.Rule) uint64 {
	var e diameter.Encoder
	definition := definitionOf(r)
	definition.EncodeAVP(&e)
	return max(xxhash.Sum64(e.Bytes()), 1)
}

func (p *push) hasDoubts() bool {
	return slices.ContainsFunc(slices.Collect(maps.Values(p.rules)), func(r installed) bool { return r.digest == 0 })
}

func (p *push) difference(want racf.Policy) (install []racf.Rule, remove []string) {
	gone := maps.Clone(p.rules)
	for _, r := range want.Rules {
		if delete(gone, r.Name); p.rules[r.Name].digest != digestOf(r) {
			install = append(install, r)
		}
	}
	return install, slices.Sorted(maps.Keys(gone))
}

func (p *push) isAt(want racf.Policy) bool {
	install, remove := p.difference(want)
	return p.session != "" && !p.unsure && p.rcef == want.RCEF && p.line == want.Line && len(install)+len(remove) == 0
}

func (e *Enforcer) start(tx *engine.Tx, p *push) {
	if p.kicked = true; p.running {
		return
	}
	p.running = true
	tx.Cancel(&p.retry)
	tx.Go(func(ctx context.Context) {
		for {
			var step func(context.Context) bool
			if e.Zone.Do(func(tx *engine.Tx) error { step = e.plan(tx, p); return nil }) != nil || step == nil || !step(ctx) {
				return
			}
		}
	})
}

// rest ends the driving, and tells those who wait how it went.
func (e *Enforcer) rest(tx *engine.Tx, p *push, err error) {
	for _, waiter := range p.waiters {
		waiter <- err
	}
	p.running, p.waiters = false, nil
	switch {
	case err != nil:
		p.backoff = min(max(2*p.backoff, firstBackoff), lastBackoff)
		tx.Schedule(&p.retry, tx.Now.Add(p.backoff), func(tx *engine.Tx) { e.start(tx, p) })
	case p.session == "":
		delete(e.pushes, p.owner)
	default:
		p.backoff = 0
	}
}

// plan stores what the next request puts in doubt, and returns the work of
// sending it. That reports whether to go on.
func (e *Enforcer) plan(tx *engine.Tx, p *push) func(context.Context) bool {
	want := e.policyOf(tx, p)
	switch p.kicked = false; {
	case p.session != "" && (want.RCEF != p.rcef || want.Line != p.line):
		tried := e.terminate(tx, p)
		return func(ctx context.Context) bool { return edge.Await(ctx, tried, e.Timeout) }
	case want.RCEF == "", p.isAt(want):
		e.rest(tx, p, nil)
		return nil
	}
	kind := avp.PIRequestTypeUpdate
	if p.session == "" {
		p.session, p.rcef, p.line, p.next, p.rules, p.unsure = e.Edge.NewSession(), want.RCEF, want.Line, 0, map[string]installed{}, false
		e.bySession[p.session], kind = p, avp.PIRequestTypeInitial
	}
	var install []racf.Rule
	var remove []string
	if p.unsure {
		kind = avp.PIRequestTypeQuery
	} else {
		install, remove = p.difference(want)
	}
	for _, r := range install {
		p.rules[r.Name] = installed{component: r.Component}
	}
	for _, name := range remove {
		p.rules[name] = installed{component: p.rules[name].component}
	}
	to := e.Edge.Neighbour(p.rcef)
	pir := e.request(to, p.session, kind, p.next)
	nameLine(pir, want)
	pir.PolicyRuleInstall, pir.PolicyRuleRemove = installing(install), removing(remove)
	p.next++
	e.save(tx, p)
	onTrial := p.trial != nil
	ask := e.inTurn(lane{p.rcef, onTrial})
	return func(ctx context.Context) (more bool) {
		answer, err := ask(ctx, to, pir)
		e.Zone.Decide(func(tx *engine.Tx) {
			if err == nil {
				err = e.absorb(tx, p, pir, install, answer, onTrial)
			} else if kind == avp.PIRequestTypeInitial {
				p.unsure = true
			}
			if more = err == nil || p.kicked; !more {
				e.rest(tx, p, fmt.Errorf("RCEF %s: %w", p.rcef, err))
			}
		}, nil)
		return more
	}
}

// A lane has a window of its own, so that a commit does not wait behind a reconciliation.
type lane struct {
	rcef    string
	commits bool
}

// inTurn returns the way to send within a lane's window. A commit that gets no turn in time is not sent.
func (e *Enforcer) inTurn(l lane) func(context.Context, edge.Client, *re.PIR) (diameter.Message, error) {
	if e.windows[l] == nil {
		e.windows[l] = make(chan struct{}, window)
	}
	turns := e.windows[l]
	return func(ctx context.Context, to edge.Client, pir *re.PIR) (diameter.Message, error) {
		var late <-chan time.Time
		if l.commits {
			late = time.After(e.Timeout / 2)
		}
		select {
		case turns <- struct{}{}:
			defer func() { <-turns }()
			return e.Edge.Ask(ctx, to, pir, e.Timeout)
		case <-late:
			return diameter.Message{}, fmt.Errorf("it has %d requests unanswered", window)
		}
	}
}

// terminate leaves the session's end to the outbox, so that nothing waits for an RCEF that is gone.
func (e *Enforcer) terminate(tx *engine.Tx, p *push) (tried <-chan struct{}) {
	to := e.Edge.Neighbour(p.rcef)
	tried = e.Edge.Post(tx, to, e.request(to, p.session, avp.PIRequestTypeTermination, p.next), edge.ReleasePatience)
	delete(e.bySession, p.session)
	p.session, p.rules = "", nil
	e.save(tx, p)
	return tried
}

// absorb takes an answer in, and returns why the rules are not there.
func (e *Enforcer) absorb(tx *engine.Tx, p *push, pir *re.PIR, install []racf.Rule, answer diameter.Message, onTrial bool) error {
	var pia re.PIA
	_ = pia.Decode(answer, dict.Standard().Lenient()) // a refusal need not keep to the grammar
	result, verdict := avp.ResultOf(answer), errors.New(edge.Verdict(answer))
	failed := failedRules(pia.PolicyRuleReport)
	switch {
	case result == avp.ResultUnknownSessionID && pir.PIRequestType != avp.PIRequestTypeInitial:
		e.terminate(tx, p) // in case its first request is still on its way
		return nil
	case pir.PIRequestType == avp.PIRequestTypeQuery:
		p.reconcile(&pia, result.IsSuccess())
	case result.IsSuccess() && len(failed) == 0:
		for _, r := range install {
			p.rules[r.Name] = installed{digestOf(r), r.Component}
		}
		for _, gone := range pir.PolicyRuleRemove {
			for _, name := range gone.PolicyRuleName {
				delete(p.rules, name)
			}
		}
	default:
		if p.unsure = pir.PIRequestType == avp.PIRequestTypeInitial; result.IsSuccess() {
			verdict = fmt.Errorf("it has not installed %.200q", failed)
		}
		for _, r := range install {
			if !onTrial && (len(failed) == 0 || slices.Contains(failed, r.Name)) {
				e.lose(tx, p, r.Component, verdict.Error())
			}
		}
		return verdict
	}
	e.save(tx, p)
	return nil
}

// reconcile puts in doubt each rule on which the RCEF's list differs from ours. With no list, that is all.
func (p *push) reconcile(pia *re.PIA, listed bool) {
	names := pia.PolicyRuleName
	for _, d := range pia.PolicyRuleDefinition {
		names = append(names, d.PolicyRuleName)
	}
	for name, r := range p.rules {
		if !listed || !slices.Contains(names, name) {
			p.rules[name] = installed{component: r.component}
		}
	}
	for _, name := range names {
		if _, known := p.rules[name]; !known {
			p.rules[strings.Clone(name)] = installed{}
		}
	}
	p.unsure = false
}

// lose reports a rule's failure up to the AF (TS 183 048 §5.3.2). An initial gate has none, and is tried again.
func (e *Enforcer) lose(tx *engine.Tx, p *push, component uint32, why string) {
	if why = "RCEF " + p.rcef + " does not enforce it: " + why; e.RACF.Grant(tx, p.owner) != nil {
		e.RACF.Failed(tx, p.owner, component, why)
		return
	}
	e.Edge.Inform(tx, "initial gate not installed", "line", cmp.Or(p.line, "unknown"), "reason", why)
}
