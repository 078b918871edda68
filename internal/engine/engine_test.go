package engine_test

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/cockroachdb/pebble/v2/vfs"

	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/store"
)

// A rig is a zone on a store in memory, whose commits the test can hold up.
type rig struct {
	*engine.Zone
	store.Store
	t     *testing.T
	files *vfs.MemFS
	gate  chan error // if set, each commit takes its outcome from here
	stop  func()

	mu      sync.Mutex
	down    bool
	history []string
}

func start(t *testing.T, files *vfs.MemFS, gate chan error) *rig {
	t.Helper()
	disk, err := store.OpenPebble("store", files, slog.New(slog.DiscardHandler))
	if err != nil {
		t.Fatal(err)
	}
	r := &rig{Store: disk, t: t, files: files, gate: gate}
	if r.Zone, err = engine.Open(r); err != nil {
		t.Fatal(err)
	}
	r.stop = sync.OnceFunc(func() {
		r.Close()
		disk.Close()
	})
	t.Cleanup(r.stop)
	r.Start(r)
	return r
}

// crash starts again from what was synced.
func (r *rig) crash() *rig {
	synctest.Wait()
	files := r.files.CrashClone(vfs.CrashCloneCfg{})
	r.stop()
	return start(r.t, files, nil)
}

func (r *rig) Commit(b *store.Batch) error {
	if r.gate != nil {
		if err := <-r.gate; err != nil {
			return err
		}
	}
	return r.Store.Commit(b)
}

func (r *rig) Deliver(_ context.Context, l engine.Letter, again bool) error {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.down && l.Lane == "down" {
		return errors.New("no route")
	}
	r.history = append(r.history, string(l.Body)+map[bool]string{true: " again"}[again])
	return nil
}

func (r *rig) GiveUp(l engine.Letter, _ error) { r.note(string(l.Body) + " expired") }

func (r *rig) setDown(down bool) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.down = down
}

func (r *rig) note(event string) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.history = append(r.history, event)
}

func (r *rig) effect(name string) engine.Effect {
	return func(err error) { r.note(name + map[bool]string{true: " failed"}[err != nil]) }
}

// want checks what has happened since it was last called.
func (r *rig) want(events ...string) {
	r.t.Helper()
	synctest.Wait()
	r.mu.Lock()
	defer r.mu.Unlock()
	if !slices.Equal(r.history, events) {
		r.t.Errorf("happened: %q; want %q", r.history, events)
	}
	r.history = nil
}

func write(tx *engine.Tx) { tx.Put(store.Catalog, []byte("k"), nil) }

func post(lane, body string) func(*engine.Tx) {
	return func(tx *engine.Tx) {
		tx.Post(engine.Letter{Lane: lane, Body: []byte(body), Expires: tx.Now.Add(time.Hour)})
	}
}

func TestEffectsWaitForTheirBatch(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		r := start(t, vfs.NewCrashableMem(), make(chan error))
		r.Decide(write, r.effect("first"))
		r.want()
		r.Decide(func(*engine.Tx) {}, r.effect("read"))
		r.Decide(post("up", "letter"), r.effect("second"))
		r.Decide(write, r.effect("third"))
		r.want()
		if time.Sleep(time.Minute); r.Ready() == nil {
			t.Error("a stalled store counts as ready")
		}
		r.gate <- nil
		r.want("first")
		r.gate <- nil
		r.want("read", "second", "third", "letter")
		close(r.gate)
	})
}

func TestStoreFailureStopsSuccess(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		r := start(t, vfs.NewCrashableMem(), make(chan error))
		r.Decide(post("up", "letter"), r.effect("first"))
		r.want()
		r.Decide(write, r.effect("second"))
		r.gate <- errors.New("disk full")
		r.want("first failed", "second failed")
		r.Decide(func(*engine.Tx) { t.Error("a decision ran on state that is ahead of the disk") }, r.effect("third"))
		r.want("third failed")
		if <-r.Done(); r.Ready() == nil || r.Close() == nil {
			t.Error("the failure is not reported")
		}
	})
}

