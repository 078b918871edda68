package engine

import "fmt"

// maxFindings bounds each list of an audit.
const maxFindings = 1000

// Findings are what an audit turns up when it compares memory with the store.
type Findings struct {
	// Faults are disagreements, of which there should be none.
	Faults []string `json:"faults"`
	// Notes are states that are allowed but worth a look.
	Notes []string `json:"notes"`
}

// Fault adds a fault.
func (f *Findings) Fault(format string, args ...any) { f.Faults = bounded(f.Faults, format, args) }

// Note adds a note.
func (f *Findings) Note(format string, args ...any) { f.Notes = bounded(f.Notes, format, args) }

func bounded(list []string, format string, args []any) []string {
	if len(list) >= maxFindings {
		return list
	}
	return append(list, fmt.Sprintf(format, args...))
}
