package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"math"
	"os"
	"path/filepath"
	"time"

	"github.com/spf13/cobra"

	"github.com/tollgate/tollgate/internal/api"
	"github.com/tollgate/tollgate/internal/backup"
	"github.com/tollgate/tollgate/internal/changes"
	"github.com/tollgate/tollgate/internal/config"
	"github.com/tollgate/tollgate/internal/space"
	"github.com/tollgate/tollgate/internal/store"
	"github.com/tollgate/tollgate/internal/store/postgres"
)

func backupCommand() *cobra.Command {
	return remote("backup FILE", "Copy all of a running server's data into one file", func(cmd *cobra.Command, client *api.Client, args []string) error {
		if args[0] == "-" {
			return client.Backup(cmd.Context(), cmd.OutOrStdout())
		}
		m, err := saveBackup(cmd.Context(), client, args[0])
		return tell(cmd, m, err, "%s has %s as it was at %s: %d records and %d files", args[0], m.Host, stamp(m.Taken), m.Records, m.Files)
	})
}

// saveBackup reads the copy back before it takes the place of an older one.
func saveBackup(ctx context.Context, client *api.Client, path string) (m backup.Manifest, err error) {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return m, fmt.Errorf("%s is not a file; write - for standard output", path)
	}
	file, err := os.CreateTemp(filepath.Dir(path), "."+filepath.Base(path)+".")
	if err != nil {
		return m, err
	}
	defer os.Remove(file.Name())
	defer file.Close()
	if err := client.Backup(ctx, file); err != nil {
		return m, err
	}
	m, err = backup.Verify(io.NewSectionReader(file, 0, math.MaxInt64))
	if err := cmp.Or(err, file.Sync()); err != nil {
		return m, err
	}
	if err := os.Rename(file.Name(), path); err != nil {
		return m, err
	}
	return m, space.SyncFolder(filepath.Dir(path))
}

func restoreCommand() *cobra.Command {
	var replace bool
	cmd := &cobra.Command{
		Use: "restore FILE", Short: "Put a backup in the place of a server's data", Args: wordsOf("restore FILE"),
		Long: "Put a backup in the place of a server's data, which is moved aside and kept.\nA server that is running starts again on it, and its peers reconnect.",
		RunE: func(cmd *cobra.Command, args []string) error {
			content, _, err := open(cmd, args[0])
			if err != nil {
				return err
			}
			defer content.Close()
			r, err := restore(cmd, content, replace)
			return present(cmd, r, err, func(out io.Writer) error {
				if fmt.Fprintf(out, "restored %s as it was at %s: %d records and %d files\n", inert(r.Host), stamp(r.Taken), r.Records, r.Files); r.Aside != "" {
					fmt.Fprintln(out, "the data that was there is in", inert(r.Aside))
				}
				return nil
			})
		},
	}
	cmd.Flags().BoolVar(&replace, "replace", false, "go ahead although there is data already")
	return withServer(withJSON(cmd))
}

var errHasData = errors.New("there is data already, and all that has happened since the backup would be undone; add --replace to go ahead")

func restore(cmd *cobra.Command, content io.Reader, replace bool) (r backup.Restoration, err error) {
	c, err := loadConfig(cmd)
	if err != nil {
		return r, err
	}
	if likely := likelyConfig(); c.Path == "" && serverURL(cmd) == "" && likely != "" {
		return r, fmt.Errorf("say whose data this is, as in --config %s", likely)
	}
	if c.IsClustered() && serverURL(cmd) == "" {
		return restoreShared(cmd, c, content, replace)
	}
	folder := filepath.Join(c.Data, "store")
	_, missing := os.Stat(folder)
	switch locked := store.Unused(folder); {
	case !replace && (missing == nil || serverURL(cmd) != ""):
		return r, errHasData
	case serverURL(cmd) != "", errors.Is(locked, store.ErrInUse):
		return restoreRunning(cmd, content)
	case locked != nil:
		return r, locked
	}
	if r, err = backup.Stage(content, c.Data, localChange()); err != nil {
		return r, err
	}
	if fmt.Fprintln(cmd.ErrOrStderr(), "no server is running, so it goes straight into", c.Data); missing != nil {
		r.Aside = ""
	}
	return r, backup.Finish(c.Data)
}

// restoreShared goes straight to the database, so that it works whether or not any node does.
func restoreShared(cmd *cobra.Command, c *config.Config, content io.Reader, replace bool) (r backup.Restoration, err error) {
	db, err := postgres.Open(cmd.Context(), c.Store, c.Identity.Host, slog.New(slog.DiscardHandler))
	if err != nil {
		return r, err
	}
	defer db.Close()
	if has, err := backup.HasData(db.View(cmd.Context())); err != nil || has && !replace {
		return r, cmp.Or(err, errHasData)
	}
	var before api.Overview
	if client, away := connect(cmd); away == nil {
		before, _ = client.Overview(cmd.Context()) // this node need not be running
	}
	if r, err = backup.Into(cmd.Context(), db, content, c.Data, localChange()); err == nil && !before.Started.IsZero() {
		err = awaitRestart(cmd, before.Started)
	}
	return r, err
}

func localChange() changes.Change {
	return changes.Change{Who: cmp.Or(os.Getenv("SUDO_USER"), os.Getenv("USER"), "local"), Via: "command"}
}

// restoreRunning returns once the server is back.
func restoreRunning(cmd *cobra.Command, content io.Reader) (r backup.Restoration, err error) {
	client, err := connect(cmd)
	if err != nil {
		return r, err
	}
	before, err := client.Overview(cmd.Context())
	if err == nil {
		r, err = client.Restore(cmd.Context(), content)
	}
	if err == nil {
		err = awaitRestart(cmd, before.Started)
	}
	return r, err
}

func awaitRestart(cmd *cobra.Command, started time.Time) error {
	const patience = 10 * time.Minute
	for deadline := time.Now().Add(patience); cmd.Context().Err() == nil && time.Now().Before(deadline); time.Sleep(50 * time.Millisecond) {
		if client, away := connect(cmd); away == nil { // its port may have changed
			if now, away := client.Overview(cmd.Context()); away == nil && !now.Started.Equal(started) {
				return nil
			}
		}
	}
	return errors.New("the server has made the change, and is not back yet; see its log")
}
