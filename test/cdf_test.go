package test

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/netip"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/tollgate/tollgate/cdr"
	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/rf"
	"github.com/tollgate/tollgate/internal/mbms"
	"github.com/tollgate/tollgate/internal/wiretest"
)

const (
	acrEvent, acrStart  = avp.AccountingRecordTypeEvent, avp.AccountingRecordTypeStart
	acrInterim, acrStop = avp.AccountingRecordTypeInterim, avp.AccountingRecordTypeStop
	chargingProfiles    = `charging_profiles:
  - {name: plain, time_zone: Europe/Berlin}
  - {name: tariff, characteristics: "0100", time_zone: Europe/Berlin, tariff_times: ["12:30", "18:00"]}
  - {name: volume, characteristics: "0200", time_zone: Europe/Berlin, volume_limit: 1000}
  - {name: time, characteristics: "0400", time_zone: Europe/Berlin, time_limit: 20m}
  - {name: changes, characteristics: "0800", time_zone: Europe/Berlin, max_changes: 2, tariff_times: ["12:10", "12:20"]}`
)

// noon is long past, as for ACRs that have waited.
var noon = time.Date(2026, 3, 1, 12, 0, 0, 0, time.FixedZone("", 3600))

func minute(n int) time.Time { return noon.Add(time.Duration(n) * time.Minute) }

// A reporter is a scripted BM-SC.
type reporter struct {
	*standIn
	read map[string]bool // files
}

func newReporter(t testing.TB, replacements ...string) reporter {
	t.Helper()
	l := newLab(t, append(replacements, steadyPort(t)...)...)
	l.apply(chargingProfiles)
	return reporter{l.standIn("bmsc", rf.Application, 1), map[string]bool{}}
}

// An rfSession is one session of a reporter.
type rfSession struct {
	reporter
	id     string
	number uint32
	about  mbms.Information
}

func (r reporter) subscriber(characteristics string) *rfSession {
	a := &rfSession{reporter: r, id: r.NewSession()}
	a.about.IMSI, a.about.Characteristics, a.about.TMGI = alicesIMSI, characteristics, "\x00\x00\x01\x00\xf1\x10"
	return a
}

func (r reporter) provider(characteristics string) *rfSession {
	a := r.subscriber(characteristics)
	a.about.IMSI, a.about.Provider, a.about.GGSNs = "", "stadium", ggsns(1)
	return a
}

func ggsns(numbers ...byte) (list []netip.Addr) {
	for _, n := range numbers {
		list = append(list, netip.AddrFrom4([4]byte{192, 0, 2, n}))
	}
	return list
}

type detail = func(*mbms.Information)

func volume(octets uint64, why ...avp.ChangeCondition) detail {
	return func(i *mbms.Information) {
		if i.Volumes = append(i.Volumes, mbms.Volume{Octets: octets}); len(why) > 0 {
			i.Volumes[len(i.Volumes)-1].Condition = diameter.Some(why[0])
		}
	}
}

func until(at int) detail {
	return func(i *mbms.Information) { i.Volumes[len(i.Volumes)-1].At = minute(at) }
}

func because(why avp.ChangeCondition) detail {
	return func(i *mbms.Information) { i.Condition = diameter.Some(why) }
}

func through(nodes ...byte) detail { return func(i *mbms.Information) { i.GGSNs = ggsns(nodes...) } }

func (a *rfSession) acr(kind avp.AccountingRecordType, at int, details ...detail) *rf.ACR {
	i := a.about
	for _, apply := range details {
		apply(&i)
	}
	for n := range i.Volumes {
		i.Volumes[n].At = cmp.Or(i.Volumes[n].At, minute(at))
	}
	var e diameter.Encoder
	i.Encode(&e)
	a.number++
	return &rf.ACR{
		SessionID: a.id, OriginHost: a.Host, OriginRealm: realm, DestinationRealm: realm, AccountingRecordType: kind, AccountingRecordNumber: a.number - 1,
		EventTimestamp: diameter.Some(minute(at)), ServiceInformation: []diameter.Group{diameter.Group(avp.Text(diameter.Group(e.Bytes()), avp.KeyServiceInformation))},
	}
}

