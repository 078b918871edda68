package faults

import "testing"

func TestKill(t *testing.T) {
	t.Parallel()
	n := newNode(t, "alone")
	s := openSite(t, oneZone, n)
	s.repeat(atLeast(4), func(int) {
		n.Kill()
		s.halt()
		s.collect()
		n.start()
	})
}

// The server's own audit sees one moment, whatever is under way.
func TestAuditUnderLoad(t *testing.T) {
	t.Parallel()
	n := newNode(t, "alone")
	s := openSite(t, oneZone, n)
	s.repeat(1, func(int) {
		for range 10 {
			if report, err := n.api.Audit(t.Context()); len(report.Faults) > 0 || err != nil {
				t.Errorf("audit: %q, %v", report.Faults, err)
			}
			s.awaitAnswers(50)
		}
	})
}
