package cgf

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"path"
	"slices"
	"time"

	"github.com/pkg/sftp"
	"golang.org/x/crypto/ssh"

	"github.com/tollgate/tollgate/internal/config"
)

type sftpRemote struct {
	connection *ssh.Client
	requests   io.WriteCloser
	client     *sftp.Client
	folder     string
}

func isAmong(keys []ssh.PublicKey, key ssh.PublicKey) bool {
	return slices.ContainsFunc(keys, func(known ssh.PublicKey) bool { return bytes.Equal(known.Marshal(), key.Marshal()) })
}

func clientConfig(p *config.Push) *ssh.ClientConfig {
	c := &ssh.ClientConfig{User: p.User, HostKeyCallback: func(_ string, _ net.Addr, key ssh.PublicKey) error {
		if !isAmong(p.HostKeys, key) {
			return fmt.Errorf("the server's key, %s, is not in cgf.push.host_key", ssh.FingerprintSHA256(key))
		}
		return nil
	}}
	for _, key := range p.HostKeys { // a server has several, and must show one that we know
		if key.Type() == ssh.KeyAlgoRSA {
			c.HostKeyAlgorithms = append(c.HostKeyAlgorithms, ssh.KeyAlgoRSASHA512, ssh.KeyAlgoRSASHA256)
		}
		c.HostKeyAlgorithms = append(c.HostKeyAlgorithms, key.Type())
	}
	if p.Signer != nil {
		c.Auth = append(c.Auth, ssh.PublicKeys(p.Signer))
	}
	if p.Password != "" {
		c.Auth = append(c.Auth, ssh.Password(p.Password), ssh.KeyboardInteractive(func(_, _ string, questions []string, _ []bool) ([]string, error) {
			return slices.Repeat([]string{p.Password}, len(questions)), nil
		}))
	}
	return c
}

func dialSFTP(ctx context.Context, p *config.Push, patience time.Duration) (remote, error) {
	conn, err := dial(ctx, p.Server, patience)
	if err != nil {
		return nil, err
	}
	_ = conn.SetDeadline(time.Now().Add(patience)) // for the login; if it is closed, that says so
	secure, channels, requests, err := ssh.NewClientConn(conn, p.Server, clientConfig(p))
	if err != nil {
		return nil, err
	}
	r := &sftpRemote{connection: ssh.NewClient(secure, channels, requests), folder: p.Folder}
	if err := r.start(conn, patience); err != nil {
		return nil, errors.Join(err, r.connection.Close())
	}
	if _, err := r.client.Stat(r.folder); err != nil {
		r.close()
		return nil, fmt.Errorf("folder %s: %w", r.folder, err)
	}
	return r, nil
}

func (r *sftpRemote) start(conn net.Conn, patience time.Duration) error {
	session, err := r.connection.NewSession()
	if err != nil {
		return err
	}
	r.requests, _ = session.StdinPipe() // these fail only on a session that has been used
	stream, _ := session.StdoutPipe()
	if err := session.RequestSubsystem("sftp"); err != nil {
		return err
	}
	r.client, err = sftp.NewClientPipe(answers{stream, conn, patience}, r.requests, sftp.UseConcurrentWrites(true))
	return err
}

// Only answers keep a connection open, since an SSH server's keep-alives go on while its disk hangs.
type answers struct {
	stream   io.Reader
	conn     net.Conn
	patience time.Duration
}

func (a answers) Read(b []byte) (int, error) {
	deadline := time.Now().Add(a.patience)
	_ = a.conn.SetDeadline(deadline) // if it is closed, the read says so
	n, err := a.stream.Read(b)
	if err != nil && time.Until(deadline) <= 0 { // SSH gives only EOF
		err = fmt.Errorf("no answer in %v", a.patience)
	}
	return n, err
}

func (r *sftpRemote) put(name string, from io.Reader) error {
	f, err := r.client.OpenFile(path.Join(r.folder, name), os.O_WRONLY|os.O_CREATE|os.O_TRUNC)
	if err != nil {
		return err
	}
	if _, err = f.ReadFrom(from); err == nil {
		err = f.Sync()
		if status, ok := errors.AsType[*sftp.StatusError](err); ok && status.FxCode() == sftp.ErrSSHFxOpUnsupported {
			err = nil // it is an extension of OpenSSH's
		}
	}
	return errors.Join(err, f.Close())
}

func (r *sftpRemote) size(name string) (int64, error) {
	info, err := r.client.Stat(path.Join(r.folder, name))
	if err != nil {
		return 0, err
	}
	return info.Size(), nil
}

func (r *sftpRemote) rename(from, to string) error {
	if _, atomic := r.client.HasExtension("posix-rename@openssh.com"); atomic {
		return r.client.PosixRename(path.Join(r.folder, from), path.Join(r.folder, to))
	}
	return r.client.Rename(path.Join(r.folder, from), path.Join(r.folder, to))
}

func (r *sftpRemote) remove(name string) error { return r.client.Remove(path.Join(r.folder, name)) }

// close ends the connection before the client, which would wait for the server to end its side.
// Every file has been acknowledged or has failed.
func (r *sftpRemote) close() {
	_, _, _ = r.requests.Close(), r.connection.Close(), r.client.Close()
}
