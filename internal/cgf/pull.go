package cgf

import (
	"context"
	"crypto/ed25519"
	"encoding/pem"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"time"

	"github.com/pkg/sftp"
	"golang.org/x/crypto/ssh"

	"github.com/tollgate/tollgate/internal/space"
)

const (
	maxPullers  = 32
	maxChannels = 8
	maxHandles  = 64
	loginTime   = 30 * time.Second
	idleTime    = 15 * time.Minute
)

// A puller is an SSH server whose only service is SFTP on the closed files.
type puller struct {
	*CGF
	socket net.Listener
	ssh    ssh.ServerConfig
}

func (g *CGF) listenForPulls(ctx context.Context) (p *puller, err error) {
	p = &puller{CGF: g}
	p.ssh.PublicKeyCallback = func(_ ssh.ConnMetadata, key ssh.PublicKey) (*ssh.Permissions, error) {
		if !isAmong(g.Pull.Clients, key) {
			return nil, errors.New("the key is not in cgf.pull.authorized_keys")
		}
		return new(ssh.Permissions), nil
	}
	key := g.Pull.Signer
	if key == nil {
		if key, err = ownHostKey(filepath.Join(g.Data, "sftp_host_key")); err != nil {
			return nil, err
		}
	}
	p.ssh.AddHostKey(key)
	if p.socket, err = new(net.ListenConfig).Listen(ctx, "tcp", g.Pull.Listen); err != nil {
		return nil, err
	}
	context.AfterFunc(ctx, func() { _ = p.socket.Close() })
	g.Log.Info("files can be pulled by SFTP", "address", p.socket.Addr(), "host_key", ssh.FingerprintSHA256(key.PublicKey()))
	return p, nil
}

// ownHostKey makes the key the first time.
func ownHostKey(path string) (ssh.Signer, error) {
	text, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		_, key, _ := ed25519.GenerateKey(nil)      // the system's source never fails
		block, _ := ssh.MarshalPrivateKey(key, "") // nor does this, with a key of that type
		text = pem.EncodeToMemory(block)
		err = space.ReplaceFile(path, text)
	}
	if err != nil {
		return nil, err
	}
	return ssh.ParsePrivateKey(text)
}

func (p *puller) serve(ctx context.Context) {
	var clients sync.WaitGroup
	defer clients.Wait()
	seats := make(chan struct{}, maxPullers)
	for ctx.Err() == nil {
		conn, err := p.socket.Accept()
		if err != nil {
			time.Sleep(10 * time.Millisecond) // out of descriptors, or closed
			continue
		}
		select {
		case seats <- struct{}{}:
			clients.Go(func() {
				p.converse(ctx, conn)
				<-seats
			})
		default:
			_ = conn.Close()
		}
	}
}

func (p *puller) converse(ctx context.Context, conn net.Conn) {
	var channels sync.WaitGroup
	defer channels.Wait()
	ctx, hangup := context.WithCancel(ctx)
	defer hangup()
	context.AfterFunc(ctx, func() { _ = conn.Close() })
	slow := time.AfterFunc(loginTime, hangup)
	_, offers, requests, err := ssh.NewServerConn(impatient{conn, idleTime}, &p.ssh)
	if slow.Stop(); err != nil {
		if _, refused := errors.AsType[*ssh.ServerAuthError](err); refused {
			p.Log.Warn("SFTP client refused", "address", conn.RemoteAddr(), "reason", "it has no key of cgf.pull.authorized_keys")
		}
		return
	}
	channels.Go(func() { ssh.DiscardRequests(requests) })
	seats := make(chan struct{}, maxChannels)
	for offer := range offers {
		if offer.ChannelType() != "session" || len(seats) == cap(seats) {
			_ = offer.Reject(ssh.Prohibited, "this server has only SFTP") // if it fails, so does the connection
		} else if channel, requests, err := offer.Accept(); err == nil {
			seats <- struct{}{}
			channels.Go(func() {
				p.session(channel, requests)
				<-seats
			})
		}
	}
}

func (p *puller) session(channel ssh.Channel, requests <-chan *ssh.Request) {
	defer channel.Close()
	for r := range requests {
		var subsystem struct{ Name string }
		wanted := r.Type == "subsystem" && ssh.Unmarshal(r.Payload, &subsystem) == nil && subsystem.Name == "sftp"
		if r.Reply(wanted, nil) == nil && wanted {
			go ssh.DiscardRequests(requests) // it ends with the channel
			_ = p.serveFiles(channel)        // the client's leaving is its error
			_, _ = channel.SendRequest("exit-status", false, make([]byte, 4))
			return
		}
	}
}

func (g *CGF) serveFiles(channel io.ReadWriteCloser) error {
	view := &rationed{folder: folder{g}}
	return sftp.NewRequestServer(channel, sftp.Handlers{FileGet: view, FilePut: view, FileCmd: view, FileList: view}).Serve()
}

// A rationed folder bounds what one channel has open, so that a client that closes nothing
// cannot take the store's descriptors. The library opens one thing at a time, and has no such limit.
type rationed struct {
	folder
	handles []context.Context // each ends when it is closed
}

func (f *rationed) admit(r *sftp.Request) error {
	if f.handles = slices.DeleteFunc(f.handles, func(handle context.Context) bool { return handle.Err() != nil }); len(f.handles) >= maxHandles {
		return fmt.Errorf("%d files are open already", maxHandles)
	}
	f.handles = append(f.handles, r.Context())
	return nil
}

func (f *rationed) Fileread(r *sftp.Request) (io.ReaderAt, error) {
	if err := f.admit(r); err != nil {
		return nil, err
	}
	return f.folder.Fileread(r)
}

func (f *rationed) Filelist(r *sftp.Request) (sftp.ListerAt, error) {
	if r.Method == "List" {
		if err := f.admit(r); err != nil {
			return nil, err
		}
	}
	return f.folder.Filelist(r)
}
