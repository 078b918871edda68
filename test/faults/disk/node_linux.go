package disk

import (
	"context"
	"slices"
	"syscall"

	"github.com/hanwen/go-fuse/v2/fs"
	"github.com/hanwen/go-fuse/v2/fuse"
)

// A node serves an inode for as long as one mount lasts.
type node struct {
	fs.Inode
	disk  *Disk
	inode *inode
}

// The library finds these by their signatures, and passes over a wrong one in silence.
var _ interface {
	fs.NodeOnAdder
	fs.NodeGetattrer
	fs.NodeSetattrer
	fs.NodeStatfser
	fs.NodeMkdirer
	fs.NodeCreater
	fs.NodeUnlinker
	fs.NodeRmdirer
	fs.NodeRenamer
	fs.NodeOpener
	fs.NodeReader
	fs.NodeWriter
	fs.NodeFlusher
	fs.NodeFsyncer
} = (*node)(nil)

func (n *node) lock() (unlock func()) {
	n.disk.mu.Lock()
	return n.disk.mu.Unlock
}

func (n *node) serve(ctx context.Context, i *inode) *fs.Inode {
	kind := fs.StableAttr{Mode: syscall.S_IFREG}
	if i.names != nil {
		kind.Mode = syscall.S_IFDIR
	}
	return n.NewPersistentInode(ctx, &node{disk: n.disk, inode: i}, kind)
}

func (n *node) OnAdd(ctx context.Context) {
	for name, child := range n.inode.names {
		n.AddChild(name, n.serve(ctx, child), false)
	}
}

func (n *node) Getattr(_ context.Context, _ fs.FileHandle, out *fuse.AttrOut) syscall.Errno {
	defer n.lock()()
	out.Mode, out.Nlink, out.Size = 0o700, 1, uint64(len(n.inode.data))
	return 0
}

func (n *node) Setattr(ctx context.Context, f fs.FileHandle, in *fuse.SetAttrIn, out *fuse.AttrOut) syscall.Errno {
	if size, given := in.GetSize(); given {
		if errno := n.change(change{offset: int(size)}); errno != 0 {
			return errno
		}
	}
	return n.Getattr(ctx, f, out)
}

func (n *node) Statfs(_ context.Context, out *fuse.StatfsOut) syscall.Errno {
	defer n.lock()()
	const block = 4096
	free := uint64(n.disk.room / block)
	*out = fuse.StatfsOut{Bsize: block, Frsize: block, Blocks: Size / block, Bfree: free, Bavail: free, NameLen: 255}
	return 0
}

func (n *node) add(ctx context.Context, name string, i *inode, out *fuse.EntryOut) *fs.Inode {
	defer n.lock()()
	n.inode.names[name], out.Mode, out.Nlink = i, 0o700, 1
	return n.serve(ctx, i)
}

func (n *node) Mkdir(ctx context.Context, name string, _ uint32, out *fuse.EntryOut) (*fs.Inode, syscall.Errno) {
	return n.add(ctx, name, newFolder(), out), 0
}

func (n *node) Create(ctx context.Context, name string, _, _ uint32, out *fuse.EntryOut) (*fs.Inode, fs.FileHandle, uint32, syscall.Errno) {
	return n.add(ctx, name, new(inode), out), nil, 0, 0
}

func (n *node) Unlink(_ context.Context, name string) syscall.Errno {
	defer n.lock()()
	if i := n.inode.names[name]; i != nil && len(i.names) > 0 {
		return syscall.ENOTEMPTY
	}
	delete(n.inode.names, name)
	return 0
}

func (n *node) Rmdir(ctx context.Context, name string) syscall.Errno { return n.Unlink(ctx, name) }

func (n *node) Rename(_ context.Context, name string, parent fs.InodeEmbedder, newName string, flags uint32) syscall.Errno {
	defer n.lock()()
	target, ok := parent.(*node)
	if !ok || flags != 0 {
		return syscall.EINVAL
	}
	from, to := n.inode, target.inode
	moved := from.names[name]
	delete(from.names, name)
	to.names[newName], from.tied, to.tied = moved, append(from.tied, to), append(to.tied, from)
	return 0
}

func (n *node) Open(context.Context, uint32) (fs.FileHandle, uint32, syscall.Errno) { return nil, 0, 0 }

func (n *node) Read(_ context.Context, _ fs.FileHandle, into []byte, offset int64) (fuse.ReadResult, syscall.Errno) {
	defer n.lock()()
	data := n.inode.data
	return fuse.ReadResultData(into[:copy(into, data[min(int(offset), len(data)):])]), 0
}

func (n *node) Write(_ context.Context, _ fs.FileHandle, data []byte, offset int64) (uint32, syscall.Errno) {
	if errno := n.change(change{int(offset), slices.Clone(data)}); errno != 0 {
		return 0, errno
	}
	return uint32(len(data)), 0
}

func (n *node) change(c change) syscall.Errno {
	defer n.lock()()
	i, growth := n.inode, int64(max(c.offset+len(c.data)-len(n.inode.data), 0))
	if growth > n.disk.room {
		return syscall.ENOSPC
	}
	n.disk.room -= growth
	i.data, i.unsynced = c.applyTo(i.data), append(i.unsynced, c)
	return 0
}

// Flush tells the kernel to ask no more. A child that closes this process's
// files on exec would otherwise wait for this process, which may be waiting for it.
func (n *node) Flush(context.Context, fs.FileHandle) syscall.Errno { return syscall.ENOSYS }

func (n *node) Fsync(context.Context, fs.FileHandle, uint32) syscall.Errno {
	path := n.Path(nil)
	defer n.lock()()
	return n.disk.sync(n.inode, path)
}
