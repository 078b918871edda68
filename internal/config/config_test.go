package config_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/internal/config"
	"github.com/tollgate/tollgate/internal/yamlfile"
)

func load(t *testing.T, folder, text string) (*config.Config, error) {
	t.Helper()
	path := filepath.Join(folder, "tollgate.yaml")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return config.Load(path)
}

func TestDefaultsStayOnLoopback(t *testing.T) {
	c, err := config.Load("")
	if err != nil {
		t.Fatal(err)
	}
	if got := fmt.Sprint(c.Diameter.Listen, c.Diameter.Peers[0].From, c.HTTP.Listen); got != "[tcp://127.0.0.1:3868] [127.0.0.0/8 ::1]127.0.0.1:8080" {
		t.Error(got)
	}
}

func TestPartOfASectionKeepsTheOtherDefaults(t *testing.T) {
	folder := t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, "acme.dia"), []byte("\ufeffvendor 99\r\navp 7 Acme-Name UTF8String M\r\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	c, err := load(t, folder, "data: ./here\nlog:\nracs: {grace: 0s}\ndiameter: {listen: [], dictionaries: acme.dia}")
	if err != nil {
		t.Fatal(err)
	}
	if c.RACS != (config.RACS{MaxLifetime: 24 * time.Hour, Preemption: true, AddressRealm: "localdomain", AnswerTimeout: time.Second}) || c.Data != filepath.Join(folder, "here") ||
		len(c.Diameter.Listen) != 0 || c.Dictionary.Name(diameter.NewKey(99, 7)) != "Acme-Name" {
		t.Errorf("%+v", c)
	}
}

func TestMistakesNameTheLineAndTheFix(t *testing.T) {
	const peer = "diameter:\n  peers:\n    - host: a.test\n"
	for text, want := range map[string]string{
		"identity:\n  host: a b\n  realm: r":                    `2: identity.host: "a b" is not a domain name`,
		"juniper: {numbers: {Juniper-Event-Typ: 1}}":            `1: juniper.numbers: there is no number named "Juniper-Event-Typ"; did you mean "Juniper-Event-Type"?`,
		"juniper: {numbers: {Juniper-Event-Type.COLD_BOOT: 2}}": "1: juniper.numbers: Juniper-Event-Type.COLD_BOOT and Juniper-Event-Type.WARM_BOOT would both be 2",
		"identity: {host: a}":                                   "1: the key realm is missing",
		"diamter: {}":                                           `1: unknown key "diamter"; did you mean "diameter"?`,
		"diameter:\n  listen: 127.0.0.1:3868":                   "2: listen: \"127.0.0.1:3868\" must start with tcp://",
		"diameter:\n  listen: tls://127.0.0.1:1":                "2: diameter.listen: tls:// needs diameter.tls",
		"diameter:\n  watchdog: 30":                             "2: watchdog: \"30\" is not a length of time; write it with a unit",
		"diameter:\n  max_message: 10":                          "2: diameter.max_message: it must be from 4096",
		"diameter:\n  dictionaries: [none.dia]":                 "2: diameter.dictionaries: open ",
		"diameter:\n  tls: {certificate: a, key: b, ca: c}":     "2: diameter.tls.ca: open ",
		"diameter:\n  peers:\n    - host: *.test":               "3: unknown anchor '.test' referenced; put quotes around",
		peer:                            "3: peer a.test needs from",
		peer + "      from: 10.0.0.300": `4: from: "10.0.0.300" is not an IP address`,
		peer + "      from: 10.0.0.1\n      role: sdpf":                                                                `5: role: "sdpf" is not known; did you mean "spdf"?`,
		peer + "      from: 10.0.0.1\n      applications: [rxx]":                                                       `5: applications: "rxx" is not an application; did you mean "rx"?`,
		"http: {listen: 8080}":                                                                                         `1: http.listen: "8080" is not a host and a port`,
		"bgf: {interfaces: {Access: 127.0.0.1}, ports: 2-3}":                                                           `1: bgf.interfaces.Access: "Access" is not the name of an interface`,
		"bgf: {interfaces: {access: 0.0.0.0, core: '::1'}, ports: 2-3}":                                                "1: bgf.interfaces.access: 0.0.0.0 is not an address that can be put in SDP",
		"bgf: {interfaces: {access: 127.0.0.1}, ports: 2-3}":                                                           "1: bgf.interfaces has no core",
		"bgf: {interfaces: {a: '::1'}, ports: 2-3, controllers: 'udp://[::1]'}":                                        "1: bgf.controllers: udp://[::1]:2944 needs a udp:// address of the same IP version in bgf.listen",
		"spdf: {gateways: [{name: a, address: 192.0.2.1}]}":                                                            `1: address: "192.0.2.1" is not an H.248 address`,
		"spdf:\n  gateways:\n  - {name: a, address: 'tcp://192.0.2.1:1'}\n  - {name: b, address: 'tcp://192.0.2.1:2'}": "4: an earlier gateway could send from",
		"spdf: {gateways: [{name: edge, address: 'tcp://192.0.2.1'}], routes: [{gateways: egde}]}":                     `1: gateways: "egde" is not known; did you mean "edge"?`,
		"rcef: {access: sub1}":                                                    "1: the key mode is missing",
		"rcef: {mode: brige, access: sub1}":                                       `1: rcef.mode: "brige" is not known; did you mean "bridge"?`,
		"rcef: {mode: bridge, access: 'a\"; flush'}":                              `1: rcef.access: "a\"; flush" is not the name of an interface`,
		"rcef: {mode: bridge, access: 'sub*', lines: {a: eth0}}":                  `1: rcef.lines: "eth0" is not one of rcef.access`,
		"rcef: {mode: bridge, access: sub1, open: permit}":                        `1: rcef.open: "permit": `,
		"spdf: {racfs: [{host: tollgate.localdomain}]}":                           `1: spdf.racfs: "tollgate.localdomain" is not another node's`,
		"racs: {preemption: yes}":                                                 "1: preemption: write true or false",
		"ocs: {validity_time: 1h, supervision: 1h}":                               "1: ocs.supervision: it must be longer than validity_time",
		"store: mysql://root:secret@db":                                           "1: store: write it as postgres://",
		"store: postgres://db\ncgf: {pull: {listen: 'h:22', authorized_keys: k}}": "2: cgf.pull: in a cluster it needs host_key",
		"cluster: {node: a}":                                                      "1: cluster: nodes need a database",
		"store: postgres://db\ncluster: {listen: '0.0.0.0:7868'}":                 "2: cluster.advertise: other nodes cannot dial 0.0.0.0",
		"store: postgres://db\ncluster: {lease: 10ms}":                            "2: cluster.lease: it must be",
		"zones: {default: {}}":                                                    `1: zones: "default" is not the name of a zone other than the default`,
		"zones: {east: {rcef: {}}}":                                               `1: unknown key "rcef"`,
		"zones:\n  east:\n    cdf: {listen: 'udp://127.0.0.1'}":                   "3: cdf.listen: it is only for cdf.cgfs",
		"bgf:\n  interfaces: {access: 127.0.0.1, core: 127.0.0.2}\n  ports: 9-1":  `3: ports: "9-1" is not a rising range`,
		strings.Repeat("#", yamlfile.MaxSize+1):                                   " the file is larger than 32 MiB",
	} {
		if _, err := load(t, t.TempDir(), text); err == nil || !strings.Contains(err.Error(), "tollgate.yaml:"+want) {
			t.Errorf("%.60q gives: %v\nwant: %s", text, err, want)
		}
	}
}

