package test

import (
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/layers"
	"github.com/gopacket/gopacket/pcapgo"

	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/h248"
	"github.com/tollgate/tollgate/internal/wiretest"
)

const erlangCodec = "testdata/erlang/codec.escript"

// erlangReads returns OTP's verdict on each message: ok and a digest of its meaning, or an error.
func erlangReads(t *testing.T, messages []string) []string {
	t.Helper()
	folder, args := t.TempDir(), []string{erlangCodec, "read"}
	for i, m := range messages {
		args = append(args, writeFile(t, folder, fmt.Sprint(i), m))
	}
	verdicts := strings.Split(strings.TrimSpace(run(t, "escript", args...)), "\n")
	if len(verdicts) != len(messages) {
		t.Fatal(verdicts)
	}
	return verdicts
}

func erlangExamples(t testing.TB) (messages []string) {
	need(t, "escript")
	folder := t.TempDir()
	wiretest.Need(t, "erlang-examples", exec.CommandContext(t.Context(), "escript", erlangCodec, "examples", folder).Run())
	files, err := os.ReadDir(folder)
	must(t, err)
	for _, file := range files {
		messages = append(messages, readFile(t, filepath.Join(folder, file.Name())))
	}
	return messages
}

// rewritten has each message as we write it, in both forms.
func rewritten(t testing.TB, messages []string) (forms []string) {
	t.Helper()
	for _, text := range messages {
		m, err := h248.Parse([]byte(text))
		if err != nil {
			t.Fatalf("%v in\n%s", err, text)
		}
		forms = append(forms, string(m.Append(nil, h248.Compact)), m.String())
	}
	return forms
}

// wantSameMeaning has OTP compare what we write with what we read. It returns how many originals OTP could read.
func wantSameMeaning(t *testing.T, messages []string) (compared int) {
	t.Helper()
	ours := rewritten(t, messages)
	originals := erlangReads(t, messages)
	for i, verdict := range erlangReads(t, ours) {
		if readable := strings.HasPrefix(originals[i/2], "ok"); !strings.HasPrefix(verdict, "ok") || readable && verdict != originals[i/2] {
			t.Errorf("%s: we made\n%s\nof\n%s", verdict, ours[i], messages[i/2])
		} else if readable {
			compared++
		}
	}
	return compared / 2
}

func TestErlangsExamplesKeepTheirMeaning(t *testing.T) {
	t.Parallel()
	if compared := wantSameMeaning(t, erlangExamples(t)); compared != 149 {
		t.Errorf("%d messages were compared", compared)
	}
}

func TestACapturedFaxCallKeepsItsMeaning(t *testing.T) {
	folder := os.Getenv("TOLLGATE_CAPTURES")
	if folder == "" {
		t.Skip("TOLLGATE_CAPTURES does not name a folder of public captures")
	}
	erlangExamples(t)
	packets, err := pcapgo.NewReader(strings.NewReader(readFile(t, filepath.Join(folder, "ndpi_megaco_fax.pcap"))))
	must(t, err)
	var messages []string
	for data, _, err := packets.ReadPacketData(); !errors.Is(err, io.EOF); data, _, err = packets.ReadPacketData() {
		must(t, err)
		udp, ok := gopacket.NewPacket(data, packets.LinkType(), gopacket.Lazy).Layer(layers.LayerTypeUDP).(*layers.UDP)
		if ok && (udp.SrcPort == h248.DefaultPort || udp.DstPort == h248.DefaultPort) {
			messages = append(messages, string(udp.Payload))
		}
	}
	// OTP cannot read the rest as they came, for their SG{}.
	if compared := wantSameMeaning(t, messages); len(messages) != 130 || compared < 120 {
		t.Errorf("%d messages, of which %d were compared", len(messages), compared)
	}
}

