package server

import (
	"slices"

	"github.com/tollgate/tollgate/diameter/gmb"
	"github.com/tollgate/tollgate/diameter/peer"
	"github.com/tollgate/tollgate/internal/engine"
)

func (s *server) nodeConfig() peer.Config {
	d, access := &s.config.Diameter, s.edge.Adopt(s.config)
	return s.withOverloadControl(peer.Config{
		Host: s.config.Identity.Host, Realm: s.config.Identity.Realm, Aliases: d.Aliases, Realms: d.Realms, StateID: s.edge.StateID,
		Applications: slices.Concat(s.racsApplications(), s.chargingApplications(), s.pcrf.Applications(), s.sae.Applications()),
		Rules:        access.Rules, Routes: access.Routes, TLS: access.TLS, Dictionary: s.config.Dictionary,
		MaxMessage: int(d.MaxMessage), MaxConnections: int(d.MaxConnections),
		HandshakeTimeout: d.CERTimeout, Watchdog: d.Watchdog, Reconnect: d.Reconnect,
		Log: s.log, OnOpen: s.peerOpened, OnAnswer: s.answered, OnMessage: s.passed,
	})
}

func (s *server) peerOpened(p *peer.Peer) {
	if s.edge.Meet(p); s.rcef != nil {
		s.rcef.Connected(s.edge.Self(p))
	}
	s.zone.Decide(func(tx *engine.Tx) {
		s.spdf.RACF.Observe(tx, s.edge.Self(p))
		s.spdf.Connected(tx, s.edge.Self(p))
		s.enforcer.Connected(tx, p.Host)
		s.ocs.Observe(tx, s.edge.Self(p))
		s.logins.Connected(tx, s.edge.Self(p))
		s.charging.CDF.Observe(tx, s.edge.Self(p))
		s.charging.BMSC.Connected(tx, s.edge.Self(p), p.Address.Addr().Unmap(), slices.Contains(p.Applications, gmb.Application))
	}, nil)
	s.zone.RetryLetters()
}
