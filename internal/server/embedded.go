package server

import (
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"sync"

	"github.com/tollgate/tollgate/internal/backup"
	"github.com/tollgate/tollgate/internal/changes"
	"github.com/tollgate/tollgate/internal/store"
)

// embedded is the home of a server on its own: every zone runs here, and one that fails ends the process.
type embedded struct {
	*store.Pebble
	server *server
	zones  crew

	mu       sync.Mutex
	running  map[string]bool // nil once they are being closed
	failures []error
}

func openEmbedded(s *server) (home, error) {
	if err := backup.Finish(s.config.Data); err != nil {
		return nil, fmt.Errorf("cannot finish the restore: %w", err)
	}
	disk, err := store.OpenPebble(filepath.Join(s.config.Data, "store"), nil, s.log)
	if err != nil {
		return nil, err
	}
	backup.Tidy(s.config.Data)
	s.self, s.stateID = s.config.Identity.Host, disk.StateID()
	e := &embedded{Pebble: disk, server: s, running: map[string]bool{}}
	e.zones.begin()
	return e, nil
}

func (e *embedded) start() error {
	e.review()
	e.mu.Lock()
	defer e.mu.Unlock()
	failures := e.failures
	e.failures = nil
	return errors.Join(failures...)
}

func (e *embedded) review() {
	var opening sync.WaitGroup
	defer opening.Wait()
	e.mu.Lock()
	defer e.mu.Unlock()
	for _, name := range e.server.router.Zones() {
		if e.running == nil || e.running[name] {
			continue
		}
		e.running[name] = true
		opening.Add(1)
		e.zones.run(func(ctx context.Context) {
			tried := sync.OnceFunc(opening.Done)
			defer tried()
			if err := e.server.keepZone(ctx, name, e.Zone(name), tried); err != nil {
				e.mu.Lock()
				defer e.mu.Unlock()
				e.failures = append(e.failures, err)
				e.server.stop(nil) // close returns it
			}
		})
	}
}

func (*embedded) ready() error { return nil }
func (*embedded) drain()       {}

func (e *embedded) end() {
	e.mu.Lock()
	e.running = nil
	e.mu.Unlock()
	e.zones.stop()
}

func (e *embedded) close() error {
	e.end()
	return errors.Join(append(e.failures, e.Close())...)
}

// Restore implements [api.Data].
func (e *embedded) Restore(_ context.Context, from io.Reader, by changes.Change) (backup.Restoration, error) {
	restored, err := backup.Stage(from, e.server.config.Data, by)
	if err == nil {
		e.server.stop(errRestart)
	}
	return restored, err
}

// Rewrite implements [api.Data].
func (e *embedded) Rewrite(_ context.Context, edit func(store.View) (store.Batches, error)) error {
	defer e.server.stop(errRestart)
	e.end()
	view := e.View()
	batches, err := edit(view)
	if err := errors.Join(err, view.Close()); err != nil {
		return err
	}
	return e.CommitAll(batches)
}