func (a *rfSession) tell(kind avp.AccountingRecordType, at int, details ...detail) *rfSession {
	a.lab.t.Helper()
	a.ask(a.acr(kind, at, details...), success)
	return a
}

func (a *rfSession) start() *rfSession { a.lab.t.Helper(); return a.tell(acrStart, 0) }

// readEntries requires a file to be whole.
func readEntries(t testing.TB, path string) (header cdr.FileHeader, entries []cdr.Entry) {
	t.Helper()
	file, err := os.Open(path)
	must(t, err)
	defer file.Close()
	reader, err := cdr.NewReader(file)
	for must(t, err); ; {
		entry, err := reader.Next()
		if errors.Is(err, io.EOF) {
			return reader.Header, entries
		}
		must(t, err)
		entries = append(entries, entry)
	}
}

// readRecords returns those of a folder's files that are not yet read, in the order of their numbers.
func readRecords(t testing.TB, folder string, read map[string]bool) (records []*cdr.Record) {
	t.Helper()
	paths, err := filepath.Glob(filepath.Join(folder, "*"))
	must(t, err)
	for _, path := range paths {
		if read[path] {
			continue
		}
		read[path] = true
		_, entries := readEntries(t, path)
		for _, entry := range entries {
			record, err := cdr.ParseRecord(entry.Data)
			must(t, err)
			records = append(records, record)
		}
	}
	slices.SortStableFunc(records, func(a, b *cdr.Record) int {
		return cmp.Compare(*cmp.Or(a.LocalSequence, new(uint32)), *cmp.Or(b.LocalSequence, new(uint32)))
	})
	return records
}

func (l *lab) closeFile() {
	l.t.Helper()
	_, err := l.API.CloseFiles(l.t.Context())
	must(l.t, err)
}

func (r reporter) closed() []*cdr.Record {
	r.lab.t.Helper()
	r.lab.closeFile()
	return readRecords(r.lab.t, r.lab.ready(), r.read)
}

// wantRecords takes words such as "#1 12:00+20 timeLimit: 100 tariffTime 12:10, 5 recordClosure 12:20", with the duration in minutes.
func (r reporter) wantRecords(want ...string) {
	r.lab.t.Helper()
	var got []string
	for _, record := range r.closed() {
		var containers []string
		for _, c := range record.Volumes {
			containers = append(containers, fmt.Sprint(c.Downlink, " ", c.Condition, " ", c.Changed.Format("15:04")))
		}
		text := fmt.Sprintf("#%d %s+%d %v: %s", record.Sequence, record.Opened.Format("15:04"), record.Duration/60, record.Cause, strings.Join(containers, ", "))
		got = append(got, strings.TrimPrefix(text, "#0 "))
	}
	wantSame(r.lab.t, got, want)
}

