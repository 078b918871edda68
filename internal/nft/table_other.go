//go:build !linux

package nft

import (
	"io"

	"github.com/tollgate/tollgate/internal/config"
)

// A Table cannot be had on this system.
type Table struct{}

// New returns one whose every change fails.
func New(*config.RCEF, io.Writer) *Table { return new(Table) }

// Rebuild fails.
func (*Table) Rebuild([]*Gate) error { return ErrNoPrivilege }

// CanMark is false.
func (*Table) CanMark() bool { return false }

// Change fails.
func (*Table) Change(_, _ []*Gate) error { return ErrNoPrivilege }

// Check fails.
func (*Table) Check(bool) error { return ErrNoPrivilege }

// Counts has none.
func (*Table) Counts(*Gate) Counts { return Counts{} }

// Close has nothing to close.
func (*Table) Close() {}
