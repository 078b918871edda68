package peer

import (
	"bufio"
	"errors"
	"io"
	"time"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
)

// A framer cuts a stream into messages.
type framer struct {
	reader *bufio.Reader
	source timedReader
	limit  int
	skip   int // what is left of the last message
}

func newFramer(r io.Reader, limit int) *framer {
	f := &framer{source: timedReader{Reader: r}, limit: limit}
	f.reader = bufio.NewReaderSize(&f.source, max(limit, DefaultMaxMessage))
	return f
}

// A timedReader knows when it last read, which is when the messages in the buffer arrived.
type timedReader struct {
	io.Reader
	at time.Time
}

func (r *timedReader) Read(b []byte) (int, error) {
	n, err := r.Reader.Read(b)
	r.at = time.Now()
	return n, err
}

var errFramingLost = errors.New("the stream is not at the start of a Diameter message")

// next returns a message, and the fault to answer it with if its header is
// bad. After an error there are no more; a fault that comes with it is the
// last answer.
func (f *framer) next() (m diameter.Message, fault *diameter.Error, err error) {
	if _, err := f.reader.Discard(f.skip); err != nil {
		return m, nil, err
	}
	head, err := f.reader.Peek(diameter.HeaderLength)
	if err != nil {
		return m, nil, err
	}
	header, length, bad := diameter.ParseHeader(head)
	m.Header, f.skip = header, length
	if bad != nil {
		fault, _ = errors.AsType[*diameter.Error](bad)
		plausible := length%4 == 0 && length <= f.limit
		if length < diameter.HeaderLength || fault.Result == avp.ResultUnsupportedVersion && !plausible {
			return m, fault, errFramingLost
		}
	}
	if length > f.limit {
		// It is refused before it has arrived, and then passed over.
		return m, diameter.Errorf(avp.ResultInvalidMessageLength, "the message has %d octets and the limit is %d", length, f.limit), nil
	}
	whole, err := f.reader.Peek(length)
	if err != nil {
		return m, nil, err
	}
	m.Body = diameter.Group(whole[diameter.HeaderLength:])
	return m, fault, nil
}