// The rows are those of TS 32.273 tables 5.2.3.1.2, 5.2.3.1.3, 5.2.3.2.2 and 5.2.3.2.3.
func TestContainersAndClosures(t *testing.T) {
	t.Parallel()
	r := newReporter(t)
	const qos, abnormal = avp.ChangeConditionQoSChange, avp.ChangeConditionAbnormalRelease
	const subscriber, provider, both = 1, 2, 3
	for _, row := range []struct {
		name, characteristics string
		parties               int
		play                  func(*rfSession)
		want                  []string
	}{
		{"container at a tariff time that the BM-SC reports", "0100", both,
			func(a *rfSession) {
				a.tell(acrStop, 40, volume(100, avp.ChangeConditionTariffTime), until(30), volume(5))
			},
			[]string{"12:00+40 normalRelease: 100 tariffTime 12:30, 5 recordClosure 12:40"}},
		{"container at a tariff time of the profile", "0100", both,
			func(a *rfSession) {
				a.tell(acrInterim, 30, volume(100)).tell(acrInterim, 35, volume(2)).tell(acrStop, 400, volume(3))
			},
			[]string{"12:00+400 normalRelease: 100 tariffTime 12:30, 2 tariffTime 18:00, 3 recordClosure 18:40"}},
		{"container at session start and stop", "", subscriber,
			func(a *rfSession) {
				a.tell(acrInterim, 1, because(qos)).tell(acrInterim, 9, volume(100, qos)).tell(acrStop, 10)
			},
			[]string{"12:00+10 normalRelease: 0 qoSChange 12:01, 100 qoSChange 12:09, 0 recordClosure 12:10"}},
		{"container at a modification of the UE context", "", subscriber,
			func(a *rfSession) {
				a.tell(acrInterim, 1, volume(1, avp.ChangeConditionRATChange)).tell(acrInterim, 2, volume(2, avp.ChangeConditionRoutingAreaChange))
				a.tell(acrInterim, 3, volume(3), because(avp.ChangeConditionCellChange)).tell(acrStop, 4)
			},
			[]string{"12:00+4 normalRelease: 1 qoSChange 12:01, 2 rAIChange 12:02, 3 cGI-SAICHange 12:03, 0 recordClosure 12:04"}},
		{"a provider has no such container", "", provider,
			func(a *rfSession) { a.tell(acrInterim, 1, volume(1, qos)).tell(acrStop, 4, volume(2)) },
			[]string{"12:00+4 normalRelease: 3 recordClosure 12:04"}},
		{"container and closure at a deactivation, a session stop, a termination or ACR Stop", "", both,
			func(a *rfSession) { a.tell(acrInterim, 1, volume(1<<32)).tell(acrStop, 5, volume(1)) },
			[]string{"12:00+5 normalRelease: 4294967297 recordClosure 12:05"}},
		{"closure at an abnormal release", "", both,
			func(a *rfSession) { a.tell(acrStop, 5, volume(1), because(abnormal)) },
			[]string{"12:00+5 abnormalRelease: 1 recordClosure 12:05"}},
		{"partial at the volume limit", "0200", both,
			func(a *rfSession) {
				a.tell(acrInterim, 1, volume(999)).tell(acrInterim, 2, volume(1)).tell(acrStop, 3, volume(2000))
			},
			[]string{"#1 12:00+2 volumeLimit: 1000 recordClosure 12:02", "#2 12:02+1 normalRelease: 2000 recordClosure 12:03"}},
		{"partial at the time limit", "0400", both,
			func(a *rfSession) { a.tell(acrInterim, 20, volume(1)).tell(acrStop, 60, volume(2)) },
			[]string{"#1 12:00+20 timeLimit: 1 recordClosure 12:20", "#2 12:20+20 timeLimit: 0 recordClosure 12:40", "#3 12:40+20 normalRelease: 2 recordClosure 13:00"}},
		{"partial at the most changes of condition", "0800", subscriber,
			func(a *rfSession) { a.tell(acrInterim, 5, volume(1, qos)).tell(acrStop, 15, volume(2)) },
			[]string{"#1 12:00+10 maxChangeCond: 1 qoSChange 12:05, 0 tariffTime 12:10", "#2 12:10+5 normalRelease: 2 recordClosure 12:15"}},
		{"a provider has no such partial", "0800", provider,
			func(a *rfSession) { a.tell(acrStop, 25, volume(2)) },
			[]string{"12:00+25 normalRelease: 0 tariffTime 12:10, 0 tariffTime 12:20, 2 recordClosure 12:25"}},
		{"partial at a change of the downstream nodes", "", provider,
			func(a *rfSession) {
				a.tell(acrInterim, 1, volume(1), through(1, 2)).tell(acrInterim, 2, volume(2), through(2, 1))
				a.tell(acrInterim, 3, through(), because(avp.ChangeConditionServingNodeChange)).tell(acrStop, 4)
			},
			[]string{"#1 12:00+1 listofDownstreamNodeChange: 1 recordClosure 12:01", "#2 12:01+2 listofDownstreamNodeChange: 2 recordClosure 12:03", "#3 12:03+1 normalRelease: 0 recordClosure 12:04"}},
		{"partial at a management intervention", "", both,
			func(a *rfSession) {
				a.tell(acrInterim, 1, volume(1)).lab.wantOutput("1 open records closed", "cdr", "close", "--records")
				a.tell(acrInterim, 2, volume(2, avp.ChangeConditionManagementIntervention)).tell(acrStop, 3)
			},
			[]string{"#1 12:00+1 managementIntervention: 1 recordClosure 12:01", "#2 12:01+1 managementIntervention: 2 recordClosure 12:02", "#3 12:02+1 normalRelease: 0 recordClosure 12:03"}},
	} {
		for party, open := range map[int]func(reporter, string) *rfSession{subscriber: reporter.subscriber, provider: reporter.provider} {
			if row.parties&party != 0 {
				t.Run(fmt.Sprint([]string{1: "subscriber", 2: "provider"}[party], "/", row.name), func(t *testing.T) {
					defer func(outer testing.TB) { r.lab.t = outer }(r.lab.t)
					r.lab.t = t
					row.play(open(r, row.characteristics).start())
					r.wantRecords(row.want...)
				})
			}
		}
	}
	r.lab.wantOutput("0 damaged, 0 gaps, 0 duplicates", "cdr", "verify", r.lab.ready())
}

