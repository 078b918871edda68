// Package pgtest runs a private PostgreSQL on loopback for one test.
package pgtest

import (
	"context"
	"errors"
	"fmt"
	"net"
	"os"
	"os/exec"
	"os/user"
	"path/filepath"
	"strconv"
	"syscall"
	"testing"

	"github.com/jackc/pgx/v5"

	"github.com/tollgate/tollgate/internal/wiretest"
)

// A Server has one user, tollgate, who needs no password.
type Server struct {
	// Address is its host and port, which stay the same across restarts.
	Address string
	// Folder has its data.
	Folder string

	t         testing.TB
	programs  string
	owner     *syscall.Credential // nil unless the test runs as root, which PostgreSQL refuses to be
	process   *exec.Cmd
	databases int
}

// Start makes a server and runs it until the test ends.
func Start(t testing.TB) *Server {
	t.Helper()
	s := prepare(t)
	s.Run("initdb", "--pgdata", s.Folder, "--username", "tollgate", "--auth", "trust", "--no-sync", "--no-locale", "--encoding", "UTF8")
	s.Resume()
	return s
}

// prepare chooses the programs, a folder and a port.
func prepare(t testing.TB) *Server {
	t.Helper()
	s := &Server{t: t}
	found, err := exec.LookPath("initdb")
	if packaged, _ := filepath.Glob("/usr/lib/postgresql/*/bin/initdb"); err != nil && len(packaged) > 0 { // Debian keeps them off the PATH
		found, err = packaged[len(packaged)-1], nil
	}
	wiretest.Need(t, "PostgreSQL", err)
	found, err = filepath.EvalSymlinks(found)
	s.must(err)
	s.programs = filepath.Dir(found)

	s.Folder, err = os.MkdirTemp("", "tollgate-postgres-") //nolint:usetesting // another user must be able to reach it
	s.must(err)
	t.Cleanup(func() {
		s.Crash()
		s.must(os.RemoveAll(s.Folder))
	})
	if os.Geteuid() == 0 {
		nobody, err := user.Lookup("nobody")
		s.must(err)
		uid, _ := strconv.Atoi(nobody.Uid)
		gid, _ := strconv.Atoi(nobody.Gid)
		s.owner = &syscall.Credential{Uid: uint32(uid), Gid: uint32(gid)}
		s.must(os.Chown(s.Folder, uid, gid))
	}
	host, _ := wiretest.OwnAddress() // any will do
	free, err := new(net.ListenConfig).Listen(t.Context(), "tcp", host.String()+":0")
	s.must(err)
	s.Address = free.Addr().String()
	s.must(free.Close())
	return s
}

func (s *Server) must(err error) {
	s.t.Helper()
	if err != nil {
		s.t.Fatal(err)
	}
}

func (s *Server) command(program string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(context.Background(), filepath.Join(s.programs, program), args...)
	cmd.Dir, cmd.SysProcAttr = "/", &syscall.SysProcAttr{Credential: s.owner}
	return cmd
}

// Run returns the output of one of PostgreSQL's programs, which must succeed.
func (s *Server) Run(program string, args ...string) string {
	s.t.Helper()
	out, err := s.command(program, args...).Output()
	if failure, ok := errors.AsType[*exec.ExitError](err); ok {
		s.t.Fatalf("%s: %v\n%s", program, err, failure.Stderr)
	}
	s.must(err)
	return string(out)
}

// Resume starts the server, and returns once it takes connections.
func (s *Server) Resume() {
	s.t.Helper()
	host, port, _ := net.SplitHostPort(s.Address)
	log, err := os.OpenFile(filepath.Join(s.Folder, "server.log"), os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o644)
	s.must(err)
	defer log.Close()
	s.process = s.command("postgres", "-D", s.Folder, "-h", host, "-p", port, "-k", "", "-c", "max_connections=200")
	s.process.Stderr = log
	s.must(s.process.Start())
	wiretest.Eventually(s.t, "PostgreSQL to start", func() bool { return s.exec("postgres", "select") == nil })
}

// Crash is an immediate shutdown, after which the server must recover from its log.
func (s *Server) Crash() {
	if s.process != nil {
		_ = s.process.Process.Signal(syscall.SIGQUIT) // it may have ended already
		_ = s.process.Wait()
		s.process = nil
	}
}

// URL is that of a database.
func (s *Server) URL(database string) string {
	return fmt.Sprintf("postgres://tollgate@%s/%s?sslmode=disable", s.Address, database)
}

// NewDatabase returns the name of an empty one.
func (s *Server) NewDatabase() string {
	s.t.Helper()
	s.databases++
	name := fmt.Sprint("test", s.databases)
	s.Exec("postgres", "create database "+name)
	return name
}

// Exec runs statements that must succeed.
func (s *Server) Exec(database, statements string) {
	s.t.Helper()
	s.must(s.exec(database, statements))
}

func (s *Server) exec(database, statements string) error {
	ctx, cancel := context.WithTimeout(context.Background(), wiretest.Patience)
	defer cancel()
	conn, err := pgx.Connect(ctx, s.URL(database))
	if err != nil {
		return err
	}
	_, err = conn.Exec(ctx, statements)
	return errors.Join(err, conn.Close(ctx))
}