func TestExampleLoads(t *testing.T) {
	if c, err := config.Load("../starter/tollgate.yaml"); err != nil || len(c.Diameter.Peers) != 1 {
		t.Errorf("%+v, %v", c, err)
	}
}

func TestAZoneSharesAllButSockets(t *testing.T) {
	c, err := load(t, t.TempDir(), `identity: {host: a-rather-long-node-name.test, realm: test}
bgf: {interfaces: {access: 127.0.0.10, core: 127.0.0.11}, ports: 20000-20099}
spdf: {grace: 7s, listen: "udp://127.0.0.1:2945", gateways: [{name: central, address: "udp://127.0.0.1:2944"}]}
cdf: {cgfs: "udp://127.0.0.1", node_id: cdf}
zones:
  east:
    spdf: {listen: "udp://127.0.0.1:2946", gateways: [{name: eastern, address: "udp://127.0.0.2:2944"}]}`)
	if err != nil {
		t.Fatal(err)
	}
	for zone, want := range map[string]string{
		"default":      "true 7s [central] 1 cdf the-first-node-name",
		"east":         "false 7s [eastern] 0 cdf-east the-first-node--east",
		"twelve-chars": "false 7s [] 0 cdf-twelve-chars the-fir-twelve-chars",
	} {
		own, gateways := c.OfZone(zone, "the-first-node-name.test"), []string{}
		for _, g := range own.SPDF.Gateways {
			gateways = append(gateways, g.Name)
		}
		if got := fmt.Sprintln(own.BGF != nil, own.SPDF.Grace, gateways, len(own.CDF.CGFs), own.CDF.NodeID, own.CGF.NodeID); got != want+"\n" {
			t.Errorf("%s has %s; want %s", zone, got, want)
		}
	}
}