// everyKindOfH248 has an SPDF and a gateway send all that they can.
func everyKindOfH248(t *testing.T) []string {
	s := newSite(t, "udp", watchful+"inactivity: 1s,")
	k := s.talk(s.af("pcscf"), named("alice"), subscribing(lost), latching(avp.LatchingIndicationLatch)).connect()
	k.offer(access, withVideo(k.phones[access].SDP(), 4000, 10)).want(success)
	k.offer(access, withVideo(k.phones[access].SDP(), 0, 0)).want(success)
	k.hearsRAR(lost)
	wiretest.Eventually(t, "an audit of statistics", func() bool { return len(s.tap.messages("Reply=", "AuditValue=ip")) > 0 })
	k.end().want(success)
	must(t, s.gateway.Stop())
	s.gateway.start()

	// The endpoint's own kinds need a peer that is slow or verbose, which its tests have.
	var rare []string
	for _, m := range []h248.Message{
		{Error: h248.Errorf(h248.MessageSyntax, "no")},
		{Transactions: []h248.Transaction{{Kind: h248.Pending, ID: 1}}},
		{Transactions: []h248.Transaction{{Kind: h248.Ack, Acks: []h248.Range{{First: 1, Last: 1}}}}},
		{Transactions: []h248.Transaction{{Kind: h248.SegmentAck, ID: 1, Segment: 2, LastSegment: true}}},
		{Transactions: []h248.Transaction{{Kind: h248.Reply, ID: 1, Segment: 2, LastSegment: true, ImmediateAck: true, Actions: []h248.Action{h248.OnRoot(h248.Command{Verb: h248.AuditValue})}}}},
	} {
		m.Version, m.MID = 3, "[127.0.0.1]:2944"
		rare = append(rare, m.String())
	}
	sent := slices.Concat(s.tap.messages(), spdfAgainstScript(t), gatewayAgainstScript(t), rare)
	return append(sent, rewritten(t, sent)...)
}

// tshark 4.0 finds fault with these, which the grammar allows and OTP reads.
var beyondTshark = regexp.MustCompile(`\b(SM|Segment)=|\b(SG|Signals|E|Events)\s*[,}]`)

func TestErlangAndTsharkReadAllThatWeSend(t *testing.T) {
	need(t, "tshark")
	erlangExamples(t)
	t.Parallel()
	messages := everyKindOfH248(t)
	const broken = "!/3 [127.0.0.1] T=1{C=1{Explode=a{M{L{\r\nm=audio x\r\n}}}}}" // shows that a verdict can be bad
	for i, verdict := range erlangReads(t, append(messages, broken)) {
		if strings.HasPrefix(verdict, "ok") != (i < len(messages)) {
			t.Errorf("OTP says %s of\n%s", verdict, append(messages, broken)[i])
		}
	}
	var wire [][]byte
	for _, m := range append(slices.DeleteFunc(messages, beyondTshark.MatchString), broken) {
		wire = append(wire, []byte(m))
	}
	out, err := exec.CommandContext(t.Context(), "tshark", "-r", writeCapture(t, 2944, wire), "-T", "fields", "-e", "megaco.version", "-e", "_ws.malformed", "-e", "_ws.expert.message").Output()
	must(t, err)
	for i, verdict := range strings.Split(strings.TrimSuffix(string(out), "\n"), "\n") {
		if regexp.MustCompile(`^[123]\t\t$`).MatchString(verdict) != (i < len(wire)-1) {
			t.Errorf("tshark says %q of\n%s", verdict, wire[i])
		}
	}
}

func TestAnErlangControllerDrivesTheGateway(t *testing.T) {
	for _, transport := range layouts[1:] {
		t.Run(transport, func(t *testing.T) {
			erlangExamples(t)
			if !isolate(t, "erl", "erlc") {
				return
			}
			folder := copyTestdata(t, "erlang")
			run(t, "erlc", "-o", folder, filepath.Join(folder, "controller.erl"))
			controller := startDaemon(t, folder, "erl", "-noshell", "-run", "controller", "main", transport, "2944")
			controller.awaitLog("listening")
			l := controlledBy(t, transport+"://127.0.0.1:2950", transport+"://127.0.0.1:2944")
			controller.awaitSuccess()
			if status := l.gateways().BGF; status.Contexts != 0 || status.Packets.Relayed != 2 || status.Packets.Gated != 1 {
				t.Errorf("%+v", status)
			}
		})
	}
}