func TestTimersFireInOrder(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		r := start(t, vfs.NewCrashableMem(), nil)
		var late, early, moved, cancelled engine.Timer
		r.Decide(func(tx *engine.Tx) {
			set := func(timer *engine.Timer, name string, seconds int) {
				tx.Schedule(timer, tx.Now.Add(time.Duration(seconds)*time.Second), func(*engine.Tx) { r.note(name) })
			}
			set(&late, "late", 3)
			set(&moved, "too soon", 1)
			set(&cancelled, "cancelled", 1)
			set(&early, "early", 2)
			set(&moved, "moved", 4)
			tx.Cancel(&cancelled)
		}, nil)
		time.Sleep(2*time.Second - 1)
		r.want()
		time.Sleep(time.Hour)
		r.want("early", "late", "moved")
	})
}

func TestATimerMovedEarlierOvertakesTheRest(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		r := start(t, vfs.NewCrashableMem(), nil)
		set := func(timer *engine.Timer, name string, after time.Duration) {
			r.Decide(func(tx *engine.Tx) { tx.Schedule(timer, tx.Now.Add(after), func(*engine.Tx) { r.note(name) }) }, nil)
			r.want()
		}
		var first, second engine.Timer
		set(&first, "first", time.Minute)
		set(&second, "second", time.Hour)
		set(&second, "moved", time.Second)
		time.Sleep(time.Second)
		r.want("moved")
		time.Sleep(2 * time.Hour)
		r.want("first")
	})
}

func TestLettersOutliveOutagesAndCrashes(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		r := start(t, vfs.NewCrashableMem(), nil)
		r.setDown(true)
		r.Decide(post("down", "held"), nil)
		r.Decide(post("up", "free"), nil)
		time.Sleep(10 * time.Minute)
		r.want("free")
		r.setDown(false)
		r.RetryLetters()
		r.want("held again")

		r.setDown(true)
		r.Decide(post("down", "hopeless"), nil)
		time.Sleep(time.Hour)
		r.want("hopeless expired")

		r.Decide(post("down", "stored"), nil)
		r = r.crash()
		r.want("stored again")
		r = r.crash()
		if r.want(); r.Stats().Letters != 0 {
			t.Errorf("%d letters are left", r.Stats().Letters)
		}
	})
}

func TestNotesLastFourMinutesAndThenGo(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		r := start(t, vfs.NewCrashableMem(), nil)
		remember := func(name, note string) {
			r.Decide(func(tx *engine.Tx) { tx.Remember(store.Reservations, name, []byte(note)) }, nil)
		}
		want := func(name, note string) {
			t.Helper()
			r.Decide(func(tx *engine.Tx) {
				if got, _ := tx.Recall(store.Reservations, name); string(got) != note {
					t.Errorf("%s is %q; want %q", name, got, note)
				}
			}, nil)
		}
		remember("old", "1")
		time.Sleep(2*time.Minute - 1)
		remember("last in its generation", "2")
		time.Sleep(4 * time.Minute)
		want("last in its generation", "2")
		remember("new", "3")
		remember("new", "4")
		time.Sleep(time.Second)
		want("old", "")

		r = r.crash()
		want("old", "")
		want("new", "4")
		time.Sleep(6*time.Minute + time.Second)
		r = r.crash()
		want("new", "")
	})
}

func TestALongOutboxWaitsInTheStore(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		const count = 3 * 4096
		r := start(t, vfs.NewCrashableMem(), nil)
		r.setDown(true)
		var last <-chan struct{}
		r.Decide(func(tx *engine.Tx) {
			for i := range count {
				last = tx.Post(engine.Letter{Lane: "down", Body: fmt.Append(nil, i), Expires: tx.Now.Add(time.Hour)})
			}
		}, nil)
		r.Decide(post("up", "other"), nil)
		r.want("other")
		select {
		case <-last:
		default:
			t.Error("the last letter is still in memory")
		}
		r.setDown(false)
		time.Sleep(time.Minute)
		synctest.Wait()
		delivered := map[string]bool{}
		for _, event := range r.history {
			delivered[strings.TrimSuffix(event, " again")] = true
		}
		if len(r.history) != count || len(delivered) != count || r.Stats().Letters != 0 {
			t.Errorf("%d letters went %d times, and %d are left", len(delivered), len(r.history), r.Stats().Letters)
		}
	})
}

