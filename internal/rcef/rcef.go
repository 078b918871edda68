// Package rcef is the enforcement point for Linux. It takes rules on Re (ETSI
// TS 183 060), asks for them when it sees a join, and keeps them in nftables.
//
// One goroutine owns the sessions and the table. It takes all the jobs that are
// waiting, makes one change to the kernel and one to the store, and then answers.
package rcef

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/internal/config"
	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/nft"
)

const (
	queueSize = 8192
	// batchSize bounds the jobs of one batch.
	batchSize = 256
	// checkTime is how often the table is looked for.
	checkTime = time.Second
	// openPrecedence puts rcef.open behind our RACF's flows, and before its initial gates.
	openPrecedence = 512
)

// Options are what an RCEF depends on.
type Options struct {
	*config.RCEF
	Edge *edge.Edge
	Zone *engine.Zone
	// Timeout is how long the RACF has to answer.
	Timeout time.Duration
	// Script takes a dry run's commands.
	Script io.Writer
}

// An RCEF is one table's sessions.
type RCEF struct {
	Options
	jobs      chan job
	joins     joins
	life      context.Context
	stop      context.CancelFunc
	workers   sync.WaitGroup
	installed atomic.Int64 // a copy of rules, for metrics

	// These belong to the loop.
	table    *nft.Table
	open     []*nft.Gate
	sessions map[string]*session
	epochs   edge.Epochs
	shapes   map[nft.Shape]int
	rules    int
	serial   uint64
	canMark  bool
	// broken is why the kernel does not have the table.
	broken error
}

// A job changes sessions through a batch. What it returns is called once that
// is in the kernel and in the store, or with why it is in neither.
type job func(*batch) (done func(error))

// A batch is the changes of some jobs.
type batch struct {
	// before has each changed session as it was, or nil.
	before map[string]*session
	// stored are further things for the same commit.
	stored []func(*engine.Tx)
}

// New returns an RCEF that serves nothing until [RCEF.Start].
func New(options Options) *RCEF {
	r := &RCEF{
		Options: options, jobs: make(chan job, queueSize), table: nft.New(options.RCEF, options.Script),
		sessions: map[string]*session{}, epochs: edge.Epochs{}, shapes: map[nft.Shape]int{},
	}
	r.joins = joins{rcef: r, ports: map[string]*port{}}
	r.life, r.stop = context.WithCancel(context.Background())
	return r
}

// Start builds the table from the store. It fails if the kernel will not have it.
func (r *RCEF) Start() error {
	everyone, fault := r.ruleOf(&avp.PolicyRuleDefinition{FlowDescription: r.Open, Precedence: diameter.Some[uint32](openPrecedence)}, "", nil)
	if fault != nil && len(r.Open) > 0 {
		return fmt.Errorf("rcef.open: %w", fault)
	}
	r.open, r.canMark = everyone.gates, r.table.CanMark()
	r.countShapes(r.open, 1)
	b := &batch{before: map[string]*session{}}
	if err := r.load(b); err != nil {
		return fmt.Errorf("cannot load the store: %w", err)
	}
	if err := r.table.Rebuild(r.gates()); err != nil {
		return fmt.Errorf("the RCEF cannot start: %w", err)
	}
	if err := r.store(b); err != nil {
		return err
	}
	if !r.canMark {
		r.Edge.Log.Warn("rules with a DSCP will be refused", "reason", cannotMark)
	}
	r.workers.Go(r.loop)
	if r.RACF == "" {
		return nil
	}
	return r.joins.start()
}

// Close leaves the table in the kernel.
func (r *RCEF) Close() {
	r.joins.mu.Lock() // so that it starts no more workers
	r.stop()
	r.joins.mu.Unlock()
	r.workers.Wait()
	r.table.Close()
}

var errOverloaded = errors.New("too many requests are waiting")

// submit does not wait.
func (r *RCEF) submit(j job) error {
	if r.life.Err() != nil {
		return engine.ErrStopped
	}
	select {
	case r.jobs <- j:
		return nil
	default:
		return errOverloaded
	}
}

// do waits for its turn and its outcome.
func (r *RCEF) do(work func(*batch) error) error {
	outcome := make(chan error, 1)
	select {
	case r.jobs <- func(b *batch) func(error) {
		refusal := work(b)
		return func(err error) { outcome <- errors.Join(refusal, err) }
	}:
	case <-r.life.Done():
	}
	select {
	case err := <-outcome:
		return err
	case <-r.life.Done():
		return engine.ErrStopped
	}
}

