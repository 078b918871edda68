// Package journal remembers the last decisions and their rates, in bounded memory.
// It answers "why did this call fail?" after the fact, with no trace running.
package journal

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/tollgate/tollgate/internal/paging"
	"github.com/tollgate/tollgate/internal/record"
)

// maxText bounds each text of a decision, since peers choose most of them.
const maxText = 1024

// A Decision is the answer to a request, or something that the server did to a session unasked.
type Decision struct {
	Serial    uint64    `json:"serial"`
	Time      time.Time `json:"time"`
	Interface string    `json:"interface"`
	What      string    `json:"what" doc:"the request, such as CCR-I, or an act such as session aborted"`
	Code      uint32    `json:"code,omitempty" doc:"absent for an act"`
	Result    string    `json:"result,omitempty"`
	// Adverse says that the subscriber went without.
	Adverse    bool   `json:"adverse" doc:"it is a refusal, or took something away"`
	Reason     string `json:"reason,omitempty"`
	Subscriber string `json:"subscriber,omitempty"`
	Claimed    string `json:"claimed,omitempty" doc:"the identities of a request that is no subscriber's"`
	Session    string `json:"session,omitempty"`
	Origin     string `json:"origin,omitempty"`
}

func (d *Decision) texts() [8]*string {
	return [...]*string{&d.Interface, &d.What, &d.Result, &d.Reason, &d.Subscriber, &d.Claimed, &d.Session, &d.Origin}
}

// The texts follow these fields, in their order.
const (
	fieldSerial = 1 + iota
	fieldTime
	fieldCode
	firstText
)

func (d *Decision) write(w *record.Writer) {
	w.Uint(fieldSerial, d.Serial)
	w.Time(fieldTime, d.Time)
	w.Uint(fieldCode, uint64(d.Code))
	for i, text := range d.texts() {
		w.Text(firstText+record.Number(i), (*text)[:min(len(*text), maxText)])
	}
}

func (d *Decision) readField(f record.Field) error {
	switch f.Number {
	case fieldSerial:
		d.Serial = f.Uint
	case fieldTime:
		d.Time = f.Time().UTC()
	case fieldCode:
		d.Code = uint32(f.Uint)
	default:
		*d.texts()[f.Number-firstText] = strings.ToValidUTF8(f.Text(), "?")
	}
	return nil
}

// A Journal is safe for concurrent use. The zero value is ready.
type Journal struct {
	mu     sync.Mutex
	serial uint64
	// They are kept apart, so that a busy hour's successes do not push a refusal out.
	adverse, others ring
	scratch         record.Writer
	activity        activity
}

// Note keeps an act.
func (j *Journal) Note(d *Decision) {
	j.mu.Lock()
	defer j.mu.Unlock()
	j.keep(d)
}

// Answered keeps the answer to a request that took that long, and counts it.
func (j *Journal) Answered(d *Decision, took time.Duration) {
	j.mu.Lock()
	defer j.mu.Unlock()
	j.keep(d)
	j.activity.count(d, took)
}

// shedKept is how many refusals for overload are kept in a second, so that a
// flood of them costs little and does not push the other refusals out at once.
const shedKept = 10

// Shed counts a refusal for overload, and reports whether to [Journal.Note] it too.
func (j *Journal) Shed(now time.Time, iface, result string) bool {
	j.mu.Lock()
	defer j.mu.Unlock()
	j.activity.tally(&Decision{Time: now, Interface: iface, Result: result, Adverse: true})
	j.activity.shed++
	return j.activity.shed <= shedKept
}

func (j *Journal) keep(d *Decision) {
	j.serial++
	d.Serial = j.serial
	j.scratch.Reset()
	if d.write(&j.scratch); d.Adverse {
		j.adverse.add(j.scratch.Bytes())
	} else {
		j.others.add(j.scratch.Bytes())
	}
}

// A Query selects decisions. Empty fields select all.
type Query struct {
	Subscriber string `query:"subscriber"`
	Adverse    bool   `query:"adverse" doc:"only refusals, and acts that took something away"`
	Search     string `query:"q" doc:"text in any field, in any case"`
	From       uint64 `query:"from" doc:"next of the page before"`
	Limit      int    `query:"limit" default:"100" minimum:"1" maximum:"10000"`
}

func (q *Query) selects(d *Decision) bool {
	texts := d.texts()
	return (q.From == 0 || d.Serial <= q.From) && cmp.Or(q.Subscriber, d.Subscriber) == d.Subscriber &&
		(q.Search == "" || slices.ContainsFunc(texts[:], func(text *string) bool { return paging.Has(q.Search, *text) }) || q.Search == strconv.Itoa(int(d.Code)))
}

// A DecisionPage is some decisions, newest first.
type DecisionPage struct {
	Decisions []Decision `json:"decisions"`
	Next      uint64     `json:"next,omitempty" doc:"pass it as from for the next page; absent on the last"`
}

// List holds no lock while it searches.
func (j *Journal) List(q Query) DecisionPage {
	j.mu.Lock()
	rings := map[bool]ring{true: j.adverse.view(), false: j.others.view()}
	j.mu.Unlock()
	if q.Adverse {
		delete(rings, false)
	}
	found := []Decision{}
	for adverse, r := range rings {
		enough := len(found) + q.Limit + 1
		for entry := range r.having(q.Subscriber) {
			d := Decision{Adverse: adverse}
			if record.Read(entry, d.readField) == nil && q.selects(&d) {
				found = append(found, d)
			}
			if len(found) == enough {
				break
			}
		}
	}
	slices.SortFunc(found, func(a, b Decision) int { return cmp.Compare(b.Serial, a.Serial) })
	if len(found) > q.Limit {
		return DecisionPage{found[:q.Limit], found[q.Limit].Serial}
	}
	return DecisionPage{Decisions: found}
}
