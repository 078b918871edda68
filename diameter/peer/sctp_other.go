//go:build !linux

package peer

import (
	"context"
	"net"
)

func listenSCTP(context.Context, Address) (net.Listener, error) { return nil, ErrNoSCTP }

func dialSCTP(context.Context, Address) (net.Conn, error) { return nil, ErrNoSCTP }