func (r *RCEF) loop() {
	ticker := time.NewTicker(checkTime)
	defer ticker.Stop()
	for {
		b := &batch{before: map[string]*session{}}
		var answers []func(error)
		select {
		case <-r.life.Done():
			return
		case <-ticker.C:
			r.check(b)
		case j := <-r.jobs:
			for answers = append(answers, j(b)); len(answers) < batchSize && len(r.jobs) > 0; {
				answers = append(answers, (<-r.jobs)(b))
			}
		}
		err := r.apply(b)
		if err == nil {
			err = r.store(b)
		}
		r.installed.Store(int64(r.rules))
		for _, done := range answers {
			done(err)
		}
	}
}

// set replaces a session, or with nil ends it.
func (r *RCEF) set(b *batch, id string, next *session) {
	old := r.sessions[id]
	if _, seen := b.before[id]; !seen {
		b.before[id] = old
	}
	r.count(old, -1)
	r.count(next, 1)
	if r.sessions[id] = next; next == nil {
		delete(r.sessions, id)
	}
}

func (r *RCEF) count(s *session, by int) {
	if s == nil {
		return
	}
	if r.rules += by * len(s.rules); by > 0 {
		r.epochs.Add(s.racf)
	} else {
		r.epochs.Remove(s.racf)
	}
	r.countShapes(s.gates(), by)
}

func (r *RCEF) countShapes(gates []*nft.Gate, by int) {
	for _, g := range gates {
		for shape := range g.Shapes {
			if r.shapes[shape] += by; r.shapes[shape] == 0 {
				delete(r.shapes, shape)
			}
		}
	}
}

// gates lists them all, the oldest session's first.
func (r *RCEF) gates() []*nft.Gate {
	gates := slices.Clone(r.open)
	for _, s := range slices.SortedFunc(maps.Values(r.sessions), bySerial) {
		gates = append(gates, s.gates()...)
	}
	return gates
}

// A kernelError is why a batch was taken back.
type kernelError struct{ error }

// apply gives the kernel a batch. If it will not have that, the batch is taken
// back, unless it only removes: a rule that is not in the kernel is gone.
func (r *RCEF) apply(b *batch) error {
	var remove, add []*nft.Gate
	for id, old := range b.before {
		was, now := old.gates(), r.sessions[id].gates()
		remove, add = append(remove, without(was, now)...), append(add, without(now, was)...)
	}
	if len(remove)+len(add) == 0 || r.broken == nil && r.table.Change(remove, add) == nil {
		return nil
	}
	if r.rebuild(); r.broken == nil || len(add) == 0 {
		return nil
	}
	refusal := kernelError{r.broken}
	for id, old := range maps.Clone(b.before) {
		r.set(b, id, old)
	}
	r.rebuild()
	return refusal
}

func without(gates, others []*nft.Gate) []*nft.Gate {
	return slices.DeleteFunc(slices.Clone(gates), func(g *nft.Gate) bool { return slices.Contains(others, g) })
}

func (r *RCEF) rebuild() {
	was := r.broken
	if r.broken = r.table.Rebuild(r.gates()); r.broken != nil && was == nil {
		r.Edge.Log.Error("the RCEF's table cannot be built", "reason", r.broken)
	}
}

// check builds the table again if something has removed it. If that fails
// twice, the RACFs hear that their rules are not enforced.
func (r *RCEF) check(b *batch) {
	again := r.broken != nil
	if !again {
		damage := r.table.Check(false)
		if damage == nil {
			return
		}
		r.Edge.Log.Warn("the RCEF's table was changed from outside, and is built again", "reason", damage)
	}
	if r.rebuild(); r.broken != nil && again {
		for _, s := range r.sessions {
			r.abandon(b, s, avp.RuleFailureCodePCEFMalfunction)
		}
	}
}

// Connected drops the rules of a RACF that has lost its state.
func (r *RCEF) Connected(racf edge.Caller) {
	_ = r.submit(func(b *batch) func(error) { // each of its requests says so too
		r.observe(b, racf)
		return func(error) {}
	})
}

func (r *RCEF) observe(b *batch, racf edge.Caller) {
	if !r.epochs.HasOlder(racf.Client) {
		return
	}
	for id, s := range r.sessions {
		if r.Edge.Forgot(racf, s.racf) {
			r.set(b, id, nil)
		}
	}
}
