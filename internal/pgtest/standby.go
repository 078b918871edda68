package pgtest

import (
	"net"
	"os"
	"path/filepath"

	"github.com/tollgate/tollgate/internal/wiretest"
)

// Spare returns a server with an address and no data, to be a standby.
func (s *Server) Spare() *Server {
	s.t.Helper()
	return prepare(s.t)
}

// Follow throws the server's data away, and makes it the synchronous standby of
// another, which it reaches at an address. That one then commits nothing without it.
func (s *Server) Follow(primary *Server, at string) {
	s.t.Helper()
	s.Crash()
	old, err := filepath.Glob(filepath.Join(s.Folder, "*"))
	s.must(err)
	for _, path := range old {
		s.must(os.RemoveAll(path))
	}
	primary.Exec("postgres", "alter system set synchronous_standby_names = '*'")
	primary.Exec("postgres", "alter system set wal_retrieve_retry_interval = '100ms'") // which a promotion may wait out
	primary.Exec("postgres", "select pg_reload_conf()")
	host, port, _ := net.SplitHostPort(at)
	s.Run("pg_basebackup", "--pgdata", s.Folder, "--host", host, "--port", port, "--username", "tollgate", "--write-recovery-conf", "--checkpoint", "fast", "--no-sync", "--no-manifest")
	s.must(os.Remove(filepath.Join(s.Folder, "server.log"))) // the primary's
	s.Resume()
	wiretest.Eventually(s.t, "the standby to be synchronous", func() bool {
		return primary.exec("postgres", "select 1 / count(*) from pg_stat_replication where sync_state = 'sync'") == nil
	})
}

// Promote makes a standby the primary. Its commits wait until it has a standby of its own.
func (s *Server) Promote() {
	s.t.Helper()
	s.Exec("postgres", "select 1 / pg_promote()::int")
}
