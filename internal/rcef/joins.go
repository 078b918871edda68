package rcef

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"net/netip"
	"sync"
	"time"

	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/dict"
	"github.com/tollgate/tollgate/diameter/peer"
	"github.com/tollgate/tollgate/diameter/re"
	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/media"
)

const (
	// Bounds on what one line can make the RCEF keep.
	maxJoins     = 64
	maxListeners = 16
	// holdOff is how long a refusal stands against further reports.
	holdOff = time.Second
)

// somebody is a listener from before a restart, or one that has no address yet.
// The next report or leave for the group is taken to be its own.
var somebody netip.Addr

// A join is a line's wish for a group, from one source or from any.
type join struct {
	device        string
	group, source netip.Addr
}

// joins turns memberships into pulls (TS 183 048 §6.4). Each line has one
// request under way, and gives back before it asks, so a change of channel
// needs no room for two.
type joins struct {
	rcef  *RCEF
	mu    sync.Mutex
	ports map[string]*port
}

type port struct {
	members map[join]*member
	working bool
}

type member struct {
	// listeners have when each was last heard.
	listeners map[netip.Addr]time.Time
	session   string
	refused   time.Time
}

func (j *joins) start() error {
	r := j.rcef
	listen, err := listenForReports(r.life)
	if err != nil {
		return fmt.Errorf("rcef.racf: cannot watch for joins, which needs CAP_NET_RAW: %w", err)
	}
	r.workers.Go(func() {
		listen(func(device string, packet []byte) {
			if r.IsAccess(device) {
				j.report(device, packet)
			}
		})
	})
	r.workers.Go(func() {
		ticker := time.NewTicker(min(r.Membership/4, 5*time.Second))
		defer ticker.Stop()
		for {
			select {
			case <-r.life.Done():
				return
			case now := <-ticker.C:
				j.expire(now)
			}
		}
	})
	return nil
}

func (j *joins) memberOf(key join, create bool) *member {
	p := j.ports[key.device]
	if p == nil && create {
		p = &port{members: map[join]*member{}}
		j.ports[key.device] = p
	}
	if p == nil {
		return nil
	}
	if p.members[key] == nil && create && len(p.members) < maxJoins {
		p.members[key] = &member{listeners: map[netip.Addr]time.Time{}}
	}
	return p.members[key]
}

func (j *joins) adopt(key join, session string) {
	if m := j.memberOf(key, true); m != nil {
		m.session, m.listeners[somebody] = session, time.Now()
	}
}

// ended is told that a pull's session is gone. The next report asks again.
func (j *joins) ended(key join, session string) {
	j.mu.Lock()
	defer j.mu.Unlock()
	if m := j.memberOf(key, false); m != nil && m.session == session {
		m.session, m.refused = "", time.Now()
	}
}

func (j *joins) report(device string, packet []byte) {
	listener, records := parseReport(packet)
	if listener.IsUnspecified() { // RFC 3376 §4.2.13, RFC 3810 §5.2.13
		listener = somebody
	}
	now := time.Now()
	j.mu.Lock()
	defer j.mu.Unlock()
	for _, r := range records {
		if p := j.ports[device]; p != nil {
			for key, m := range p.members {
				if key.group == r.group && r.leaves(key.source) {
					delete(m.listeners, listener)
					delete(m.listeners, somebody)
				}
			}
		}
		for _, source := range r.joins() {
			if m := j.memberOf(join{device, r.group, source}, true); m != nil && (len(m.listeners) < maxListeners || !m.listeners[listener].IsZero()) {
				delete(m.listeners, somebody)
				if m.listeners[listener] = now; now.Sub(m.refused) >= holdOff {
					m.refused = time.Time{}
				}
			}
		}
	}
	j.wake(device)
}

func (j *joins) expire(now time.Time) {
	j.mu.Lock()
	defer j.mu.Unlock()
	for device, p := range j.ports {
		for _, m := range p.members {
			maps.DeleteFunc(m.listeners, func(_ netip.Addr, heard time.Time) bool { return now.Sub(heard) > j.rcef.Membership })
		}
		j.wake(device)
	}
}

