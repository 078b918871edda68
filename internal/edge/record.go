package edge

import (
	"unique"

	"github.com/tollgate/tollgate/internal/record"
)

// Write appends the client's stored fields.
func (c *Client) Write(w *record.Writer) {
	w.Text(1, c.Host)
	w.Text(2, c.Realm)
	if c.Via != c.Host {
		w.Text(3, c.Via)
	}
	w.Uint(4, uint64(c.StateID))
}

// ReadField takes in one of the fields that Write wrote.
func (c *Client) ReadField(f record.Field) error {
	switch f.Number {
	case 1:
		c.Host, c.Via = f.Text(), f.Text()
	case 2:
		c.Realm = f.Text()
	case 3:
		c.Via = f.Text()
	case 4:
		c.StateID = uint32(f.Uint)
	}
	return nil
}

// WriteClient writes a session's client as an inner record.
func WriteClient(w *record.Writer, field record.Number, client unique.Handle[Client]) {
	start, c := w.Begin(field), client.Value()
	c.Write(w)
	w.End(start)
}

// Clients reads what [WriteClient] wrote. Sessions have few clients between them, so it reads each once. The zero value is ready.
type Clients struct {
	known map[string]unique.Handle[Client]
}

// Read returns the client of a field.
func (x *Clients) Read(f record.Field) (unique.Handle[Client], error) {
	if handle, ok := x.known[string(f.Bytes)]; ok {
		return handle, nil
	}
	var c Client
	err := record.Read(f.Bytes, c.ReadField)
	if x.known == nil {
		x.known = map[string]unique.Handle[Client]{}
	}
	if err == nil {
		x.known[f.Text()] = unique.Make(c)
	}
	return unique.Make(c), err
}

// NoClient is that of a session whose record names none.
var NoClient = unique.Make(Client{})
