package cgf

import (
	"context"
	"crypto/ed25519"
	"errors"
	"io"
	"net"
	"os"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/pkg/sftp"
	"golang.org/x/crypto/ssh"

	"github.com/tollgate/tollgate/internal/config"
	"github.com/tollgate/tollgate/internal/wiretest"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// serveOnce gives one connection to a server, which has ended when the test does.
func serveOnce(t *testing.T, serve func(net.Conn)) (address string) {
	t.Helper()
	socket, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
	must(t, err)
	var server sync.WaitGroup
	t.Cleanup(func() { _ = socket.Close(); server.Wait() })
	server.Go(func() {
		if conn, err := socket.Accept(); err == nil {
			context.AfterFunc(t.Context(), func() { _ = conn.Close() })
			serve(conn)
		}
	})
	return socket.Addr().String()
}

// liveSSH sends keep-alives all the time, and never closes its channel.
func liveSSH(t *testing.T, handlers sftp.Handlers) *config.Push {
	t.Helper()
	key, err := ssh.NewSignerFromKey(ed25519.NewKeyFromSeed(make([]byte, ed25519.SeedSize)))
	must(t, err)
	settings := &ssh.ServerConfig{NoClientAuth: true}
	settings.AddHostKey(key)
	return &config.Push{Folder: "/", HostKeys: []ssh.PublicKey{key.PublicKey()}, Server: serveOnce(t, func(conn net.Conn) {
		client, offers, _, err := ssh.NewServerConn(conn, settings)
		if err != nil {
			return
		}
		var files sync.WaitGroup
		defer files.Wait()
		files.Go(func() {
			for offer := range offers {
				if channel, requests, err := offer.Accept(); err == nil && (<-requests).Reply(true, nil) == nil {
					_ = sftp.NewRequestServer(channel, handlers).Serve()
				}
			}
		})
		for ; err == nil; time.Sleep(10 * time.Millisecond) {
			_, _, err = client.SendRequest("keepalive@openssh.com", true, nil)
		}
	})}
}

type hungDisk struct{ until context.Context }

func (d hungDisk) Filewrite(*sftp.Request) (io.WriterAt, error) {
	<-d.until.Done()
	return nil, d.until.Err()
}

// bounded ends the connections of a test that would hang, and fails it.
func bounded(t *testing.T) context.Context {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(t.Context()), wiretest.Patience)
	t.Cleanup(func() {
		if ctx.Err() != nil {
			t.Error("it hung")
		}
		cancel()
	})
	return ctx
}

func TestThePushGivesUpAHungServer(t *testing.T) {
	const patience = 500 * time.Millisecond
	for name, connect := range map[string]func(context.Context, *config.Push, time.Duration) (remote, error){"SilentFTP": dialFTP, "SilentSSH": dialSFTP} {
		t.Run(name, func(t *testing.T) {
			silent := &config.Push{Server: serveOnce(t, func(net.Conn) {})}
			if _, err := connect(bounded(t), silent, patience/10); !errors.Is(err, os.ErrDeadlineExceeded) {
				t.Error(err)
			}
		})
	}
	t.Run("OnlyKeepAlives", func(t *testing.T) {
		handlers := sftp.InMemHandler()
		handlers.FilePut = hungDisk{t.Context()}
		server, err := dialSFTP(bounded(t), liveSSH(t, handlers), patience)
		must(t, err)
		defer server.close()
		if err := server.put("file", strings.NewReader("records")); err == nil || !strings.Contains(err.Error(), "no answer in") {
			t.Error(err)
		}
	})
}

func TestThePushNeedsNeitherSyncNorAGoodbye(t *testing.T) {
	server, err := dialSFTP(bounded(t), liveSSH(t, sftp.InMemHandler()), time.Hour)
	must(t, err)
	defer server.close()
	must(t, server.put("file", strings.NewReader("records")))
	if size, err := server.size("file"); size != 7 {
		t.Error(size, err)
	}
}

func TestAPullerHasFewFilesOpen(t *testing.T) {
	g := &CGF{Options: Options{Data: t.TempDir()}}
	must(t, errors.Join(os.MkdirAll(Ready(g.Data), 0o700), os.WriteFile(g.path("file"), []byte("records"), 0o600)))
	conn, err := dial(t.Context(), serveOnce(t, func(conn net.Conn) { _ = g.serveFiles(conn) }), wiretest.Patience)
	must(t, err)
	client, err := sftp.NewClientPipe(conn, conn)
	must(t, err)
	defer client.Close()
	var last *sftp.File
	for range maxHandles {
		_, err = client.ReadDir("/")
		must(t, err)
		last, err = client.Open("file")
		must(t, err)
		_, err = last.Stat()
		must(t, err)
	}
	_, unlisted := client.ReadDir("/")
	if _, err := client.Open("file"); err == nil || unlisted == nil || !strings.Contains(err.Error(), "64 files are open") {
		t.Fatal(err, unlisted)
	}
	must(t, last.Close())
	_, err = client.Open("file")
	must(t, err)
}