// byQoS words each record's party and nodes, and its volumes with the first octet of their QoS.
func byQoS(records []*cdr.Record) (words []string) {
	for _, r := range records {
		parts := []string{fmt.Sprintf("%s%v", shortNames.Replace(r.IMSI)+r.Provider, r.DownstreamNodes)}
		for _, c := range r.Volumes {
			if c.Downlink > 0 {
				parts = append(parts, fmt.Sprintf("%d@%x", c.Downlink, c.QoSNegotiated[1]))
			}
		}
		words = append(words, strings.Join(parts, " "))
	}
	return words
}

func TestRecordsFollowTheBearer(t *testing.T) {
	t.Parallel()
	r := newReporter(t)
	qos := func(first string) detail {
		return func(i *mbms.Information) { i.QoS = mbms.Unhex(first + "921f7396fefe74fbffff") }
	}
	t.Log("a volume keeps its QoS, though no condition tells of the change")
	for _, a := range []*rfSession{r.subscriber(""), r.provider("")} {
		a.tell(acrStart, 0, qos("23")).tell(acrInterim, 1, volume(1), qos("13")).tell(acrInterim, 2, volume(20)).tell(acrStop, 3, volume(300), qos("33"))
	}
	t.Log("a GGSN that only the Stop names was used too")
	r.provider("").start().tell(acrStop, 1, through(2))
	wantSame(t, byQoS(r.closed()), []string{"alice[] 1@23 320@13", "stadium[192.0.2.1] 1@23 320@13", "stadium[192.0.2.1 192.0.2.2]"})

	t.Log("a broadcast's record has no APN, and no GGSN for its subscriber")
	event := r.subscriber("").acr(acrEvent, 0, everything(false), func(i *mbms.Information) { i.Type.Value = avp.MBMSServiceTypeBroadcast })
	event.UserName = diameter.Some("alice")
	wantLines(t, r.ask(event, success), "Accounting-Record-Type EVENT", "Accounting-Record-Number 0", "Acct-Application-Id 3", `User-Name "alice"`)
	if record := r.closed()[0]; record.APN != "" || record.GGSN.IsValid() || !record.PDPAddress.IsValid() {
		t.Errorf("%+v", record)
	}
}

