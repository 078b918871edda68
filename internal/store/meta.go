package store

import (
	"errors"
	"fmt"
	"strconv"
	"time"
)

const (
	keyFormat  = "format"
	keyStateID = "state-id"
)

// Prepare checks the format of a default zone, or gives an empty one its first records. It returns
// the time at which that was done, which as Origin-State-Id rises only when the state is lost.
func Prepare(s Store) (stateID uint32, err error) {
	meta := map[string]uint64{}
	snapshot := s.Snapshot()
	err = snapshot.Scan(tableMeta, nil, func(key, value []byte) (err error) {
		meta[string(key)], err = strconv.ParseUint(string(value), 10, 64)
		return err
	})
	switch err = errors.Join(err, snapshot.Close()); {
	case meta[keyFormat] > FormatVersion:
		return 0, fmt.Errorf("it has format %d and this program reads up to %d; run the newer tollgate that wrote it", meta[keyFormat], FormatVersion)
	case err != nil, meta[keyFormat] != 0:
		return uint32(meta[keyStateID]), err
	}
	stateID = uint32(time.Now().Unix())
	var first Batch
	first.Put(tableMeta, []byte(keyFormat), strconv.AppendUint(nil, FormatVersion, 10))
	first.Put(tableMeta, []byte(keyStateID), strconv.AppendUint(nil, uint64(stateID), 10))
	return stateID, s.Commit(&first)
}
