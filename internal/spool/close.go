package spool

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"github.com/tollgate/tollgate/cdr"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/record"
	"github.com/tollgate/tollgate/internal/space"
	"github.com/tollgate/tollgate/internal/store"
)

func (s *Spool) close(why cdr.Closure) error {
	defer s.Hold()()
	if err := s.publish(); err != nil { // only the last name is stored
		return err
	}
	f := &s.open
	f.Sequence, f.Closed, f.Closure = s.sequence+1, time.Now(), why
	f.Name = s.Name(f)
	var header []byte
	if s.Header != nil {
		header = s.Header(f)
	}
	if err := s.write(f.Name, header, f.Items); err != nil {
		return err
	}
	err := s.Zone.Do(func(tx *engine.Tx) error {
		var w record.Writer
		w.Uint(1, uint64(f.Sequence))
		w.Text(2, f.Name)
		if tx.Put(store.Counters, s.counterKey(), w.Bytes()); s.Holder != "" {
			tx.Put(store.Counters, s.unpublishedKey(f.Name), nil)
		}
		if s.queue.Drop(tx, s.next-1); s.Committed != nil {
			s.Committed(tx, f)
		}
		return nil
	})
	if err != nil {
		return err
	}
	s.Log.Info("file closed", "file", f.Name, "records", len(f.Items), "reason", why)
	s.sequence, s.last, s.open = f.Sequence, f.Name, File{}
	return s.publish()
}

// Restore puts a file that was closed elsewhere into the folder, whole or not at all.
func (s *Spool) Restore(name string, content []byte) error {
	defer s.Hold()()
	if err := s.write(name, content, nil); err != nil {
		return err
	}
	if err := os.Rename(s.aside(name), filepath.Join(s.Folder, name)); err != nil {
		return err
	}
	return space.SyncFolder(s.Folder)
}

func (s *Spool) write(name string, header []byte, items [][]byte) error {
	if err := s.makeFolders(); err != nil {
		return err
	}
	path := s.aside(name)
	err := space.WriteFile(path, 0o640, func(to io.Writer) error {
		out := bufio.NewWriterSize(to, 1<<16) // it keeps its first error for Flush
		_, _ = out.Write(header)
		for _, item := range items {
			_, _ = out.Write(item)
		}
		return out.Flush()
	})
	if err = errors.Join(err, space.SyncFolder(s.side())); err != nil {
		_ = os.Remove(path) // if it is there; a start removes it too
	}
	return err
}

// publish moves the last committed file to the folder, unless that is done.
func (s *Spool) publish() error {
	if s.published.Load() == s.sequence {
		return nil
	}
	if err := s.rename(s.last); err != nil {
		return err
	}
	if s.published.Store(s.sequence); s.Published != nil {
		s.Published()
	}
	return nil
}

func (s *Spool) rename(name string) error {
	if err := s.makeFolders(); err != nil {
		return err
	}
	if err := os.Rename(s.aside(name), filepath.Join(s.Folder, name)); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	err := errors.Join(space.SyncFolder(s.Folder), space.SyncFolder(s.side()))
	if err == nil && s.Holder != "" {
		s.Zone.Decide(func(tx *engine.Tx) { tx.Delete(store.Counters, s.unpublishedKey(name)) }, nil)
	}
	return err
}

// unpublishedKey is that of a file which this node has committed, and may not have renamed.
func (s *Spool) unpublishedKey(name string) []byte {
	return fmt.Appendf(nil, "u%c%s/%s", s.Table, s.Holder, name)
}

// publishOwn is for a cluster, where the last name says nothing: other nodes may have closed
// files since this one's, or one of the very name that this one never committed.
func (s *Spool) publishOwn(snapshot store.Snapshot) error {
	s.published.Store(s.sequence)
	prefix := s.unpublishedKey("")
	return snapshot.Scan(store.Counters, prefix, func(key, _ []byte) error { return s.rename(filepath.Base(string(key[len(prefix):]))) })
}
