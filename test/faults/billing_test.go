package faults

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/tollgate/tollgate/cdr"
	"github.com/tollgate/tollgate/internal/space"
)

// A billing system takes closed files out of the nodes' folders, and adds up their records.
type billing struct {
	files   map[string]*billedFile
	records int
	// volumes has the octets by IMSI.
	volumes map[string]uint64
	// numbers counts the uses of each number, by series: a node id's records, or its files.
	numbers map[string]map[uint32]int
	faults  findings
	// byName takes each name once, as it must from a cluster, and copies counts those that it has passed over.
	byName bool
	copies int
}

type billedFile struct {
	digest [sha256.Size]byte
	taken  bool
}

func newBilling() *billing {
	return &billing{files: map[string]*billedFile{}, volumes: map[string]uint64{}, numbers: map[string]map[uint32]int{}}
}

func readyIn(data string) string { return filepath.Join(data, "cdr", "ready") }

// take reads a node's files and deletes them for good.
func (b *billing) take(data string) error {
	names, err := b.peek(data)
	for _, name := range names {
		b.files[name].taken, err = true, errors.Join(err, os.RemoveAll(filepath.Join(readyIn(data), name)))
	}
	if err != nil || len(names) == 0 {
		return err
	}
	return space.SyncFolder(readyIn(data))
}

// peek reads them and leaves them there.
func (b *billing) peek(data string) (names []string, err error) {
	entries, err := os.ReadDir(readyIn(data))
	if errors.Is(err, fs.ErrNotExist) { // the node has had no zone
		return nil, nil
	}
	for _, entry := range entries {
		content, err := os.ReadFile(filepath.Join(readyIn(data), entry.Name()))
		if errors.Is(err, fs.ErrNotExist) { // it has followed its zone
			continue
		} else if err != nil {
			return nil, err
		}
		b.receive(entry.Name(), content)
		names = append(names, entry.Name())
	}
	return names, err
}

func (b *billing) receive(name string, content []byte) {
	switch known, digest := b.files[name], sha256.Sum256(content); {
	case known == nil:
		b.files[name] = &billedFile{digest: digest}
		if err := b.read(name, content); err != nil {
			b.faults.add(lost, "file %s is damaged: %v", name, err)
		}
	case known.digest != digest:
		b.faults.add(misnumbered, "two different files are named %s", name)
	case known.taken && b.byName:
		b.copies++
	case known.taken:
		b.faults.add(twice, "file %s came again after billing had taken it", name)
	}
}

func (b *billing) read(name string, content []byte) error {
	file, err := cdr.NewReader(bytes.NewReader(content))
	if err != nil {
		return err
	}
	node, rest, _ := strings.Cut(name, "_-_")
	if b.count("file of "+node, file.Header.Sequence); !strings.HasPrefix(rest, strconv.Itoa(int(file.Header.Sequence))+".") {
		b.faults.add(misnumbered, "file %s has the number %d inside", name, file.Header.Sequence)
	}
	for {
		entry, err := file.Next()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		record, err := cdr.ParseRecord(entry.Data)
		if err != nil {
			return err
		} else if record.LocalSequence == nil {
			return errors.New("a record has no number")
		}
		b.records++
		b.count("record of "+record.NodeID, *record.LocalSequence)
		for _, container := range record.Volumes {
			b.volumes[record.IMSI] += container.Downlink
		}
	}
}

func (b *billing) count(series string, number uint32) {
	if b.numbers[series] == nil {
		b.numbers[series] = map[uint32]int{}
	}
	b.numbers[series][number]++
}
