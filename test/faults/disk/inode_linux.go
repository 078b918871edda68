package disk

import (
	"maps"
	"math/rand/v2"
	"slices"
)

// An inode is a file or a folder, both as it is read and as it would survive a power cut.
type inode struct {
	data, keptData []byte
	unsynced       []change

	// names is nil for a file.
	names, keptNames map[string]*inode
	// tied are the folders with which it shares an unsynced rename, which survives whole or not at all.
	tied []*inode
}

// A change writes data at an offset, or with none, makes that the file's size.
type change struct {
	offset int
	data   []byte
}

func newFolder() *inode { return &inode{names: map[string]*inode{}} }

func (c change) applyTo(file []byte) []byte {
	if end := c.offset + len(c.data); end > len(file) {
		file = append(file, make([]byte, end-len(file))...)
	} else if c.data == nil {
		file = file[:end]
	}
	copy(file[c.offset:], c.data)
	return file
}

func (i *inode) sync() {
	for _, c := range i.unsynced {
		i.keptData = c.applyTo(i.keptData)
	}
	tied := i.tied
	i.unsynced, i.keptNames, i.tied = nil, maps.Clone(i.names), nil
	for _, other := range tied {
		other.sync()
	}
}

func (i *inode) revert(tear *rand.Rand) {
	if tear != nil && len(i.unsynced) > 0 {
		last := tear.IntN(len(i.unsynced))
		if c := &i.unsynced[last]; c.data != nil {
			c.data = c.data[:tear.IntN(len(c.data)+1)]
		}
		i.unsynced = i.unsynced[:last+1]
		i.sync()
	}
	i.data, i.unsynced, i.tied = slices.Clone(i.keptData), nil, nil
	clear(i.names)
	for _, name := range slices.Sorted(maps.Keys(i.keptNames)) {
		i.names[name] = i.keptNames[name]
		i.names[name].revert(tear)
	}
}