func TestDuplicateLateAndMissingACRs(t *testing.T) {
	t.Parallel()
	r := newReporter(t)
	a := r.subscriber("0400")
	start, first, second, stop := a.acr(acrStart, 0), a.acr(acrInterim, 1, volume(1)), a.acr(acrInterim, 2, volume(20)), a.acr(acrStop, 3, volume(300))
	wantLines(t, r.ask(start, success), "Acct-Interim-Interval 1200", "Accounting-Record-Number 0")
	for _, acr := range []*rf.ACR{start, second, second, first, first, stop, stop, second, start} {
		r.ask(acr, success)
		if acr == stop {
			r.lab.crash()
		}
	}
	r.wantRecords("12:00+3 normalRelease: 1 recordClosure 12:01, 320 recordClosure 12:03")

	t.Log("one that comes after the Stop makes a further record, and the Start may be lost")
	a = r.subscriber("")
	a.number++
	a.tell(acrInterim, 1, volume(1))
	late := a.acr(acrInterim, 2, volume(20))
	a.tell(acrStop, 3, volume(300))
	r.ask(late, success)
	r.ask(late, success)
	r.wantRecords("#1 12:01+2 normalRelease: 301 recordClosure 12:03", "#2 12:02+0 normalRelease: 20 recordClosure 12:02")

	t.Log("a Session-Id may be used again by a later Start")
	a.number = 0
	a.tell(acrStart, 0)
	r.closed()
	a.number = 0
	a.tell(acrStart, 10).tell(acrStop, 11, volume(7))
	r.wantRecords("12:10+1 normalRelease: 7 recordClosure 12:11")

	t.Log("an event is recorded once")
	event := r.subscriber("").acr(acrEvent, 5)
	r.ask(event, success)
	r.ask(event, success)
	r.wantRecords("12:05+0 normalRelease: 0 recordClosure 12:05")

	t.Log("a silent session is closed as abnormal, and goes on if it speaks again")
	a = r.provider("")
	start = a.acr(acrStart, 0)
	start.AcctInterimInterval = diameter.Some[uint32](1)
	wantLines(t, r.ask(start, success), "Acct-Interim-Interval 1")
	a.tell(acrInterim, 1, volume(1)).lab.awaitLog("the client fell silent")
	a.tell(acrStop, 9, volume(2))
	r.wantRecords("#1 12:00+1 abnormalRelease: 1 recordClosure 12:01", "#2 12:09+0 normalRelease: 2 recordClosure 12:09")

	t.Log("so is that of a client which has restarted")
	r.subscriber("").start()
	r.Close()
	r.standIn = r.lab.standIn("bmsc", rf.Application, 2)
	r.lab.awaitLog("client restarted")
	r.wantRecords("#1 12:00+0 abnormalRelease: 0 recordClosure 12:00")
	r.lab.wantOutput("0 gaps, 0 duplicates", "cdr", "verify", r.lab.ready())
}

func TestACRsThatMakeNoRecord(t *testing.T) {
	t.Parallel()
	r := newReporter(t)
	nameless := func(i *mbms.Information) { i.IMSI = "" }
	refusal := r.ask(r.subscriber("").acr(acrStart, 0, nameless), avp.ResultMissingAVP, "IMSI or the content provider")
	wantLines(t, refusal, "Accounting-Record-Type START", "Accounting-Record-Number 0", "Acct-Application-Id 3")
	r.ask(r.subscriber("").acr(acrStart, 0, func(i *mbms.Information) { i.IMSI = "=1+1" }), avp.ResultInvalidAVPValue, "IMSI")
	r.ask(r.provider("").acr(acrStart, 0, func(i *mbms.Information) { i.Provider = "a\nb" }), avp.ResultInvalidAVPValue, "printable")
	a := r.subscriber("").start()
	r.ask(a.acr(acrInterim, 1, func(i *mbms.Information) { i.IMSI = bobsIMSI }), avp.ResultUnableToComply, "another party")
	other := r.lab.standIn("other", rf.Application, 1)
	stop := a.acr(acrStop, 1)
	stop.OriginHost = other.Host
	other.ask(stop, avp.ResultAuthorizationRejected, "another origin")

	t.Log("those of other services are kept, whatever AVPs they have, and so is one that names nobody")
	ims := r.subscriber("").acr(acrEvent, 0)
	ims.ServiceContextID, ims.Extra = diameter.Some("10.32260@3gpp.org"), []diameter.AVP{{Key: diameter.NewKey(avp.Vendor3GPP, 99999), Flags: diameter.FlagMandatory, Data: "x"}}
	ims.ServiceInformation = []diameter.Group{diameter.NewGroup(diameter.AVP{Key: avp.KeyIMSInformation, Data: string(diameter.NewGroup(wiretest.Text(avp.KeyCalledPartyAddress, "sip:\"bob\"\n")))})}
	ps := r.subscriber("").acr(acrStart, 0)
	ps.ServiceInformation = []diameter.Group{diameter.NewGroup(diameter.AVP{Key: avp.KeyPSInformation})}
	for _, acr := range []*rf.ACR{ims, ims, ps, r.subscriber("").acr(acrStop, 1, volume(77), nameless)} {
		r.ask(acr, success)
	}
	r.lab.crash()
	r.ask(ims, success)
	r.wantRecords()
	files, err := filepath.Glob(filepath.Join(r.lab.ready(), "../other/server_-_1.*..jsonl"))
	if must(t, err); len(files) != 1 {
		t.Fatal(files)
	}
	lines := strings.Split(strings.TrimSuffix(readFile(t, files[0]), "\n"), "\n")
	if len(lines) != 3 || !strings.Contains(lines[0], `"service_context":"10.32260@3gpp.org"`) || !strings.Contains(lines[0], `sip:\"bob\"\n`) || !json.Valid([]byte(lines[2])) {
		t.Fatalf("%q", lines)
	}
}

