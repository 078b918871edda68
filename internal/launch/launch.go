// Package launch runs a server for the demo and the scenario tests.
package launch

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"time"

	"github.com/tollgate/tollgate/diameter/peer"
	"github.com/tollgate/tollgate/internal/api"
	"github.com/tollgate/tollgate/internal/config"
)

// A Server is `tollgate serve` in a process of its own.
type Server struct {
	api.Listening
	API *api.Client
	// LogFile is beside the config, and is added to by each start.
	LogFile string

	host    string
	process *os.Process
	exited  chan struct{}
	failure error
}

// Start runs a binary with a config file, and returns once it serves.
func Start(ctx context.Context, binary, configFile string) (*Server, error) {
	c, err := config.Load(configFile)
	if err != nil {
		return nil, err
	}
	s := &Server{LogFile: filepath.Join(filepath.Dir(configFile), "server.log"), host: c.Identity.Host, exited: make(chan struct{})}
	log, err := os.OpenFile(s.LogFile, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o600)
	if err != nil {
		return nil, err
	}
	defer log.Close()
	cmd := exec.CommandContext(context.WithoutCancel(ctx), binary, "serve", "--config", configFile)
	cmd.Stdout, cmd.Stderr = log, log
	if err := cmd.Start(); err != nil {
		return nil, err
	}
	s.process = cmd.Process
	go func() {
		s.failure = cmd.Wait()
		close(s.exited)
	}()
	for s.Process != s.process.Pid {
		select {
		case <-time.After(5 * time.Millisecond):
			s.Listening, _ = api.Locate(c) // it is not there until the server listens
		case <-s.exited:
			said, _ := os.ReadFile(s.LogFile)
			return nil, fmt.Errorf("the server ended (%w):\n%s", s.failure, said)
		case <-ctx.Done():
			s.Kill()
			return nil, ctx.Err()
		}
	}
	if s.API, err = api.NewClient(c); err != nil {
		s.Kill()
		return nil, err
	}
	return s, nil
}

// Kill is kill -9.
func (s *Server) Kill() {
	_ = s.process.Kill() // it may have ended already
	<-s.exited
}

// Signal sends a signal, unless the process has ended.
func (s *Server) Signal(signal os.Signal) error {
	if err := s.process.Signal(signal); !errors.Is(err, os.ErrProcessDone) {
		return err
	}
	return nil
}

// Exited is closed when the process has ended.
func (s *Server) Exited() <-chan struct{} { return s.exited }

// Stop asks for an orderly shutdown, and returns how the process ended.
func (s *Server) Stop() error {
	if err := s.Signal(syscall.SIGTERM); err != nil {
		return err
	}
	<-s.exited
	return s.failure
}

// PeerConfig is that of a client which dials the server's first address.
func (s *Server) PeerConfig(host string) peer.Config {
	return peer.Config{Host: host, Rules: []peer.Rule{{Host: s.host, Connect: s.Diameter[0]}}}
}
