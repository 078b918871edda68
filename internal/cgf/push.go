package cgf

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net"
	"os"
	"slices"
	"time"

	"github.com/tollgate/tollgate/internal/engine"
)

// stallTime is how long the billing server may be silent.
const stallTime = time.Minute

var errVanished = errors.New("the upload was taken away before it was renamed; billing must leave names that start with a dot")

var errTaken = errors.New("the server has a file of that name; give each CGF its own cgf.node_id, or if a restore has brought this one back, delete it here")

// A remote is the folder on the billing server. Closing the connections ends it.
type remote interface {
	put(name string, from io.Reader) error
	// size fails with [fs.ErrNotExist] if there is no such file.
	size(name string) (int64, error)
	rename(from, to string) error
	remove(name string) error
	close()
}

// push sends the closed files in order, until ctx ends.
func (g *CGF) push(ctx context.Context) {
	for {
		wake := g.published
		var retry <-chan time.Time
		if err := g.pushAll(ctx); err != nil && ctx.Err() == nil {
			reason := fmt.Sprintf("%.300q", err)
			if last := g.trouble.Swap(&reason); last == nil || *last != reason {
				g.Log.Warn("files cannot be pushed; they stay, and are tried again", "server", g.Push.Server, "reason", err)
			}
			wake, retry = nil, time.After(g.Push.Retry)
		} else {
			g.trouble.Store(nil)
		}
		select {
		case <-ctx.Done():
			return
		case <-wake:
		case <-retry:
		}
	}
}

func (g *CGF) pushAll(ctx context.Context) error {
	waiting := slices.DeleteFunc(g.visible(), func(f file) bool { return !f.Delivered.IsZero() })
	if len(waiting) == 0 {
		return nil
	}
	ctx, hangup := context.WithCancel(ctx)
	defer hangup()
	connect := dialSFTP
	if g.Push.Scheme == "ftp" {
		connect = dialFTP
	}
	server, err := connect(ctx, g.Push, stallTime)
	if err != nil {
		return err
	}
	defer server.close()
	var clash error
	for _, f := range waiting {
		if err := g.pushFile(server, f); errors.Is(err, errTaken) { // it need not hold the later ones up
			clash = cmp.Or(clash, fmt.Errorf("%s: %w", f.Name, err))
		} else if err != nil {
			return fmt.Errorf("%s: %w", f.Name, err)
		}
	}
	return clash
}

// pushFile gets a file to its name on the server exactly once. Billing may take
// it away at once, so it is the temporary file that tells whether it was renamed.
func (g *CGF) pushFile(server remote, f file) error {
	part, resumed := "."+f.Name+".part", f.uploadedTo == g.Push.URL
	if !resumed {
		source, err := os.Open(g.path(f.Name))
		if errors.Is(err, fs.ErrNotExist) {
			g.Log.Error("a file was taken from the folder before it was pushed", "file", f.Name)
			return g.Zone.Do(func(tx *engine.Tx) error {
				g.forget(tx, map[uint32]bool{f.Sequence: true})
				return nil
			})
		} else if err != nil {
			return err
		}
		defer source.Close()
		if err := upload(server, part, source); err != nil {
			return err
		}
		if err := g.amend(f.Name, func(f *file, _ time.Time) { f.uploadedTo = g.Push.URL }); err != nil {
			return err
		}
	}
	if err := g.unveil(server, part, f.Name, resumed); err != nil {
		if _, unknown := server.size(part); unknown == nil || errors.Is(err, errVanished) { // it was not renamed, so if it vanishes later, that is no sign that it was
			return errors.Join(err, g.amend(f.Name, func(f *file, _ time.Time) { f.uploadedTo = "" }))
		}
		return err
	}
	g.Log.Info("file pushed", "file", f.Name, "server", g.Push.Server)
	return g.amend(f.Name, delivered)
}

func upload(server remote, name string, source *os.File) error {
	local, err := source.Stat()
	if err != nil {
		return err
	}
	if err := server.put(name, source); err != nil {
		return fmt.Errorf("cannot upload: %w", err)
	}
	// This also shows that the server tells of such a file, which the next step relies on.
	size, err := server.size(name)
	if err != nil {
		return fmt.Errorf("cannot ask for the size of the upload: %w", err)
	}
	return checkWhole(size, local)
}

func checkWhole(uploaded int64, local fs.FileInfo) error {
	if uploaded != local.Size() {
		return fmt.Errorf("the server has %d of its %d octets", uploaded, local.Size())
	}
	return nil
}

// unveil never writes over a file, as a server's rename would.
func (g *CGF) unveil(server remote, part, name string, resumed bool) error {
	size, err := server.size(part)
	switch {
	case errors.Is(err, fs.ErrNotExist) && resumed:
		return nil
	case errors.Is(err, fs.ErrNotExist):
		return errVanished
	case err != nil:
		return err
	}
	if local, unknown := os.Stat(g.path(name)); unknown == nil { // a server that cannot sync may have crashed since the upload
		if err := checkWhole(size, local); err != nil {
			return err
		}
	}
	switch there, err := server.size(name); {
	case errors.Is(err, fs.ErrNotExist):
		return server.rename(part, name)
	case err != nil:
		return err
	case there == size && resumed: // a rename that links and then unlinks was cut short
		return server.remove(part)
	default:
		return errTaken
	}
}

// dial makes a connection that ends with ctx, which none of the libraries' calls takes.
func dial(ctx context.Context, address string, patience time.Duration) (net.Conn, error) {
	conn, err := (&net.Dialer{Timeout: patience}).DialContext(ctx, "tcp", address)
	if err == nil {
		context.AfterFunc(ctx, func() { _ = conn.Close() })
	}
	return conn, err
}

// An impatient connection fails when nothing has moved for a time.
type impatient struct {
	net.Conn
	patience time.Duration
}

func (c impatient) Read(b []byte) (int, error) {
	_ = c.SetDeadline(time.Now().Add(c.patience)) // if it is closed, the read says so
	return c.Conn.Read(b)
}

func (c impatient) Write(b []byte) (int, error) {
	_ = c.SetDeadline(time.Now().Add(c.patience))
	return c.Conn.Write(b)
}
