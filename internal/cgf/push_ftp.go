package cgf

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net"
	"net/textproto"
	"time"

	"github.com/jlaffaye/ftp"

	"github.com/tollgate/tollgate/internal/config"
)

type ftpRemote struct{ server *ftp.ServerConn }

// dialFTP uses passive mode and binary type.
func dialFTP(ctx context.Context, p *config.Push, patience time.Duration) (remote, error) {
	server, err := ftp.Dial(p.Server, ftp.DialWithDialFunc(func(_, address string) (net.Conn, error) {
		conn, err := dial(ctx, address, patience)
		if err != nil {
			return nil, err
		}
		return impatient{conn, patience}, nil
	}))
	if err != nil {
		return nil, err
	}
	if err := server.Login(p.User, p.Password); err != nil {
		return nil, fmt.Errorf("cannot log in: %w", err)
	}
	if err := server.ChangeDir(p.Folder); err != nil {
		return nil, fmt.Errorf("folder %s: %w", p.Folder, err)
	}
	return ftpRemote{server}, nil
}

func isReply(err error, code int) bool {
	reply, ok := errors.AsType[*textproto.Error](err)
	return ok && reply.Code == code
}

// put takes 250 as well as the library's 226 for the end of a transfer (RFC 959 §5.4). The size is checked next.
func (r ftpRemote) put(name string, from io.Reader) error {
	if err := r.server.Stor(name, from); !isReply(err, ftp.StatusRequestedFileActionOK) {
		return err
	}
	return nil
}

func (r ftpRemote) size(name string) (int64, error) {
	size, err := r.server.FileSize(name)
	if isReply(err, ftp.StatusFileUnavailable) {
		return 0, fmt.Errorf("%w (%w)", fs.ErrNotExist, err)
	}
	return size, err
}

func (r ftpRemote) rename(from, to string) error { return r.server.Rename(from, to) }
func (r ftpRemote) remove(name string) error     { return r.server.Delete(name) }
func (r ftpRemote) close()                       { _ = r.server.Quit() }