func TestEvenARefusalNeedsTheLease(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		r := start(t, vfs.NewCrashableMem(), make(chan error))
		r.Decide(func(*engine.Tx) {}, r.effect("refusal"))
		r.want()
		r.gate <- errors.New("fenced")
		r.want("refusal failed")
	})
}

func TestAPanicCostsOnlyItsDecision(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		r := start(t, vfs.NewCrashableMem(), make(chan error))
		r.Decide(write, r.effect("first"))
		r.want()
		r.Decide(func(tx *engine.Tx) {
			tx.Put(store.Accounts, []byte("kept"), nil)
			tx.Remember(store.Accounts, "kept", nil)
		}, r.effect("earlier"))
		r.Decide(func(tx *engine.Tx) {
			tx.Put(store.Accounts, []byte("half"), nil)
			tx.Remember(store.Accounts, "half", nil)
			post("up", "half")(tx)
			tx.Then(r.effect("inner"))
			panic("a bug")
		}, r.effect("faulty"))
		r.Decide(func(*engine.Tx) { t.Error("a decision ran on memory that is half changed") }, r.effect("later"))
		r.want("inner failed", "faulty failed", "later failed")
		close(r.gate)
		r.want("first", "earlier")
		if fault, ok := errors.AsType[*engine.Panic](r.Close()); !ok || !strings.Contains(fault.Stack, "TestAPanic") {
			t.Fatal("closing gives", r.Close())
		}
		r = r.crash()
		r.want()
		snapshot := r.Snapshot()
		defer snapshot.Close()
		for name, want := range map[string]bool{"kept": true, "half": false} {
			value, _ := store.Get(snapshot, store.Accounts, []byte(name))
			r.Decide(func(tx *engine.Tx) {
				if _, noted := tx.Recall(store.Accounts, name); noted != want || (value != nil) != want {
					t.Errorf("%s: noted %v, stored %v", name, noted, value != nil)
				}
			}, nil)
		}
	})
}

func TestNotesOfAnySizeFillManyPages(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		r := start(t, vfs.NewCrashableMem(), nil)
		noteOf := func(i int) string { return strings.Repeat(fmt.Sprint(i%10), i*i) }
		const notes = 300 // the last are longer than a page
		for i := range notes {
			r.Decide(func(tx *engine.Tx) { tx.Remember(store.Logins, fmt.Sprint(i), []byte(noteOf(i))) }, nil)
		}
		for range 2 {
			r.Decide(func(tx *engine.Tx) {
				for i := range notes {
					if got, ok := tx.Recall(store.Logins, fmt.Sprint(i)); !ok || string(got) != noteOf(i) {
						t.Errorf("note %d has %d octets, %v", i, len(got), ok)
					}
				}
			}, nil)
			synctest.Wait()
			r = r.crash()
		}
	})
}

func TestATimerFiresAtTheLastTimeThatItWasGiven(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		r, began := start(t, vfs.NewCrashableMem(), nil), time.Now()
		for name, seconds := range map[string][]int{"put off": {1, 5}, "brought forward": {9, 2}, "both": {3, 8, 4}, "never": {1, 1 << 33}} {
			r.Decide(func(tx *engine.Tx) {
				timer := new(engine.Timer)
				if tx.Move(timer, began) {
					t.Error("one that is not scheduled was moved")
				}
				tx.Schedule(timer, began.Add(time.Duration(seconds[0])*time.Second), func(tx *engine.Tx) { r.note(fmt.Sprint(name, " ", tx.Now.Sub(began))) })
				for _, next := range seconds[1:] {
					tx.Move(timer, began.Add(time.Duration(next)*time.Second))
				}
			}, nil)
		}
		time.Sleep(time.Minute)
		r.want("brought forward 2s", "both 4s", "put off 5s")
	})
}
