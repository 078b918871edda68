package edge

// A Window knows which of a session's updates have been handled. They may come
// out of order when a client has several under way (RFC 8506 §5.1.2).
type Window struct {
	Highest uint32
	Seen    uint64 // bit i is Highest − i
}

// Admit notes a request number, and reports whether it is new. One too old to
// tell counts as seen: usage is never doubled on a guess.
func (w *Window) Admit(number uint32) bool {
	if w.Seen == 0 || number > w.Highest {
		w.Highest, w.Seen = number, w.Seen<<(number-w.Highest)|1
		return true
	}
	bit := uint64(1) << (w.Highest - number)
	isNew := bit != 0 && w.Seen&bit == 0
	w.Seen |= bit
	return isNew
}
