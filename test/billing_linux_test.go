package test

import (
	"fmt"
	"net/netip"
	"os"
	"os/exec"
	"os/user"
	"path/filepath"
	"strings"
	"testing"

	"github.com/tollgate/tollgate/internal/wiretest"
)

// A billing domain is a folder behind an SFTP or FTP server.
type billing struct {
	t             *testing.T
	home, folder  string
	at            netip.AddrPort
	pushedThrough string // the keys of cgf.push
}

func newBilling(t *testing.T) *billing {
	t.Helper()
	b := &billing{t: t, home: t.TempDir(), at: steadyAddress(t)}
	b.folder = filepath.Join(b.home, "incoming")
	must(t, os.Mkdir(b.folder, 0o700))
	return b
}

func (b *billing) key(name, kind string) string {
	b.t.Helper()
	path := filepath.Join(b.home, name)
	run(b.t, "ssh-keygen", "-q", "-t", kind, "-N", "", "-f", path)
	return path
}

// withOpenSSH returns a function that starts sshd. It has two host keys, of which the push knows the one that it does not prefer.
func (b *billing) withOpenSSH() (start func()) {
	t := b.t
	need(t, "sshd", "ssh-keygen")
	me, err := user.Current()
	if must(t, err); me.Uid == "0" {
		must(t, os.MkdirAll("/run/sshd", 0o755))
	}
	host, other, client := b.key("host", "ed25519"), b.key("other", "ecdsa"), b.key("client", "ed25519")
	known := writeFile(t, b.home, "known_hosts", fmt.Sprintf("# billing\r\n[127.0.0.1]:%d %s", b.at.Port(), readFile(t, host+".pub")))
	b.pushedThrough = fmt.Sprintf(`url: "sftp://%s@%v%s", key: %s, host_key: %s, retry: 100ms`, me.Username, b.at, b.folder, client, known)
	config := writeFile(t, b.home, "sshd_config", fmt.Sprintf("ListenAddress %v\nHostKey %s\nHostKey %s\nAuthorizedKeysFile %s.pub\n"+
		"PidFile none\nStrictModes no\nUsePAM no\nPasswordAuthentication no\nMaxStartups 100\nSubsystem sftp internal-sftp\n", b.at, other, host, client))
	return func() {
		sshd, err := exec.LookPath("sshd")
		must(t, err)
		startDaemon(t, b.home, sshd, "-D", "-e", "-f", config).awaitLog("Server listening")
	}
}

func (b *billing) withFTP() (start func()) { return b.withQuirkyFTP("") }

// withQuirkyFTP first runs some Python, which may change the server's FTPHandler.
func (b *billing) withQuirkyFTP(quirks string) (start func()) {
	const python = "/usr/bin/python3" // the one for which Debian installs the module
	wiretest.Need(b.t, "python3-pyftpdlib", exec.CommandContext(b.t.Context(), python, "-c", "import pyftpdlib").Run())
	b.pushedThrough = fmt.Sprintf(`url: "ftp://billing@%v/incoming", password: "p w", retry: 100ms`, b.at)
	program := "from pyftpdlib.handlers import FTPHandler\nfrom pyftpdlib.__main__ import main\n" + quirks + "\nmain()"
	return func() {
		startDaemon(b.t, b.home, python, "-c", program, "-i", "127.0.0.1", "-p", fmt.Sprint(b.at.Port()), "-w", "-d", b.home, "-u", "billing", "-P", "p w").awaitLog("starting FTP")
	}
}

func namesIn(t testing.TB, folder string) (names []string) {
	t.Helper()
	entries, err := os.ReadDir(folder)
	must(t, err)
	for _, e := range entries {
		names = append(names, e.Name())
	}
	return names
}

func TestFilesArePushed(t *testing.T) {
	t.Parallel()
	for name, server := range map[string]func(*billing) func(){"OpenSSH": (*billing).withOpenSSH, "pyftpdlib": (*billing).withFTP} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			b := newBilling(t)
			start := server(b)
			r := newReporter(t, withSection("cgf: {file: {count: 2}, retention: 200ms, push: {"+b.pushedThrough+"}}")...)
			for range 4 {
				r.subscriber("").tell(acrEvent, 0)
			}
			t.Log("while the server is away they stay, whatever the retention")
			r.lab.awaitLog("files cannot be pushed")
			wiretest.Eventually(t, "two files", func() bool { return r.lab.records().CGF.Undelivered == 2 })
			r.lab.crash()
			names := namesIn(t, r.lab.ready())
			contents := readFile(t, filepath.Join(r.lab.ready(), names[0]))
			writeFile(t, b.folder, "."+names[0]+".part", strings.Repeat("an upload that was cut short", 99))
			writeFile(t, b.folder, names[1], strings.Repeat("?", len(contents))) // another node's
			start()
			r.lab.awaitLog("the server has a file of that name")
			r.lab.Kill()
			must(t, os.Remove(filepath.Join(b.folder, names[1])))
			r.lab.start()
			wiretest.Eventually(t, "the retention to end", func() bool { return len(namesIn(t, r.lab.ready())) == 0 })
			wantSame(t, namesIn(t, b.folder), names)
			if readFile(t, filepath.Join(b.folder, names[0])) != contents || r.lab.records().CGF.Trouble != "" {
				t.Error("the file has changed on its way, or the trouble stays")
			}
			r.lab.wantOutput("2 files, 4 records: 0 damaged", "cdr", "verify", b.folder)
		})
	}
}

