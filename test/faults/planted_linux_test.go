package faults

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/tollgate/tollgate/internal/wiretest"
)

// A binary that answers before its sync passes the audit until the power fails.
func TestPlantedBug(t *testing.T) {
	onMachine(t, func(m machine) {
		here, err := os.Getwd()
		must(t, err)
		overlay := filepath.Join(m.folder, "overlay.json")
		must(t, os.WriteFile(overlay, fmt.Appendf(nil, `{"Replace": {%q: %q}}`, filepath.Join(here, "../../cmd/tollgate/hasty.go"), filepath.Join(here, "testdata/hasty.go")), 0o600))
		m.binary = filepath.Join(m.folder, "hasty")
		buildStatic(t, "build", "-overlay", overlay, "-o", m.binary, wiretest.Command)

		s := openSite(t, oneZone, m.node)
		must(t, m.Stop()) // so that the catalog survives
		m.start()
		s.busy()
		s.audit()
		m.Kill()
		must(t, m.disk.Reboot(nil))
		m.start()
		found := s.inspect()
		if t.Logf("the auditor has %d findings", len(found)); !found.has(lost) || !found.has(unbalanced) {
			t.Errorf("the auditor has missed the bug:\n%v", found)
		}
	})
}
