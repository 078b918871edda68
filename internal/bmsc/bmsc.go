// Package bmsc is the charging function of a BM-SC (3GPP TS 32.273 §5). It
// learns of events from GGSNs on Gmb (TS 29.061 §17) and from the API, reports
// them to a CDF on Rf, and asks an OCS for credit on Ro.
//
// A volume costs the same however many have joined: a bearer has running
// counters, and each account and credit session has its mark on them. What
// happens to all members at once goes into the bearer's log of events, which
// they catch up with a few hundred at a time.
package bmsc

import (
	"fmt"
	"net/netip"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/dict"
	"github.com/tollgate/tollgate/diameter/gmb"
	"github.com/tollgate/tollgate/diameter/peer"
	"github.com/tollgate/tollgate/diameter/ro"
	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/config"
	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/record"
	"github.com/tollgate/tollgate/internal/space"
	"github.com/tollgate/tollgate/internal/store"
)

// Options are what a BM-SC is made from.
type Options struct {
	config.BMSC
	Edge  *edge.Edge
	Zone  *engine.Zone
	Guard *space.Guard
	// Restarts keeps Session-Ids apart when a restart takes less than a second.
	Restarts uint8
}

// A BMSC is one zone's MBMS services.
type BMSC struct {
	Options
	lenient          *diameter.Dictionary
	reports, refused *engine.Queue
	// The reports below loaded are from before the start, when lastCDF was the one in use.
	lastCDF   int
	loaded    store.Serial
	resending sync.Mutex
	connected chan struct{}
	trouble   atomic.Pointer[string] // why the last ACR was not taken

	// The rest belongs to the zone.
	catalog *catalog.Catalog
	// bearers include those that are retired and not yet wound up. The two indexes do not.
	bearers       map[store.Serial]*bearer
	byName        map[string]*bearer
	byAddress     map[netip.Addr][]*bearer
	contexts      map[string]*member // by Session-Id on Gmb, as are registrations
	registrations map[string]*node
	accounts      map[string]*account
	credits       map[string]*credit
	keys          map[string]*credit // being debited, by errand
	// ggsns have the last Origin-State-Id of each host, and addresses where it has connected from.
	ggsns     map[string]edge.Client
	addresses map[string]netip.Addr
	next      store.Serial
	// urgent and ready are the credits that wait to send, with and without someone who waits for them.
	urgent, ready []*credit
	flying        int
	unsaved       []stored
	group         group
	scratch       record.Writer
	encoder       diameter.Encoder
	outgoing      ro.CCR
}

// An entry is what bearers, members and credits have in common.
type entry struct {
	serial      store.Serial
	dirty, gone bool
}

func (e *entry) common() *entry { return e }

type stored interface {
	common() *entry
	table() store.Table
	Write(*record.Writer)
}

func (s *BMSC) newEntry() entry {
	s.next++
	return entry{serial: s.next}
}

func (s *BMSC) newSession() string { return fmt.Sprint(s.Edge.NewSession(), ";", s.Restarts) }

// touch has something stored, or deleted if it is gone, at the end of the decision.
func (s *BMSC) touch(it stored) {
	if e := it.common(); !e.dirty {
		e.dirty, s.unsaved = true, append(s.unsaved, it)
	}
}

// conclude ends every decision of this package.
func (s *BMSC) conclude(tx *engine.Tx) {
	s.pump(tx)
	for _, it := range s.unsaved {
		if b, ok := it.(*bearer); ok {
			b.windUp(tx)
		}
		e := it.common()
		if e.dirty = false; e.gone {
			tx.Delete(it.table(), e.serial.Key())
		} else {
			tx.Put(it.table(), e.serial.Key(), s.encode(it))
		}
	}
	clear(s.unsaved)
	s.unsaved = s.unsaved[:0]
}

func (s *BMSC) encode(it stored) []byte {
	s.scratch.Reset()
	it.Write(&s.scratch)
	return s.scratch.Bytes()
}

func (s *BMSC) whole(decision func(*engine.Tx)) func(*engine.Tx) {
	return func(tx *engine.Tx) {
		decision(tx)
		s.conclude(tx)
	}
}

func (s *BMSC) decide(decision func(*engine.Tx)) { s.Zone.Decide(s.whole(decision), nil) }

func (s *BMSC) do(decision func(*engine.Tx) error) error {
	return s.Zone.Do(func(tx *engine.Tx) error {
		defer s.conclude(tx)
		return decision(tx)
	})
}

// room refuses new work while the disk is full. What has begun is still reported.
func (s *BMSC) room() error {
	if err := s.Guard.Check(); err != nil {
		return diameter.Errorf(avp.ResultOutOfSpace, "%v", err)
	}
	return nil
}

