// Package disk is a file system in memory, served through FUSE, that can lose
// power, fill up and fail its syncs. It keeps no more than POSIX promises: a
// file's content once the file is synced, and a name once its folder is.
package disk

import (
	"math/rand/v2"
	"sync"
	"syscall"

	"github.com/hanwen/go-fuse/v2/fs"
	"github.com/hanwen/go-fuse/v2/fuse"
)

// Size is what the disk says that it has in all.
const Size = 64 << 30

// A Disk is safe for concurrent use.
type Disk struct {
	path   string
	server *fuse.Server

	mu     sync.Mutex
	root   *inode
	room   int64
	onSync func(path string) Fate
	cut    bool
}

// A Fate is what becomes of a sync.
type Fate int

const (
	// Succeed makes the changes durable.
	Succeed Fate = iota
	// Fail returns EIO. As on Linux, a file's changes can still be read, but no later sync writes them.
	Fail
	// Cut takes the power away first. From then on the disk can be read, and every sync fails.
	Cut
)

// Mount makes an empty disk. It needs a mount namespace in which the process is root.
func Mount(path string) (*Disk, error) {
	d := &Disk{path: path, root: newFolder(), room: Size}
	return d, d.mount()
}

func (d *Disk) mount() (err error) {
	d.server, err = fs.Mount(d.path, &node{disk: d, inode: d.root}, &fs.Options{
		MountOptions: fuse.MountOptions{DirectMountStrict: true, DisableXAttrs: true, DisableSplice: true},
	})
	return err
}

// Unmount needs every file to be closed.
func (d *Disk) Unmount() error { return d.server.Unmount() }

// OnSync sets who decides the fate of each sync, by the path within the disk. With nil, all succeed.
func (d *Disk) OnSync(decide func(path string) Fate) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.onSync = decide
}

// SetRoom sets by how many octets files can still grow.
func (d *Disk) SetRoom(octets int64) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.room = octets
}

// Reboot drops what was not synced. With a source of chance, each file keeps
// the first part of its unsynced writes, up to any octet. No file may be open.
func (d *Disk) Reboot(tear *rand.Rand) error {
	if err := d.Unmount(); err != nil {
		return err
	}
	d.mu.Lock()
	d.root.revert(tear)
	d.cut, d.onSync = false, nil
	d.mu.Unlock()
	return d.mount()
}

func (d *Disk) sync(i *inode, path string) syscall.Errno {
	fate := Succeed
	if d.onSync != nil && !d.cut {
		fate = d.onSync(path)
	}
	switch d.cut = d.cut || fate == Cut; {
	case d.cut:
		return syscall.EIO
	case fate == Fail:
		i.unsynced = nil
		return syscall.EIO
	}
	i.sync()
	return 0
}
