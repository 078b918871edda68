package server

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/base"
	"github.com/tollgate/tollgate/diameter/gq"
	"github.com/tollgate/tollgate/diameter/peer"
	"github.com/tollgate/tollgate/internal/config"
	"github.com/tollgate/tollgate/internal/dissect"
	"github.com/tollgate/tollgate/internal/edge"
	"github.com/tollgate/tollgate/internal/journal"
	"github.com/tollgate/tollgate/internal/trace"
)

func sightingOf(p peer.Passage) trace.Sighting {
	return trace.Sighting{Protocol: dissect.Diameter, Sent: p.Sent, Peer: cmp.Or(p.Host, p.Remote.Addr().String()), Local: p.Local, Remote: p.Remote, Message: p.Message}
}

func (s *server) passed(p peer.Passage) {
	if s.traces.On() {
		s.traces.See(sightingOf(p))
	}
}

// interfaceOf tells Rq from Gq', which share an application, by the host at the other end.
func (s *server) interfaceOf(application diameter.ApplicationID, host string) string {
	if application == gq.Application && (s.roll.RuleOf(host).Role == config.RoleSPDF ||
		slices.ContainsFunc(s.config.SPDF.RACFs, func(r config.RACFRoute) bool { return strings.EqualFold(r.Host, host) })) {
		return "Rq"
	}
	return dissect.Interface(s.config.Dictionary, application)
}

// answered counts an answer, and keeps it as a decision.
func (s *server) answered(r *peer.Request, answer diameter.Message) {
	if s.triage.Answered(r, answer); r.Subject != "" && s.traces.On() {
		request := sightingOf(r.Passage())
		request.Time = r.Arrived
		s.traces.Attribute(request, r.Subject)
	}
	d := s.decisionOf(r.Message, answer, r.Subject)
	if r.Application == gq.Application && r.Peer != nil && s.roll.RuleFor(r.Peer).Role == config.RoleSPDF {
		d.Interface = "Rq"
	}
	took := d.Time.Sub(r.Arrived)
	if s.metrics.countAnswer(r.Header, avp.ResultOf(answer), &d, took); r.Application != base.Application || d.Adverse || d.Session != "" {
		s.journal.Answered(&d, took)
	}
}

// servedForNode shows another node's request in the traces and decisions here too, where its subscriber's are looked for.
func (s *server) servedForNode(r *peer.Request, answer diameter.Message) {
	if s.traces.On() {
		request, reply := sightingOf(r.Passage()), sightingOf(r.Passage())
		request.Time, reply.Message, reply.Sent = r.Arrived, answer, true
		if s.traces.See(request); r.Subject != "" {
			s.traces.Attribute(request, r.Subject)
		}
		s.traces.See(reply)
	}
	s.journal.Note(new(s.decisionOf(r.Message, answer, r.Subject)))
}

// decisionOf goes by the request's identities if no role has said whose it is.
func (s *server) decisionOf(request, answer diameter.Message, subscriber string) journal.Decision {
	words := s.config.Dictionary
	result, reason := dissect.Outcome(answer)
	d := journal.Decision{
		Time: time.Now(), Interface: dissect.Interface(words, request.Application), What: dissect.Command(words, request),
		Code: result.Code(), Result: cmp.Or(words.ResultName(result), "other"), Adverse: !result.IsSuccess(), Reason: reason,
		Subscriber: subscriber, Session: avp.Text(request.Body, avp.KeySessionID), Origin: avp.Text(request.Body, avp.KeyOriginHost),
	}
	if subscriber == "" {
		claims := trace.ClaimsOf(request)
		if d.Subscriber = claims.Owner(s.catalog.Load()); d.Subscriber == "" {
			d.Claimed = claims.String()
		}
	}
	return d
}

// localRoles name the role in this process that serves an interface.
var localRoles = map[string]string{"Ro": "local OCS", "Rf": "local CDF", "Re": "local RCEF"}

// askedLocally shows a trace what one role asks of another in this process.
func (s *server) askedLocally(request diameter.Message) (answered func(diameter.Message)) {
	see := func(diameter.Message) {}
	if s.traces.On() {
		role, number := cmp.Or(localRoles[dissect.Interface(s.config.Dictionary, request.Application)], config.Local), s.node.NextEndToEnd()
		see = func(m diameter.Message) {
			m.HopByHop = number
			s.traces.See(trace.Sighting{Protocol: dissect.Diameter, Sent: m.IsRequest(), Peer: role, Message: m})
		}
	}
	see(request)
	return func(answer diameter.Message) {
		see(answer)
		if result, _ := dissect.Outcome(answer); !result.IsSuccess() {
			s.journal.Note(new(s.decisionOf(request, answer, "")))
		}
	}
}

func (s *server) acted(a edge.Act) {
	s.journal.Note(&journal.Decision{Time: time.Now(), Interface: a.Interface, What: a.What, Adverse: true, Reason: a.Reason, Subscriber: a.Subscriber, Session: a.Session})
}
