package server

import (
	"maps"
	"sync"
	"time"
	"unicode/utf8"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/peer"
	"github.com/tollgate/tollgate/internal/dissect"
	"github.com/tollgate/tollgate/internal/engine"
)

// shedding counts what overload control refuses. The zero value is ready.
type shedding struct {
	mu     sync.Mutex
	counts map[string]uint64 // by interface
}

// teachTriage tells it of the sessions that the zone was loaded with.
func (z *zone) teachTriage(tx *engine.Tx) {
	for session := range z.spdf.RACF.SessionIDs(tx) {
		z.server.triage.Know(session)
	}
}

// shed counts every refusal, and keeps a sample as decisions.
func (s *server) shed(r *peer.Request, answer diameter.Message) {
	words := s.config.Dictionary
	name := dissect.Interface(words, r.ApplicationID())
	s.shedding.mu.Lock()
	if s.shedding.counts == nil {
		s.shedding.counts = map[string]uint64{}
	}
	s.shedding.counts[name]++
	s.shedding.mu.Unlock()
	if s.journal.Shed(time.Now(), name, words.ResultName(avp.ResultTooBusy)) {
		s.journal.Note(new(s.decisionOf(r.Message, answer, "")))
	}
}

func (s *server) collectOverload(put meter) {
	s.shedding.mu.Lock()
	counts := maps.Clone(s.shedding.counts)
	s.shedding.mu.Unlock()
	for name, count := range counts {
		put(shedMetric, float64(count), name)
	}
	for _, p := range s.node.Peers() {
		if p.Reduction > 0 && utf8.ValidString(p.Host) { // as a label must be
			put(reductionMetric, float64(p.Reduction), p.Host)
		}
	}
}
