package engine

import (
	"context"
	"errors"
	"sync"
	"time"

	"github.com/tollgate/tollgate/internal/record"
	"github.com/tollgate/tollgate/internal/store"
)

const (
	// laneWindow is how many letters of one lane are under way at once.
	laneWindow = 64
	// laneMemory is how many more it keeps in memory. The rest wait in the store alone.
	laneMemory   = 4096
	firstBackoff = 500 * time.Millisecond
	lastBackoff  = 30 * time.Second
)

// A Letter is a request that must reach another node. It is stored with its
// cause, and tried until it is answered or expires.
type Letter struct {
	// Lane groups letters that share a fate, so that a peer that is down or
	// ignores one kind of request holds up no others.
	Lane string
	// Via is the next hop to try first.
	Via     string
	Body    []byte
	Expires time.Time
}

// A Courier delivers letters.
type Courier interface {
	// Deliver tries once. With again set, the letter may have arrived before.
	Deliver(ctx context.Context, l Letter, again bool) error
	// GiveUp is told of a letter that expired, and of its last failure.
	GiveUp(l Letter, last error)
}

type letter struct {
	Letter
	serial store.Serial
	again  bool
	tried  chan struct{} // nil once it is closed, and after a restart
}

type lane struct {
	name    string
	queue   []*letter
	workers int
	// The letters from first up to end are not in the queue. One worker at a time reads them in.
	first, end store.Serial
	reading    bool
}

type outbox struct {
	zone  *Zone
	next  store.Serial // these two are under the zone's lock
	count int

	mu      sync.Mutex
	courier Courier
	lanes   map[string]*lane
	retry   chan struct{} // closed to end every back-off
	workers sync.WaitGroup
}

// Post puts a letter in the outbox. The channel is closed when its first try has ended.
func (tx *Tx) Post(l Letter) (tried <-chan struct{}) {
	z := tx.zone
	var w record.Writer
	w.Text(1, l.Lane)
	w.Text(2, l.Via)
	w.Text(3, string(l.Body))
	w.Time(4, l.Expires)
	tx.Put(store.Outbox, z.outbox.next.Key(), w.Bytes())
	posted := &letter{Letter: l, serial: z.outbox.next, tried: make(chan struct{})}
	z.filling.posted = append(z.filling.posted, posted)
	z.outbox.next++
	z.outbox.count++
	return posted.tried
}

func readLetter(key, value []byte) (*letter, error) {
	serial, err := store.ParseSerial(key)
	l := &letter{serial: serial, again: true}
	return l, errors.Join(err, record.Read(value, func(f record.Field) error {
		switch f.Number {
		case 1:
			l.Lane = f.Text()
		case 2:
			l.Via = f.Text()
		case 3:
			l.Body = []byte(f.Text())
		case 4:
			l.Expires = f.Time()
		}
		return nil
	}))
}

func (o *outbox) load(snapshot store.Snapshot) error {
	o.lanes, o.retry = map[string]*lane{}, make(chan struct{})
	return snapshot.Scan(store.Outbox, nil, func(key, value []byte) error {
		l, err := readLetter(key, value)
		o.next, o.count = l.serial+1, o.count+1
		o.enqueue(l)
		return err
	})
}

func (o *outbox) start(courier Courier) {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.courier = courier
	for _, n := range o.lanes {
		o.staff(n)
	}
}

func (o *outbox) stop() {
	o.mu.Lock()
	o.courier = nil
	o.mu.Unlock()
	o.workers.Wait()
}

func (o *outbox) release(letters []*letter) {
	if len(letters) > 0 {
		o.mu.Lock()
		defer o.mu.Unlock()
		for _, l := range letters {
			o.enqueue(l)
		}
	}
}

func (o *outbox) enqueue(l *letter) {
	n := o.lanes[l.Lane]
	if n == nil {
		n = &lane{name: l.Lane}
		o.lanes[l.Lane] = n
	}
	if n.first == n.end && len(n.queue) < laneMemory {
		n.queue = append(n.queue, l)
		o.staff(n)
		return
	}
	if n.first == n.end {
		n.first = l.serial
	}
	if n.end = l.serial + 1; l.tried != nil { // its turn is too far off to wait for
		close(l.tried)
	}
}

// staff starts the workers that a lane lacks.
func (o *outbox) staff(n *lane) {
	for courier, wanted := o.courier, min(n.workers+len(n.queue), laneWindow); courier != nil && n.workers < wanted; n.workers++ {
		o.workers.Go(func() {
			for next := o.take(n); next != nil; next = o.take(n) {
				o.deliver(courier, next)
			}
		})
	}
}

// take returns a lane's next letter, or nil to retire the worker.
func (o *outbox) take(n *lane) *letter {
	o.mu.Lock()
	defer o.mu.Unlock()
	for len(n.queue) == 0 && n.first < n.end && !n.reading && o.zone.life.Err() == nil {
		o.refill(n)
	}
	if len(n.queue) == 0 || o.zone.life.Err() != nil {
		if n.workers--; n.workers == 0 {
			delete(o.lanes, n.name)
		}
		return nil
	}
	l := n.queue[0]
	n.queue[0], n.queue = nil, n.queue[1:]
	return l
}

// refill lets go of the lock while it reads.
func (o *outbox) refill(n *lane) {
	var found []*letter
	first, end := n.first, n.end
	n.reading = true
	o.mu.Unlock()
	snapshot := o.zone.History()
	if errors.Join(snapshot.ScanFrom(store.Outbox, first.Key(), func(key, value []byte) error {
		l, err := readLetter(key, value)
		if l.serial >= end || len(found) == laneMemory {
			end = min(l.serial, end)
			return store.ErrEnough
		} else if l.Lane == n.name {
			found = append(found, l)
		}
		return err
	}), snapshot.Close()) != nil { // it is tried again, unless a commit fails too
		found, end = nil, first
		time.Sleep(firstBackoff)
	}
	o.mu.Lock()
	n.queue, n.first, n.reading = found, end, false
	o.staff(n)
}

func (o *outbox) deliver(courier Courier, l *letter) {
	ctx, cancel := context.WithDeadline(o.zone.life, l.Expires)
	defer cancel()
	err := context.DeadlineExceeded
	for backoff := firstBackoff; ctx.Err() == nil; backoff = min(2*backoff, lastBackoff) {
		o.mu.Lock()
		retry := o.retry
		o.mu.Unlock()
		if err = courier.Deliver(ctx, l.Letter, l.again); l.tried != nil {
			close(l.tried)
			l.tried = nil
		}
		if err == nil {
			break
		}
		l.again = true
		select {
		case <-ctx.Done():
		case <-retry:
		case <-time.After(backoff):
		}
	}
	if err != nil {
		if o.zone.life.Err() != nil {
			return // it stays for the next start
		}
		courier.GiveUp(l.Letter, err)
	}
	o.zone.Decide(func(tx *Tx) {
		tx.Delete(store.Outbox, l.serial.Key())
		o.count--
	}, nil)
}

// RetryLetters ends the back-off of every letter, as when a peer has connected.
func (z *Zone) RetryLetters() {
	z.outbox.mu.Lock()
	defer z.outbox.mu.Unlock()
	close(z.outbox.retry)
	z.outbox.retry = make(chan struct{})
}
