package server

import (
	"slices"
	"time"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/peer"
	"github.com/tollgate/tollgate/internal/api"
	"github.com/tollgate/tollgate/internal/bmsc"
	"github.com/tollgate/tollgate/internal/cdf"
	"github.com/tollgate/tollgate/internal/e4"
	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/enforce"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/ocs"
	"github.com/tollgate/tollgate/internal/overload"
	"github.com/tollgate/tollgate/internal/pcrf"
	"github.com/tollgate/tollgate/internal/racf"
	"github.com/tollgate/tollgate/internal/rcef"
	"github.com/tollgate/tollgate/internal/sae"
	"github.com/tollgate/tollgate/internal/spdf"
	"github.com/tollgate/tollgate/internal/zoning"
)

// loadTime is how long beyond a lease a request waits for its zone.
const loadTime = 2 * time.Second

func (s *server) wireDiameter() {
	c, d, access := s.config, &s.config.Diameter, s.roll.Adopt(s.config)
	s.triage = overload.New(s.catalog.Load, c.Juniper.Numbers)
	settings := peer.Config{
		Host: c.Identity.Host, Realm: c.Identity.Realm, Aliases: d.Aliases, Realms: d.Realms, StateID: s.stateID, Applications: s.applications(),
		Rules: access.Rules, Routes: access.Routes, TLS: access.TLS, Dictionary: c.Dictionary,
		MaxMessage: int(d.MaxMessage), MaxConnections: int(d.MaxConnections),
		HandshakeTimeout: d.CERTimeout, Watchdog: d.Watchdog, Reconnect: d.Reconnect, Sheddable: s.triage.Sheddable,
		Log: s.log, OnOpen: s.peerOpened, OnAnswer: s.answered, OnShed: s.shed, OnMessage: s.passed,
	}
	if s.cluster != nil {
		settings.OwnOrigin, settings.Speaks, settings.OnClose = true, s.cluster.Speaks, s.cluster.PeerClosed
		settings.OnOpen = func(p *peer.Peer) {
			s.cluster.PeerOpened(p)
			s.peerOpened(p)
		}
	}
	s.node = peer.New(settings)
	if s.network = s.node; s.cluster != nil {
		s.network, s.cluster.Diameter = s.cluster, s.node
	}
	r := &s.router
	r.Catalog, r.Node, r.Roll, r.Cluster, r.OnForwarded = s.catalog.Load, s.node, &s.roll, s.cluster, s.servedForNode
	r.Ready = s.home.ready
	r.Numbers, r.AddressRealm, r.Patience = c.Juniper.Numbers, c.RACS.AddressRealm, c.Cluster.Lease+loadTime
}

// applications are those of a zone with nothing in it, since the node may hold none. Every command goes to the router.
func (s *server) applications() []peer.Application {
	e := new(edge.Edge)
	blank := &zone{
		spdf: &spdf.SPDF{Edge: e}, enforcer: &enforce.Enforcer{Edge: e}, e4: &e4.Server{Edge: e}, ocs: ocs.Blank(e), pcrf: new(pcrf.PCRF), sae: new(sae.SAE),
		charging: charging{Charging: api.Charging{BMSC: &bmsc.BMSC{Options: bmsc.Options{Edge: e}}, CDF: &cdf.CDF{Options: cdf.Options{Edge: e}}}},
	}
	if s.config.RCEF != nil {
		blank.rcef = &rcef.RCEF{Options: rcef.Options{Edge: e}}
	}
	list := blank.applications()
	for _, application := range list {
		for code := range application.Handlers {
			application.Handlers[code] = s.router.Route
		}
	}
	return list
}

func (z *zone) applications() []peer.Application {
	return slices.Concat(z.racsApplications(), z.chargingApplications(), z.pcrf.Applications(), z.sae.Applications())
}

type command struct {
	application diameter.ApplicationID
	code        diameter.Command
}

func handlersOf(applications []peer.Application) map[command]peer.Handler {
	handlers := map[command]peer.Handler{}
	for _, application := range applications {
		for code, handler := range application.Handlers {
			handlers[command{application.ID, code}] = handler
		}
	}
	return handlers
}

func (z *zone) hasStopped() bool {
	select {
	case <-z.engine.Done():
		return true
	default:
		return false
	}
}

// Serve implements [zoning.Zone].
func (z *zone) Serve(r *peer.Request) bool {
	switch handler := z.handlers[command{r.ApplicationID(), r.Command}]; {
	case z.hasStopped():
		return false
	case handler == nil:
		r.Reject(diameter.Errorf(avp.ResultCommandUnsupported, "the node that has zone %s does not serve command %d; give every node the same roles", z.name, r.Command))
	default:
		r.Serve(handler)
	}
	return true
}

// Claim implements [zoning.Zone].
func (z *zone) Claim(session string, who racf.Identity) (claim zoning.Strength, isOpen bool) {
	if session == "" && who == (racf.Identity{}) { // so that this need not wait for a long decision
		return 0, !z.hasStopped()
	}
	z.engine.Decide(func(tx *engine.Tx) {
		isOpen, claim = true, zoning.ByPrefix(z.spdf.RACF.Learnt(tx, who))
		for _, r := range z.roles {
			if live, ended := r.Knows(tx, session); live {
				claim = zoning.BySession
			} else if ended {
				claim = max(claim, zoning.ByEndedSession)
			}
		}
	}, nil)
	return claim, isOpen
}

// peerOpened is told of those of every node.
func (s *server) peerOpened(p *peer.Peer) {
	s.roll.Meet(p)
	for _, z := range s.openZones() {
		z.peerOpened(p)
	}
}

func (z *zone) peerOpened(p *peer.Peer) {
	if z.rcef != nil {
		z.rcef.Connected(z.edge.Self(p))
	}
	z.engine.Decide(func(tx *engine.Tx) {
		for _, r := range z.roles {
			r.Connected(tx, p)
		}
	}, nil)
	z.engine.RetryLetters()
}
