package faults

import (
	"context"
	"fmt"
	"net/netip"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/gq"
	"github.com/tollgate/tollgate/diameter/gx"
	"github.com/tollgate/tollgate/diameter/peer"
	"github.com/tollgate/tollgate/diameter/rf"
	"github.com/tollgate/tollgate/diameter/ro"
	"github.com/tollgate/tollgate/internal/api"
	"github.com/tollgate/tollgate/internal/launch"
	"github.com/tollgate/tollgate/internal/sim"
	"github.com/tollgate/tollgate/internal/wiretest"
)

const token = "fault-tests-only"

// A node is one `tollgate serve`, which comes back at the same address.
type node struct {
	*launch.Server
	t                  testing.TB
	name, binary, data string
	address            netip.Addr
	// settings are added to its config.
	settings string
	folder   string

	api  *api.Client
	peer *sim.Client
	// refusal is the last answer by which it has said that it cannot serve now.
	refusal atomic.Pointer[error]
}

func newNode(t testing.TB, name string) *node {
	t.Helper()
	address, err := wiretest.OwnAddress()
	wiretest.Need(t, "the whole of 127.0.0.0/8", err)
	n := &node{t: t, name: name, binary: binary, address: address, folder: t.TempDir(), settings: oneZone.fileLimit()}
	n.api, err = api.Dial(fmt.Sprintf("http://%v:8080", n.address), token)
	must(t, err)
	n.data = filepath.Join(n.folder, "data")
	return n
}

func (n *node) config() string { return filepath.Join(n.folder, "tollgate.yaml") }

func (n *node) tryStart(ctx context.Context) error {
	// The grace outlasts a test, since the workload does not refresh calls on demand.
	must(n.t, os.WriteFile(n.config(), fmt.Appendf(nil, `identity: {host: %s.%s, realm: %[2]s}
data: %q
diameter: {listen: ["tcp://%v:3868"], peers: [{host: %s, from: [127.0.0.0/8]}]}
http: {listen: "%[4]v:8080", token: %[6]s}
racs: {grace: 30m}
%s
`, n.name, sim.Realm, n.data, n.address, equipment.Host, token, n.settings), 0o600))
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	server, err := launch.Start(ctx, n.binary, n.config())
	if err == nil {
		n.Server = server
	}
	return err
}

func (n *node) start() {
	n.t.Helper()
	must(n.t, n.tryStart(n.t.Context()))
}

// open starts the node for the first time, and connects the equipment, which dials again whenever it must.
func (n *node) open() {
	n.t.Helper()
	n.start()
	n.t.Cleanup(func() {
		if n.Kill(); n.t.Failed() {
			n.t.Logf("%s said:\n%s", n.name, n.lastWords())
		}
	})
	config := n.PeerConfig(equipment.Host)
	config.Reconnect, config.Applications = 50*time.Millisecond, []peer.Application{
		{ID: gq.Application, Vendor: avp.Vendor3GPP}, {ID: gx.Application, Vendor: avp.Vendor3GPP}, {ID: ro.Application}, {ID: rf.Application, Accounting: true},
	}
	ctx, cancel := context.WithTimeout(n.t.Context(), patience)
	defer cancel()
	var err error
	n.peer, err = sim.Connect(ctx, config)
	must(n.t, err)
	n.t.Cleanup(func() { n.peer.Node.Shutdown(n.t.Context()) })
}

func (n *node) hasExited() bool {
	select {
	case <-n.Exited():
		return true
	default:
		return false
	}
}

func (n *node) log() string {
	text, err := os.ReadFile(n.LogFile)
	must(n.t, err)
	return string(text)
}

// lastWords leaves out what the workload makes routine.
func (n *node) lastWords() string {
	var kept strings.Builder
	for line := range strings.Lines(n.log()) {
		if !strings.Contains(line, "file closed") && !strings.Contains(line, "refused") {
			kept.WriteString(line)
		}
	}
	return kept.String()[max(kept.Len()-6000, 0):]
}