// everything gives all that a record can have, at its largest if that is asked for.
func everything(large bool) detail {
	return func(i *mbms.Information) {
		i.Service = mbms.Service{
			TMGI: "\x00\x00\x01\x00\xf1\x10", Areas: mbms.Areas([]uint16{1, 2}), Capabilities: "23921f", SessionIdentity: "\x07",
			Type: diameter.Some(avp.MBMSServiceTypeMulticast), UserType: diameter.Some(avp.MBMSUserServiceTypeDownload),
			Radio: diameter.Some(avp.MBMS2G3GIndicatorBoth), FileRepair: diameter.Some(avp.FileRepairSupportedNo),
			APN: "mbms.example", Address: netip.MustParseAddr("ff3e::1"), QoS: mbms.Unhex("23921f7396fefe74fbffff"), SDP: mbms.Describe("v=0\nm=video\na=x\n"),
		}
		if i.RAI, i.GGSNs, i.Diagnostics = "00101A2C10A", ggsns(1), 36; i.IMSI != "" {
			i.MSISDN = "15550100001"
		} else {
			i.Recipients = []string{"15550100001", "4412"}
		}
		if large {
			i.SDP, i.GGSNs, i.Areas = mbms.Describe("s="+strings.Repeat("x", mbms.MaxSDP-40)), nil, mbms.Areas(make([]uint16, mbms.MaxAreas))
			for n := range mbms.MaxNodes {
				i.GGSNs = append(i.GGSNs, netip.AddrFrom16([16]byte{0x20, 15: byte(n)}))
			}
		}
	}
}