func TestOddFTPServersGetWholeFiles(t *testing.T) {
	t.Parallel()
	for name, quirks := range map[string]string{
		"EndsATransferWith250": `
respond = FTPHandler.respond
FTPHandler.respond = lambda self, reply, **rest: respond(self, reply.replace("226 ", "250 "), **rest)`,
		"CrashesBeforeTheRenameAndLosesTheContent": `
rnfr = FTPHandler.ftp_RNFR
def crash(self, path):
    open(path, "w").close()
    FTPHandler.ftp_RNFR = rnfr
    self.close()
FTPHandler.ftp_RNFR = crash`,
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			b := newBilling(t)
			b.withQuirkyFTP(quirks)()
			r := newReporter(t, withSection("cgf: {file: {count: 1}, push: {"+b.pushedThrough+"}}")...)
			r.subscriber("").tell(acrEvent, 0).lab.awaitLog("file pushed")
			r.lab.wantOutput("1 files, 1 records: 0 damaged", "cdr", "verify", b.folder)
		})
	}
}

func TestThePushKnowsItsServer(t *testing.T) {
	t.Parallel()
	b := newBilling(t)
	b.withOpenSSH()()
	writeFile(t, b.home, "known_hosts", readFile(t, filepath.Join(b.home, "client.pub")))
	r := newReporter(t, withSection("cgf: {file: {count: 1}, push: {"+b.pushedThrough+"}}")...)
	r.subscriber("").tell(acrEvent, 0).lab.awaitLog("is not in cgf.push.host_key")
	wantSame(t, namesIn(t, b.folder), nil)
}

func TestOpenSSHPullsFiles(t *testing.T) {
	need(t, "sftp", "ssh", "ssh-keygen")
	t.Parallel()
	b := newBilling(t)
	client, stranger := b.key("client", "rsa"), b.key("stranger", "ed25519")
	r := newReporter(t, withSection(fmt.Sprintf(`cgf: {retention: 0s, pull: {listen: "%v", authorized_keys: %s.pub}}`, b.at, client))...)
	for n := range 2 {
		r.provider("").tell(acrStart, n, everything(true)).tell(acrStop, 9, everything(true), through(1))
		r.provider("").tell(acrStart, n, everything(true)).tell(acrStop, 9).lab.closeFile()
	}
	names := namesIn(t, r.lab.ready())
	contents := readFile(t, filepath.Join(r.lab.ready(), names[0]))
	must(t, os.Symlink(r.lab.config, filepath.Join(r.lab.ready(), "link")))
	options := func(key string) []string {
		return []string{"-F", "none", "-i", key, "-o", "IdentitiesOnly=yes", "-o", "IdentityAgent=none", "-o", "BatchMode=yes", "-o", "StrictHostKeyChecking=accept-new",
			"-o", "UserKnownHostsFile=" + filepath.Join(b.home, "known_hosts"), "-o", fmt.Sprint("Port=", b.at.Port()), "billing@127.0.0.1"}
	}
	sftp := func(key, command string) (string, error) {
		cmd := exec.CommandContext(t.Context(), "sftp", append([]string{"-b", "-"}, options(key)...)...)
		cmd.Dir, cmd.Stdin = b.folder, strings.NewReader(command+"\n")
		out, err := cmd.CombinedOutput()
		return string(out), err
	}
	if out, err := sftp(client, "ls -l\nget "+names[0]); err != nil || !strings.Contains(out, names[1]) || readFile(t, filepath.Join(b.folder, names[0])) != contents {
		t.Fatalf("%v\n%s", err, out)
	}
	r.lab.crash() // its host key must stay the same
	for _, command := range []string{"rm " + names[1], "put " + names[0], "rename " + names[1] + " x", "mkdir x", "chmod 777 " + names[1], "get link", "get ../../token", "get /../store/LOCK"} {
		if out, err := sftp(client, command); err == nil || strings.Contains(out, filepath.Dir(r.lab.config)) || strings.Contains(out, "HOST IDENTIFICATION") {
			t.Errorf("%s gives %v\n%s", command, err, out)
		}
	}
	if out, err := sftp(stranger, "ls"); err == nil || !strings.Contains(out, "Permission denied") {
		t.Errorf("a stranger gets %v\n%s", err, out)
	}
	if out, err := exec.CommandContext(t.Context(), "ssh", append(options(client), "true")...).CombinedOutput(); err == nil {
		t.Errorf("a command was run: %s", out)
	}
	wiretest.Eventually(t, "only the pulled file to be deleted", func() bool { return fmt.Sprint(namesIn(t, r.lab.ready())) == fmt.Sprint([]string{"link", names[1]}) })
}
