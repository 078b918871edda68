package test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/tollgate/tollgate/internal/wiretest"
)

func TestServesWithNoConfig(t *testing.T) {
	if !isolate(t) {
		return
	}
	network, err := filepath.Abs("../examples/network.yaml")
	must(t, err)
	message := kamailioMessages(t)
	t.Chdir(t.TempDir())
	startDaemon(t, ".", binary, "serve").awaitLog("serving")
	run(t, binary, "apply", network)
	conn := wiretest.Dial(t, "127.0.0.1:3868", "")
	for _, name := range []string{"cer-no-host-ip", "rx-aar"} {
		conn.Send(message[name])
		conn.WantAnswer(success)
	}
	if links := run(t, binary, "links"); !strings.Contains(links, "64kbit/s of 400kbit/s") {
		t.Error(links)
	}
}

// The guest is User-mode Linux, whose only network device is loopback.
func TestSCTPInGuestKernel(t *testing.T) {
	need(t, "linux.uml", "busybox")
	t.Parallel()
	root, work := t.TempDir(), t.TempDir()
	for _, args := range [][]string{{"test", "-c", "-o", root + "/peer.test", module + "/diameter/peer"}, {"build", "-o", root + "/tollgate", module + "/cmd/tollgate"}} {
		run(t, "env", append([]string{"CGO_ENABLED=0", "go"}, args...)...)
	}
	busybox, err := exec.LookPath("busybox")
	must(t, err)
	run(t, "cp", busybox, root)
	const modules = "crc-ccitt ipv6 hmac udp_tunnel ip6_udp_tunnel sctp" // in the order of loading
	for name := range strings.FieldsSeq(modules) {
		run(t, "find", "/usr/lib/uml/modules", "-name", name+".ko", "-exec", "cp", "{}", root, ";")
	}
	writeFile(t, root, "a.yaml", `{identity: {host: a, realm: r}, data: a, http: {listen: "127.0.0.1:0"}, diameter: {listen: "sctp://127.0.0.1,127.0.0.2:3868"}}`)
	writeFile(t, root, "b.yaml", `{identity: {host: b, realm: r}, data: b, http: {listen: "127.0.0.1:0"},
  diameter: {listen: [], peers: [{host: a, connect: "sctp://127.0.0.1,127.0.0.2:3868"}]}}`)
	must(t, os.Chmod(writeFile(t, root, "init", `#!/busybox sh
/busybox mkdir -p /bin /proc /dev /tmp; /busybox --install -s /bin
mount -t proc proc /proc; mount -t devtmpfs dev /dev
for m in `+modules+`; do insmod /$m.ko; done
ip link set lo up
TOLLGATE_GUEST=1 /peer.test -test.v -test.run SCTP -test.timeout 60s
/tollgate serve -c a.yaml & /tollgate serve -c b.yaml &
for i in $(seq 30); do /tollgate peers -c b.yaml | grep okay && break; sleep 1; done
poweroff -f
`), 0o700))
	run(t, "sh", "-c", `cd "$0" && find . | busybox cpio -o -H newc > "$1/initrd"`, root, work)
	guest := startDaemon(t, work, "timeout", "-k", "2", "120", "linux.uml", "mem=512M", "initrd=initrd", "uml_dir="+work, "con=null", "con0=null,fd:1", "quiet")
	<-guest.exited
	console := readFile(t, guest.log)
	for _, want := range []string{"--- PASS: TestSCTPBetweenNodes", "--- PASS: TestSCTPOnTheWire", "--- PASS: TestKernelWithoutSCTPSaysSo", "okay"} {
		if !strings.Contains(console, want) || strings.Contains(console, "--- FAIL") {
			t.Errorf("the guest did not say %q", want)
		}
	}
}