func TestRecordsHaveTheFieldsThatTheOperatorChooses(t *testing.T) {
	t.Parallel()
	const extension = `node_id: north-1, extensions: [{oid: 1.3.6.1.4.1.32473.1, text: é}]`
	const common = `"accessPointNameNI":"mbms.example","servedPDPAddress":"ff3e::1",` +
		`"listOfTrafficVolumes":[{"qosNegotiated":"0023921f7396fefe74fbffff","dataVolumeMBMSDownlink":9,"changeCondition":"recordClosure","changeTime":"2026-03-01T12:05:00+01:00"}],` +
		`%s,"diagnostics":{"gsm0408Cause":36},"nodeID":"north-1",` +
		`"recordExtensions":[{"identifier":"1.3.6.1.4.1.32473.1","information":{"class":"universal","tag":12,"content":"c3a9"}}],"localSequenceNumber":%d,` +
		`"bearerServiceDescription":{"sDP-Media-Components":[{"sDP-Media-Name":"m=video","sDP-Media-Descriptions":["a=x"]}],"sDP-Session-Description":["v=0"]},` +
		`"mbmsInformation":{"tMGI":"00000100f110","mBMSSessionIdentity":"07","mBMSServiceType":"mULTICAST","mBMSUserServiceType":"dOWNLOAD","mBMS2G3GIndicator":"twoG-AND-threeG",` +
		`"fileRepairSupported":false,"rAI":"0a","mBMSServiceArea":"0100010002","requiredMBMSBearerCaps":"23921f"}}`
	const times = `"recordOpeningTime":"2026-03-01T12:00:00+01:00","duration":300,"causeForRecClosing":"normalRelease"`
	const subscriber, provider = `{"recordType":"sUBBMSCRecord","servedIMSI":"001010000000001",`, `{"recordType":"cONTENTBMSCRecord","contentProviderId":"stadium","listofDownstreamNodes":["192.0.2.1"],`
	for section, want := range map[string][]string{
		extension: {
			subscriber + `"servedMSISDN":"15550100001","ggsnAddress":"192.0.2.1",` + fmt.Sprintf(common, times, 1),
			provider + `"recipientAddressList":["15550100001","4412"],` + fmt.Sprintf(common, times, 2),
		},
		extension + `, omit: [accessPointNameNI, servedPDPAddress, listOfTrafficVolumes, diagnostics, nodeID, recordExtensions, localSequenceNumber, servedMSISDN,
			recipientAddressList, bearerServiceDescription, mbmsInformation]`: {
			subscriber + `"ggsnAddress":"192.0.2.1",` + times + "}", provider + `"recipientAddressList":[],` + times + "}",
		},
	} {
		r := newReporter(t, withSection("cdf: {"+strings.ReplaceAll(section, "\t", " ")+"}")...)
		for _, a := range []*rfSession{r.subscriber(""), r.provider("")} {
			a.tell(acrStart, 0, everything(false))
			r.lab.crash()
			a.tell(acrStop, 5, volume(9), func(i *mbms.Information) { i.Diagnostics = 36 })
		}
		r.lab.closeFile()
		wantSame(t, strings.Fields(run(t, binary, "cdr", "dump", r.lab.ready())), want)
	}
}

func TestALongRecipientListContinuesInFurtherRecords(t *testing.T) {
	t.Parallel()
	r := newReporter(t, withSection(fmt.Sprintf("cdf: {extensions: [{oid: 1.3.6, text: %s}]}", strings.Repeat("x", 1490)))...)
	a := r.provider("")
	a.about.Provider = strings.Repeat("p", mbms.MaxProvider)
	a.tell(acrStart, 0, everything(true), func(i *mbms.Information) { i.Recipients = nil })
	a.about.GGSNs = nil
	a.tell(acrInterim, 4, func(i *mbms.Information) {
		for n := range 198 { // one short of a record's containers
			i.Volumes = append(i.Volumes, mbms.Volume{Octets: 1 << 63, Condition: diameter.Some(avp.ChangeConditionTariffTime), At: noon.Add(time.Duration(n) * time.Second)})
		}
	})
	const total = 7000
	for batch := range total / 1000 {
		a.tell(acrInterim, 5, func(i *mbms.Information) {
			for n := range 1000 {
				i.Recipients = append(i.Recipients, fmt.Sprintf("1%014d", batch*1000+n))
			}
		})
	}
	a.tell(acrStop, 6)
	listed, longest := map[string]bool{}, 0
	records := r.closed()
	for _, record := range records {
		encoded, err := record.AppendBinary(nil)
		must(t, err)
		longest = max(longest, len(encoded))
		for _, number := range record.Recipients {
			listed[number] = true
		}
	}
	const datagram = 65507 - 6 - 2 - 3 - 5 - 2 // less the header, the command, the element, its own header and the record's length
	if len(records) != 3 || len(listed) != total || longest > datagram || longest < 58_000 {
		t.Fatalf("%d records list %d, and the longest has %d octets", len(records), len(listed), longest)
	}
}