// wake starts a line's worker, if it has work and none runs. The lock is held.
func (j *joins) wake(device string) {
	p, r := j.ports[device], j.rcef
	if p == nil || p.working || r.life.Err() != nil {
		return
	}
	work := j.next(device)
	if p.working = work != nil; !p.working {
		return
	}
	r.workers.Go(func() {
		work()
		j.mu.Lock()
		defer j.mu.Unlock()
		p.working = false
		j.wake(device)
	})
}

// next returns a line's next request, or nil.
func (j *joins) next(device string) (work func()) {
	p := j.ports[device]
	var wanted *join
	for key, m := range p.members {
		switch {
		case len(m.listeners) == 0 && m.session != "":
			session := m.session
			delete(p.members, key)
			for _, other := range p.members { // there may be room for it now
				other.refused = time.Time{}
			}
			return func() { j.rcef.giveBack(session) }
		case len(m.listeners) == 0:
			delete(p.members, key)
		case m.session == "" && m.refused.IsZero():
			wanted = &key
		}
	}
	if len(p.members) == 0 {
		delete(j.ports, device)
	}
	if wanted == nil {
		return nil
	}
	session := j.rcef.Edge.NewSession()
	p.members[*wanted].session = session
	return func() {
		if err := j.rcef.pull(j.rcef.life, *wanted, session); err != nil {
			j.ended(*wanted, session)
			j.rcef.Edge.Log.Info("join refused", "interface", device, "group", wanted.group, "reason", err)
		}
	}
}

// lineOf is the inverse of deviceOf.
func (r *RCEF) lineOf(device string) string {
	for line, own := range r.Lines {
		if own == device {
			return line
		}
	}
	return device
}

// pull stores its session before it asks, so that a crash cannot leave the RACF holding it for good.
func (r *RCEF) pull(ctx context.Context, key join, id string) error {
	s := session{id: id, racf: r.Edge.Neighbour(r.RACF), line: r.lineOf(key.device), join: &key}
	ccr := r.ccr(&s, avp.CCRequestTypeInitial)
	filter := media.Filter{Protocol: media.AnyProtocol, To: media.Endpoint{Prefix: netip.PrefixFrom(key.group, key.group.BitLen())}}
	filter.From.Prefix = netip.PrefixFrom(key.source, key.source.BitLen())
	ccr.FlowDescription, s.reports = []string{filter.String()}, 1
	if err := r.do(func(b *batch) error {
		r.serial++
		s.serial = r.serial
		r.set(b, id, new(s))
		return nil
	}); err != nil {
		return err
	}
	answer, err := r.Edge.Ask(ctx, s.racf, ccr, r.Timeout)
	refused := err == nil && !avp.ResultOf(answer).IsSuccess()
	var cca re.CCA
	if refused {
		err = errors.New(edge.Verdict(answer))
	} else if err == nil {
		err = cca.Decode(answer, dict.Standard().Lenient())
	}
	if err == nil {
		err = r.do(func(b *batch) error {
			if r.sessions[id] == nil {
				return errors.New("the RACF has taken it back")
			}
			s.racf.StateID = cca.OriginStateID.Or(s.racf.StateID)
			next, fault := r.with(s, nil, cca.PolicyRuleInstall, []byte(cca.ToSTrafficClass.Value))
			if fault != nil {
				return fault
			}
			r.set(b, id, next)
			return nil
		})
	}
	switch {
	case refused, errors.Is(err, peer.ErrNoRoute): // the RACF has nothing
		_ = r.do(func(b *batch) error { r.set(b, id, nil); return nil }) // a restart would end it too
	case err != nil:
		r.giveBack(id)
	}
	return err
}

// giveBack shuts a pull's gate, and waits a while for the RACF to free its bandwidth.
func (r *RCEF) giveBack(id string) {
	var tried <-chan struct{}
	// A batch that is taken back for another's rules is tried again.
	for r.do(func(b *batch) error {
		if s := r.sessions[id]; s != nil {
			r.set(b, id, nil)
			b.stored = append(b.stored, func(tx *engine.Tx) {
				tried = r.Edge.Post(tx, s.racf, r.ccr(s, avp.CCRequestTypeTermination), edge.ReleasePatience)
			})
		}
		return nil
	}) != nil {
		if !edge.Await(r.life, nil, checkTime) {
			return
		}
	}
	if tried != nil {
		edge.Await(r.life, tried, r.Timeout)
	}
}
