// Package router is a simulated broadband router. It speaks Gx, Gx-Plus, JSRC or
// PTSP to any server, with the timers that Juniper documents for Gx-Plus, and can
// reboot and lose its link. It shares nothing with the server but the codec.
package router

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"net/netip"
	"slices"
	"sync"
	"time"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/dict"
	"github.com/tollgate/tollgate/diameter/gx"
	"github.com/tollgate/tollgate/diameter/jsrc"
	"github.com/tollgate/tollgate/diameter/peer"
	"github.com/tollgate/tollgate/diameter/recovery"
	"github.com/tollgate/tollgate/internal/juniper"
	"github.com/tollgate/tollgate/internal/yamlfile"
)

// A Dialect is what a router speaks.
type Dialect string

// The dialects.
const (
	Gx     Dialect = "gx"
	GxPlus Dialect = "gx-plus"
	JSRC   Dialect = "jsrc"
	PTSP   Dialect = "ptsp"
)

var applications = map[Dialect]diameter.ApplicationID{Gx: gx.Application, GxPlus: gx.Application, JSRC: jsrc.Application, PTSP: jsrc.PTSP}

// The defaults are those of Junos.
const (
	DefaultRetry  = 10 * time.Second
	DefaultWindow = 40
	// tries is the first request and its three retries.
	tries = 4
)

// Config describes a router. Zero values mean the defaults.
type Config struct {
	// Config has the router's names, and a rule that says whom to connect to.
	peer.Config
	ServerRealm string
	Dialect     Dialect
	Retry       time.Duration
	Window      int
	Numbers     juniper.Numbers
	// Say, if set, is told what happens. It must not call the router.
	Say func(text string)
}

// A Subscriber is who logs in. On JSRC, one with no address asks for one.
type Subscriber struct {
	Name, Port, Circuit string
	Addresses           []netip.Prefix
}

// A Session is a subscriber as the router has it.
type Session struct {
	ID string
	Subscriber
	// Local says that no server has answered for it.
	Local bool
	Rules []Rule // by name
}

// A Rule is one that is installed.
type Rule struct {
	Name string
	// Detail is what came with the name, in words.
	Detail  string
	counted bool
	octets  uint64
}

// A Router is safe for concurrent use. End it with [Router.Close].
type Router struct {
	config  Config
	workers sync.WaitGroup

	mu       sync.Mutex
	changed  sync.Cond
	node     *peer.Node // nil while the link is down
	closed   bool
	stateID  uint32
	serial   uint64
	sessions map[string]*session
	byName   map[string]*session // those that have not logged out
	// control has the requests about the whole router, which go before all others.
	control  *session
	ready    []*session
	pending  int // requests that have no answer yet
	broken   []string
	listing  []string // the Session-Ids of a discovery, sorted
	syncing  syncState
	refusals int
}

// Start boots a router cold.
func Start(config Config) (*Router, error) {
	if err := yamlfile.OneOf(string(config.Dialect), string(Gx), string(GxPlus), string(JSRC), string(PTSP)); err != nil {
		return nil, fmt.Errorf("dialect: %w", err)
	}
	config.Retry, config.Window = cmp.Or(config.Retry, DefaultRetry), cmp.Or(config.Window, DefaultWindow)
	r := &Router{config: config, stateID: uint32(time.Now().Unix()), sessions: map[string]*session{}, byName: map[string]*session{}, control: new(session)}
	r.changed.L = &r.mu
	for range config.Window {
		r.workers.Go(r.work)
	}
	r.Reboot(true)
	return r, nil
}

func (r *Router) isGx() bool { return applications[r.config.Dialect] == gx.Application }

func (r *Router) say(format string, args ...any) {
	if r.config.Say != nil {
		r.config.Say(fmt.Sprintf(format, args...))
	}
}

// LinkUp connects, and goes on doing so.
func (r *Router) LinkUp() {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.node != nil || r.closed {
		return
	}
	config := r.config.Config
	config.StateID, config.Product, config.Reconnect = r.stateID, "Tollgate router", time.Second
	config.Dictionary = dict.Standard().Lenient()
	config.Applications = []peer.Application{{ID: applications[r.config.Dialect], Vendor: avp.VendorJuniper, Handlers: r.saeHandlers()}}
	if r.isGx() {
		config.Applications[0].Vendor, config.Applications[0].Handlers = avp.Vendor3GPP, map[diameter.Command]peer.Handler{gx.CommandRA: r.onSession(r.reauthorize)}
	}
	if r.config.Dialect == GxPlus {
		config.Applications = append(config.Applications,
			peer.Application{ID: recovery.Application, Vendor: avp.VendorJuniper, Handlers: map[diameter.Command]peer.Handler{recovery.CommandJSD: r.discover}})
	}
	config.OnOpen = func(p *peer.Peer) {
		r.mu.Lock()
		defer r.mu.Unlock()
		r.syncing.cycle = 0 // it may be another server now
		r.say("connected to %s", p.Host)
		r.changed.Broadcast()
	}
	r.node = peer.New(config)
	r.node.Connect()
}