// Load reads the services' state. Timers and requests wait for [BMSC.Resume].
func Load(snapshot store.Snapshot, c *catalog.Catalog, options Options) (s *BMSC, err error) {
	s = &BMSC{
		Options: options, lenient: dict.Standard().Lenient(), connected: make(chan struct{}, 1), catalog: c,
		bearers: map[store.Serial]*bearer{}, contexts: map[string]*member{}, registrations: map[string]*node{}, accounts: map[string]*account{},
		credits: map[string]*credit{}, keys: map[string]*credit{}, ggsns: map[string]edge.Client{}, addresses: map[string]netip.Addr{},
	}
	if s.reports, err = s.Zone.LoadQueue(snapshot, store.Reports); err != nil {
		return nil, err
	}
	s.loaded = s.reports.Head() + store.Serial(s.reports.Len())
	last, err := store.Get(snapshot, store.Counters, reportingKey)
	if s.lastCDF = max(slices.Index(s.CDF, string(last)), 0); err != nil {
		return nil, err
	}
	if s.refused, err = s.Zone.LoadQueue(snapshot, store.RefusedReports); err != nil {
		return nil, err
	}
	for _, load := range [...]func(store.Snapshot) error{s.loadBearers, s.loadMembers, s.loadCredits, s.loadGGSNs} {
		if err := load(snapshot); err != nil {
			return nil, err
		}
	}
	return s, nil
}

// Resume takes up what was under way.
func (s *BMSC) Resume(tx *engine.Tx) {
	for _, a := range s.accounts {
		a.schedule(tx)
	}
	for _, c := range s.credits {
		c.resume(tx)
	}
	for _, b := range s.bearers {
		for _, m := range slices.Clone(b.members) {
			switch m.stage {
			case Pending: // its request was never answered, so a copy must be taken for a new one
				for _, session := range m.sessions {
					delete(s.contexts, session.id)
				}
				m.sessions = nil
				m.expel(tx, b.read(tx.Now), "the server restarted")
			case Authorized:
				m.awaitActivation(tx)
			case Active, Removed:
			}
		}
		b.sweepSoon(tx)
		b.drive(tx)
	}
	s.Adopt(tx, s.catalog)
}

// Connected notes where a peer is, and tries again what waited for one.
func (s *BMSC) Connected(tx *engine.Tx, p *peer.Peer) {
	defer s.conclude(tx)
	engine.Nudge(s.connected)
	for _, c := range s.credits {
		if c.request != nil {
			c.enqueue(tx)
		}
	}
	if !slices.Contains(p.Applications, gmb.Application) {
		return
	}
	if len(s.addresses) == maxGGSNs {
		clear(s.addresses)
	}
	s.addresses[strings.ToLower(p.Host)] = p.Address.Addr().Unmap()
	s.observe(tx, s.Edge.Self(p))
	for _, b := range s.bearers {
		b.followCatalog(tx)
		b.wake(tx)
	}
}

// Counts are what an operator sees of the whole function.
type Counts struct {
	Members int    `json:"members"`
	Credits int    `json:"credit_sessions"`
	Waiting int    `json:"waiting" doc:"ACRs that no CDF has answered"`
	Refused int    `json:"refused" doc:"ACRs that a CDF has refused for good, and that are set aside"`
	Trouble string `json:"trouble,omitempty" doc:"why the last ACR was not taken"`
	// Busy counts the bearers whose members have events to catch up with, and the credits that have a request to make.
	Busy int `json:"busy" doc:"services and credit sessions with requests still to make"`
}

// Counts returns the counts now.
func (s *BMSC) Counts(*engine.Tx) Counts {
	counts := Counts{Credits: len(s.credits), Waiting: s.reports.Len(), Refused: s.refused.Len(), Busy: s.flying + len(s.urgent) + len(s.ready)}
	for _, b := range s.bearers {
		counts.Members, counts.Busy = counts.Members+len(b.members), counts.Busy+min(len(b.events), 1)
	}
	if trouble := s.trouble.Load(); trouble != nil {
		counts.Trouble = *trouble
	}
	return counts
}

func conflict(format string, args ...any) error {
	return diameter.Errorf(avp.ResultUnableToComply, format, args...)
}
func invalid(format string, args ...any) error {
	return diameter.Errorf(avp.ResultInvalidAVPValue, format, args...)
}

func rejected(why string) error { return diameter.Errorf(avp.ResultAuthorizationRejected, "%s", why) }

func second(t time.Time) time.Time { return time.Unix(t.Unix(), 0) }

// Knows reports whether a session on Gmb or Ro is live here, and whether it has just ended.
func (s *BMSC) Knows(tx *engine.Tx, session string) (live, ended bool) {
	_, ended = tx.Recall(store.Members, session)
	return s.contexts[session] != nil || s.registrations[session] != nil || s.credits[session] != nil, ended
}
