package api

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/danielgtaylor/huma/v2"

	"github.com/tollgate/tollgate/internal/backup"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/store"
)

type restoreInput struct{ upload }

func (s *Service) backupRoutes(routes huma.API) {
	// It is a POST, so that it needs an admin's token and is logged.
	streamRoute[struct{}](s, routes, "POST /v1/backup", "Give a copy of all the data, as it is at one moment", []string{"application/gzip"}, s.backup)
	uploadRoute(routes, "POST /v1/restore", "Check a backup, and start again on its data", "application/gzip", func(ctx context.Context, in restoreInput) (backup.Restoration, error) {
		restored, err := s.Data.Restore(ctx, &in.upload, visitOf(ctx).change)
		if err == nil {
			describe(ctx, fmt.Sprintf("%v; the data before it is in %s", restored, restored.Aside))
		}
		return restored, err
	})
}

func (s *Service) backup(context.Context, struct{}) (stream, error) {
	m, data := backup.Manifest{Format: store.FormatVersion, Version: s.Version, Host: s.Edge.Host}, s.Config().Data
	// Its own entry in the log of changes is then in it.
	if err := s.Zone.Do(func(tx *engine.Tx) error { m.Taken = tx.Now.UTC(); return nil }); err != nil {
		return stream{}, err
	}
	view, files, err := s.Freeze()
	return stream{kind: "application/gzip", file: "tollgate-backup.tar.gz", write: func(w io.Writer) error {
		return errors.Join(backup.Write(w, m, view, data, files), view.Close())
	}}, err
}
