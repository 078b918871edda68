package edge

import "github.com/tollgate/tollgate/internal/record"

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