// LinkDown drops the connection at once. Subscribers still come and go.
func (r *Router) LinkDown() {
	r.mu.Lock()
	node := r.node
	r.node = nil
	r.changed.Broadcast()
	r.mu.Unlock()
	if node != nil {
		now, cancel := context.WithCancel(context.Background())
		cancel()
		node.Shutdown(now)
	}
}

// Reboot drops the link and brings it back. A cold boot loses every session. A
// warm one keeps them, but Juniper's dialects lose the logouts still to be told.
func (r *Router) Reboot(cold bool) {
	r.LinkDown()
	r.mu.Lock()
	for _, s := range r.sessions {
		if cold || s.leaving && r.config.Dialect != Gx {
			r.remove(s)
		}
	}
	event, kind := avp.JuniperEventTypeWarmBoot, avp.JuniperSynchronizationTypeFull
	if cold {
		event, kind = avp.JuniperEventTypeColdBoot, avp.JuniperSynchronizationTypeNoState
		r.stateID++
		r.cancel(r.control)
	}
	r.announce(event, kind)
	r.mu.Unlock()
	r.LinkUp()
}

// Resynchronize asks the server to compare all sessions, as an operator would.
func (r *Router) Resynchronize() {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.announce(avp.JuniperEventTypeDiscoveryRequest, avp.JuniperSynchronizationTypeFull)
}

func (r *Router) announce(event avp.JuniperEventType, kind avp.JuniperSynchronizationType) {
	if r.config.Dialect == GxPlus {
		r.tell(event)
	} else if !r.isGx() {
		r.query(kind)
	}
}

// Close ends the router.
func (r *Router) Close() {
	r.mu.Lock()
	r.closed = true
	r.mu.Unlock()
	r.LinkDown()
	r.workers.Wait()
}

// Break makes the router refuse rules whose names fit the patterns, in place of
// any earlier ones.
func (r *Router) Break(patterns ...string) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.broken = patterns
}

// Login starts a subscriber's session, after logging out any that it has.
func (r *Router) Login(who Subscriber) (id string) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if earlier := r.byName[who.Name]; earlier != nil {
		r.logout(earlier)
	}
	s := &session{id: r.newID(), Subscriber: who, local: true, rules: map[string]*Rule{}}
	r.sessions[s.id], r.byName[who.Name] = s, s
	r.login(s)
	return s.id
}

func (r *Router) newID() string {
	r.serial++
	return fmt.Sprintf("%s;%010d;%010d", r.config.Host, r.stateID, r.serial)
}

// Logout ends a subscriber's session.
func (r *Router) Logout(name string) error { return r.with(name, r.logout) }

// Use counts octets that a subscriber has received.
func (r *Router) Use(name string, octets uint64) error {
	return r.with(name, func(s *session) {
		if r.isGx() {
			r.monitor(s, octets)
		} else {
			r.carry(s, octets)
		}
	})
}

func (r *Router) with(name string, act func(*session)) error {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.byName[name] == nil {
		return fmt.Errorf("%q is not logged in", name)
	}
	act(r.byName[name])
	return nil
}

// Session returns that of one subscriber.
func (r *Router) Session(name string) (view Session, err error) {
	err = r.with(name, func(s *session) { view = s.view() })
	return view, err
}

// Sessions lists those that have not logged out, oldest first.
func (r *Router) Sessions() (views []Session) {
	r.mu.Lock()
	defer r.mu.Unlock()
	for _, s := range r.byName {
		views = append(views, s.view())
	}
	slices.SortFunc(views, func(a, b Session) int { return cmp.Compare(a.ID, b.ID) })
	return views
}

func (s *session) view() Session {
	view := Session{ID: s.id, Subscriber: s.Subscriber, Local: s.local}
	for _, name := range slices.Sorted(maps.Keys(s.rules)) {
		view.Rules = append(view.Rules, *s.rules[name])
	}
	return view
}

// Status counts what a router has.
type Status struct {
	Connected bool
	// Pending are requests with no answer yet, and Refusals logins since the start.
	Sessions, Pending, Refusals int
}

// Status returns the counts.
func (r *Router) Status() Status {
	r.mu.Lock()
	defer r.mu.Unlock()
	return Status{r.isConnected(), len(r.byName), r.pending, r.refusals}
}

func (r *Router) isConnected() bool { return r.node != nil && r.node.IsOpen(r.config.Rules[0].Host) }

// AwaitLink returns once the router is connected, or has had a retry's time to.
func (r *Router) AwaitLink(ctx context.Context) {
	ctx, cancel := context.WithTimeout(ctx, r.config.Retry)
	defer cancel()
	defer context.AfterFunc(ctx, func() {
		r.mu.Lock()
		defer r.mu.Unlock()
		r.changed.Broadcast()
	})()
	r.mu.Lock()
	defer r.mu.Unlock()
	for !r.isConnected() && ctx.Err() == nil {
		r.changed.Wait()
	}
}
