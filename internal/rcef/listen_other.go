//go:build !linux

package rcef

import (
	"context"
	"errors"
)

func listenForReports(context.Context) (func(func(string, []byte)), error) {
	return nil, errors.ErrUnsupported
}
