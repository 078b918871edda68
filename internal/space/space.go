// Package space watches for a disk that fills up, so that new work is refused
// while there is still room to finish what was acknowledged. It also writes files
// so that they survive a power cut.
package space

import (
	"cmp"
	"errors"
	"log/slog"
	"sync"
	"time"

	"golang.org/x/sys/unix"
)

const (
	defaultReserve = 512 << 20
	// freshness is how long one look at the disk holds.
	freshness = 20 * time.Millisecond
)

// ErrFull is the reason for a refusal. It names no local file.
var ErrFull = errors.New("the disk is full, or files cannot be written")

// A Guard watches the file systems of some folders.
type Guard struct {
	Folders []string
	// Reserve is how many octets must stay free. Zero means 512 MiB, or a quarter of a small disk.
	Reserve uint64
	Log     *slog.Logger

	mu      sync.Mutex
	looked  time.Time
	low     bool
	failing map[string]bool
}

// Check returns [ErrFull] or nil. It may ask the kernel, so it is not for a decision.
func (g *Guard) Check() error {
	g.mu.Lock()
	defer g.mu.Unlock()
	if time.Since(g.looked) >= freshness {
		g.look()
	}
	if g.low || len(g.failing) > 0 {
		return ErrFull
	}
	return nil
}

func (g *Guard) look() {
	was := g.low
	g.looked, g.low = time.Now(), false
	for _, folder := range g.Folders {
		var fs unix.Statfs_t
		if unix.Statfs(folder, &fs) != nil { // a write will say what is wrong
			continue
		}
		block := uint64(fs.Bsize)
		free, reserve := fs.Bavail*block, cmp.Or(g.Reserve, min(defaultReserve, fs.Blocks*block/4))
		if g.low = free < reserve; g.low {
			if !was {
				g.Log.Error("the disk is nearly full; records are refused until there is room", "folder", folder, "free", free, "min_free", reserve)
			}
			return
		}
	}
	if was {
		g.Log.Info("the disk has room again")
	}
}

// Wrote takes the outcome of a write to a folder. Work is refused from a failure until the next success.
func (g *Guard) Wrote(folder string, err error) {
	g.mu.Lock()
	defer g.mu.Unlock()
	switch {
	case err != nil && !g.failing[folder]:
		if g.failing == nil {
			g.failing = map[string]bool{}
		}
		g.failing[folder] = true
		g.Log.Error("a file cannot be written; records are refused until it can", "folder", folder, "reason", err)
	case err == nil && g.failing[folder]:
		delete(g.failing, folder)
		g.Log.Info("files can be written again", "folder", folder)
	}
}
