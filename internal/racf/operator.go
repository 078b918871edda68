package racf

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"maps"
	"slices"
	"strings"

	"github.com/tollgate/tollgate/internal/admission"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/media"
	"github.com/tollgate/tollgate/internal/paging"
)

// ErrNotFound says that a session or a component is not live.
var ErrNotFound = errors.New("is not live")

// Abort ends a session on the operator's word, and sends ASR.
func (f *RACF) Abort(tx *engine.Tx, session string) error {
	r := f.sessions.Get(session)
	if r == nil {
		return fmt.Errorf("session %q %w", session, ErrNotFound)
	}
	f.abort(tx, r, Aborted, "the operator asked")
	return nil
}

// ReleaseComponent takes one media component from a session, and sends RAR if
// the client subscribed to that. Taking the last one aborts the session.
func (f *RACF) ReleaseComponent(tx *engine.Tx, session string, number uint32) error {
	r := f.sessions.Get(session)
	if r == nil || !slices.ContainsFunc(r.media, func(c media.Component) bool { return c.Number == number && !c.Removed() }) {
		return fmt.Errorf("media component %d of session %q %w", number, session, ErrNotFound)
	}
	if len(r.demand().Claims) == 1 {
		return f.Abort(tx, session)
	}
	notice := r.notice(ComponentReleased)
	notice.Component = number
	f.options.Notify(tx, notice)
	f.drop(tx, r, number)
	return nil
}

// Reserved returns what is held on a link.
func (f *RACF) Reserved(_ *engine.Tx, link string) admission.Bandwidth {
	return f.ledger.Reserved(link)
}

// ReservedBy returns what a subscriber holds, and in how many sessions.
func (f *RACF) ReservedBy(_ *engine.Tx, subscriber string) (admission.Bandwidth, int) {
	return f.ledger.ReservedBy(subscriber), len(f.reservationsOf(subscriber))
}

// Count returns the number of live sessions.
func (f *RACF) Count(*engine.Tx) int { return f.sessions.Len() }

// SessionIDs yields those of the live sessions.
func (f *RACF) SessionIDs(*engine.Tx) iter.Seq[string] { return f.sessions.Keys() }

// A Query selects sessions. Empty fields select all.
type Query struct {
	Session    string
	Subscriber string `query:"subscriber"`
	Link       string `query:"link" doc:"sessions on this link or below it"`
	Origin     string `query:"origin" doc:"the client's Origin-Host"`
	paging.Window
}

// A Page is some sessions, oldest first.
type Page struct {
	Sessions []Session `json:"sessions"`
	Next     uint64    `json:"next,omitempty" doc:"pass it as from for the next page; absent on the last"`
}

// List returns a page of sessions.
func (f *RACF) List(_ *engine.Tx, q Query) Page {
	found, next := paging.Select(f.candidates(q), q.From, q.Limit,
		func(r *reservation) uint64 { return r.hold.Serial }, func(r *reservation) bool { return f.matches(r, q) })
	page := Page{Sessions: []Session{}, Next: next}
	for _, r := range found {
		page.Sessions = append(page.Sessions, f.view(r))
	}
	return page
}

func (f *RACF) candidates(q Query) iter.Seq[*reservation] {
	var few []*reservation
	switch {
	case q.Session != "":
		if r := f.sessions.Get(q.Session); r != nil {
			few = append(few, r)
		}
	case q.Subscriber != "" && !f.options.Delegates:
		few = f.reservationsOf(q.Subscriber)
	default:
		return f.sessions.All
	}
	return slices.Values(few)
}

func (f *RACF) matches(r *reservation, q Query) bool {
	if q.Subscriber != "" && q.Subscriber != r.subscriber || q.Origin != "" && !strings.EqualFold(q.Origin, r.client.Value().Host) ||
		!paging.Has(q.Search, r.hold.Session, r.subscriber) {
		return false
	}
	if q.Link == "" {
		return true
	}
	for link := f.catalog.Link(f.catalog.AccessOf(r.subscriber).Link); link != nil; link = f.catalog.Link(link.Parent) {
		if link.Name == q.Link {
			return true
		}
	}
	return false
}

// Attachments returns a page of them, on one line or on all, and where the next one starts.
func (f *RACF) Attachments(_ *engine.Tx, line string, w paging.Window) (views []AttachmentView, next uint64) {
	found, next := paging.Select(maps.Values(f.attachments.byName), w.From, w.Limit, func(a *Attachment) uint64 { return uint64(a.Number) }, func(a *Attachment) bool {
		return cmp.Or(line, a.Line) == a.Line && (w.Search == "" || paging.Has(w.Search, a.Line, a.UserName, a.location().addresses()))
	})
	views = []AttachmentView{}
	for _, a := range found {
		views = append(views, AttachmentView{*a, cmp.Or(f.ownerOf(a), nobody).Name})
	}
	return views, next
}
