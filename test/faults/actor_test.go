package faults

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/internal/admission"
	"github.com/tollgate/tollgate/internal/ocs"
	"github.com/tollgate/tollgate/internal/sim"
)

// longestSession keeps a late copy of any of a session's requests within what the server promises to know again.
const longestSession = 12

// equipment is the one origin of all requests.
var equipment = &sim.Client{Host: "load." + sim.Realm}

// An actor runs sessions of one kind in one zone, one request at a time.
type actor struct {
	id, zone int
	network  network
	books    *books
	random   *rand.Rand
	// play makes a request. It and the step's book run with the books locked.
	play     func(*actor, *session, move) step
	sessions []*session
	begun    int
	goal     goal
}

type session struct {
	id         string
	serial     int
	subscriber int
	// number is that of its next request.
	number uint32
	rate   admission.Rate
}

// A move is what a request does to its session.
type move int

const (
	begin move = iota
	change
	end
	// once is a request that needs no session, where the interface has such.
	once
)

// A step is a Diameter request or a top-up, and what its answer means.
type step struct {
	request diameter.Typed
	account string
	payment ocs.Payment
	// refusal is the one result besides success that may come.
	refusal diameter.Result
	// book returns whether the session lives on, unless the move has ended it anyway.
	book func(answer diameter.Message, granted bool) (lives bool)
}

// A goal is what the actors work towards.
type goal int

const (
	churn goal = iota
	// fill opens each actor's sessions, and drain ends them.
	fill
	drain
)

// next returns nil once the goal is reached. The session is out of the actor's list until it is kept again.
func (a *actor) next() (*session, move) {
	g, open := a.goal, len(a.sessions)
	switch dice := a.random.IntN(100); {
	case g == drain && open == 0, g == fill && open >= a.network.sessions:
		return nil, end
	case g == drain:
		return a.pick(), end
	case g == fill, open < a.network.sessions && dice < 60, open == 0:
		return a.fresh(), begin
	case dice >= 88:
		return a.fresh(), once
	}
	s := a.pick()
	if s.number >= longestSession || open >= a.network.sessions && a.random.IntN(3) == 0 {
		return s, end
	}
	return s, change
}

func (a *actor) fresh() *session {
	a.begun++
	return &session{id: fmt.Sprintf("%s;%d;%d", equipment.Host, a.id, a.begun), serial: a.begun, subscriber: a.random.IntN(a.network.subscribers())}
}

func (a *actor) pick() *session {
	i, last := a.random.IntN(len(a.sessions)), len(a.sessions)-1
	s := a.sessions[i]
	a.sessions[i] = a.sessions[last]
	a.sessions = slices.Delete(a.sessions, last, last+1)
	return s
}

func (a *actor) conclude(s *session, m move, taken step, answer diameter.Message) {
	result := avp.ResultSuccess
	if taken.request != nil {
		result = avp.ResultOf(answer)
	}
	if result != avp.ResultSuccess && result != taken.refusal {
		a.books.surprises.add(surprise, "request %d of %s (%T) got %v: %s", s.number, s.id, taken.request, result, avp.Text(answer.Body, avp.KeyErrorMessage))
	}
	if s.number++; taken.book(answer, result == avp.ResultSuccess) && m != end {
		a.sessions = append(a.sessions, s)
	}
}

var requestTypes = map[move]avp.CCRequestType{
	begin: avp.CCRequestTypeInitial, change: avp.CCRequestTypeUpdate, end: avp.CCRequestTypeTermination, once: avp.CCRequestTypeEvent,
}
