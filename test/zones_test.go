package test

import (
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
	"github.com/tollgate/tollgate/diameter/nass"
	"github.com/tollgate/tollgate/diameter/rf"
	"github.com/tollgate/tollgate/internal/api"
	"github.com/tollgate/tollgate/internal/catalog"
	changelog "github.com/tollgate/tollgate/internal/changes"
	"github.com/tollgate/tollgate/internal/paging"
	"github.com/tollgate/tollgate/internal/pgtest"
	"github.com/tollgate/tollgate/internal/racf"
	"github.com/tollgate/tollgate/internal/sim/router"
	"github.com/tollgate/tollgate/internal/wiretest"
)

// regions adds to the lab's network, which stays in the default zone.
const regions = `links:
  - {name: bng-east, zone: east, up: 1Mbit/s, down: 1Mbit/s}
  - {name: bng-west, zone: west, up: 1Mbit/s, down: 1Mbit/s}
subscribers:
  - {name: ann, plan: home, link: bng-east, imsi: "001010000000011", opening_balance: "3.00"}
  - {name: bea, plan: home, link: bng-west, ip: 127.0.0.9, opening_balance: "4.00"}
  - {name: cat, plan: home, link: bng-east}
mbms_services:
  - {name: news, zone: east, bearer: multicast, type: streaming, tmgi: 000001-001-01, provider: daily, address: 239.1.2.3, apn: mbms.example}`

// onBothStores gives a test a lab that is one process, and then one whose zones are spread over two nodes.
func onBothStores(t *testing.T, test func(*testing.T, *lab)) {
	t.Parallel()
	t.Run("embedded", func(t *testing.T) { test(t, newLab(t, steadyPort(t)...)) })
	t.Run("postgres", func(t *testing.T) {
		config := labConfig(t, slices.Concat(steadyPort(t), inNewDatabase(pgtest.Start(t)))...)
		l := startLab(t, t.TempDir(), config)
		startServer(t, t.TempDir(), strings.Replace(ownerConfig(t, config, "other"), "listen: 127.0.0.1:0", "listen: "+steadyAddress(t).String(), 1))
		test(t, l)
	})
}

// spread applies the regions, and waits until the zones are where they will stay.
func (l *lab) spread() {
	l.t.Helper()
	l.apply(regions)
	l.awaitSpread()
}

func (l *lab) awaitSpread() {
	l.t.Helper()
	wiretest.Eventually(l.t, "the zones to be spread", func() bool {
		status, holders := l.cluster(), map[string]bool{}
		for _, z := range status.Zones {
			if holders[z.Node] = true; !z.Serving {
				return false
			}
		}
		up := slices.DeleteFunc(status.Nodes, func(n api.NodeStatus) bool { return n.State == api.NodeGone })
		return len(holders) >= min(len(up), len(status.Zones))
	})
}

// restart is for a server that has started again by itself, with its HTTP on another port.
func (l *lab) restart() {
	l.t.Helper()
	l.crash()
	l.awaitSpread()
}

// A wideLoad has something of each kind in the zones of regions.
type wideLoad struct {
	pcscf, pgw, bng *af
	call            call
	data            *tab
	line            *line
}

func (l *lab) loadZones() wideLoad {
	l.t.Helper()
	w := wideLoad{pcscf: l.af("pcscf"), pgw: l.af("pgw"), bng: l.af("bng")}
	w.line = w.bng.login("cat", "100.64.1.1").in()
	w.call, w.data = w.pcscf.reserve("bea", audio(64*kbit)).want(success), w.pgw.tab("ann")
	w.data.open(octets(1, mib, 0)).wantServices("1 2001 1048576")
	l.topUp("ann", "first", "2")
	return w
}

func (w wideLoad) reconnect() {
	for _, a := range []*af{w.pcscf, w.pgw, w.bng} {
		a.reconnect()
	}
}

// finish shows that all of it is still there.
func (w wideLoad) finish(l *lab) {
	l.t.Helper()
	w.reconnect()
	l.topUp("ann", "first", "2")
	l.wantMoney("ann", "5.00", "0.01")
	w.data.close(octets(1, 0, mib)).wantServices("1 2001")
	l.wantMoney("ann", "4.99", "0.00")
	w.line.logout().want(success)
	w.call.end().want(success)
}

func (l *lab) zonesOf(list string) (zones []string) {
	for _, z := range l.cluster().Zones {
		if _, body := l.http(http.MethodGet, list+"?zone="+z.Name, ""); !strings.HasSuffix(body, ":[]}\n") {
			zones = append(zones, z.Name)
		}
	}
	return zones
}

func TestRequestsFindTheirZone(t *testing.T) {
	onBothStores(t, func(t *testing.T, lab *lab) {
		lab.spread()
		w := lab.loadZones()
		byLogin, byFixed := w.pcscf.rx("100.64.1.1", kbit).want(success), w.pcscf.rx("127.0.0.9", kbit).want(success)
		w.pcscf.rx("100.64.9.9", kbit).want(avp.ResultIPCANSessionNotAvailable)
		w.pcscf.reserve("ann", audio(kbit), at("127.0.0.9", "")).want(avp.ResultAccessProfileFailure, "another subscriber")
		if east, west := lab.reserved("bng-east").Up, lab.reserved("bng-west").Up; east != kbit || west != 65*kbit {
			t.Errorf("east has %v and west %v", east, west)
		}
		wantSame(t, lab.zonesOf("/v1/sessions"), []string{"east", "west"})

		t.Log("a node that has not seen a session asks the zones for it")
		lab.restart()
		w.reconnect()
		byFixed.endRx().want(success).repeat().want(success)
		call{exchange{af: w.pcscf}, "nobody;1"}.end().want(avp.ResultUnknownSessionID)
		byLogin.abort()
		byLogin.hearsASR(avp.AbortCauseBearerReleased)
		w.finish(lab)

		t.Log("a service's zone has its members, and numbers its records")
		ggsn := lab.gsn(1)
		ggsn.end(ggsn.join("001010000000011"))
		lab.settle()
		if closed, err := lab.API.CloseFiles(t.Context()); err != nil || !strings.HasPrefix(closed.Records, "server-east_-_1.") {
			t.Errorf("%+v, %v", closed, err)
		} else if page, err := lab.API.Records(t.Context(), closed.Records, paging.Window{}); err != nil || len(page.Records) == 0 {
			t.Errorf("%+v, %v", page, err)
		}
	})
}

func TestZonesAreListedAsOne(t *testing.T) {
	onBothStores(t, func(t *testing.T, lab *lab) {
		lab.spread()
		pcscf, ctx := lab.af("pcscf"), t.Context()
		var ids, names, listed []string
		for _, name := range []string{"alice", "bob", "ann", "cat", "ann", "bea"} {
			ids = append(ids, pcscf.reserve(name, audio(kbit)).want(success).id)
		}
		for limit := 1; limit <= 4; limit++ {
			names, listed = nil, nil
			for s, err := range lab.API.Subscribers(ctx, catalog.SubscriberQuery{Limit: limit}) {
				must(t, err)
				names = append(names, fmt.Sprint(s.Name, s.Sessions))
			}
			for s, err := range lab.API.Sessions(ctx, racf.Query{Window: paging.Window{Limit: limit}}) {
				must(t, err)
				listed = append(listed, s.ID)
			}
			wantSame(t, names, []string{"alice1", "ann2", "bea1", "bob1", "carol0", "cat1"})
			wantSame(t, listed, ids)
		}
		if o, err := lab.API.Overview(ctx); err != nil || o.Sessions != 6 || o.Links != 4 || o.Subscribers != 6 || lab.report().Sessions != 6 || lab.report().Links != 4 {
			t.Errorf("%+v, %v", o, err)
		}
		lab.wantOutput("bng-west", "links")
		lab.wantOutput("bea", "explain", "127.0.0.9", "1kbit/s")
		lab.wantOutput("serving", "cluster")
		if page, err := lab.API.SubscriberPage(ctx, catalog.SubscriberQuery{Search: ids[5]}); err != nil || !page.Exact || len(page.Subscribers) != 1 || page.Subscribers[0].Name != "bea" {
			t.Errorf("%+v, %v", page, err)
		}

		t.Log("a change has reached every zone when it is answered")
		for _, name := range []string{"ann", "bea"} {
			if s, err := lab.API.ChangeSubscriber(ctx, name, catalog.Amendment{Suspended: new(true)}); err != nil || !s.Suspended || s.Sessions == 0 {
				t.Errorf("%+v, %v", s, err)
			}
			lab.af("bng").login(name, "").want(avp.ResultAuthorizationRejected)
			lab.wantOutput("1 removed", "delete", "subscriber", name)
			lab.topUp(name, "kept-"+name, "1")
		}
		lab.wantMoney("bea", "5.00", "0.00")
		all, err := api.Collect(lab.API.Changes(ctx, changelog.Query{Limit: 2}), 0)
		if must(t, err); len(all) != 8 || all[0].What != "POST /v1/accounts/bea/topups" || all[0].Address != "127.0.0.1" || all[0].Who == "" {
			t.Errorf("%+v", all)
		}
		if status, body := lab.http(http.MethodPost, "/v1/cluster", ""); status != http.StatusNotFound {
			t.Errorf("a POST gives %d %s", status, body)
		}

		t.Log("an account that comes back in another zone is not opened again")
		back := lab.file("back.yaml", `subscribers: [{name: bea, link: bng-east, opening_balance: "4.00"}]`)
		lab.wantFailure(`"bea" from west to east`, "apply", back)
		for path, want := range map[string]int{"/v1/links?zone=north": 404, "/v1/links?limit=0": 422, "/v1/sessions?from=x": 422, "/v1/accounts/nobody": 404, "/v1/links/a/b": 404, "/v1/cdr/held": 200} {
			if status, body := lab.http(http.MethodGet, path, ""); status != want {
				t.Errorf("%s gives %d %s", path, status, body)
			}
		}
	})
}

func TestARouterWithLoginsInSeveralZones(t *testing.T) {
	t.Parallel()
	for _, dialect := range []router.Dialect{router.GxPlus, router.JSRC} {
		lab := newLab(t, steadyPort(t)...)
		lab.spread()
		r := lab.router(dialect)
		for i, name := range []string{"carol", "ann", "cat", "bea"} {
			r.Login(router.Subscriber{Name: name, Addresses: at32(fmt.Sprint("100.64.0.", i+1))})
			r.awaitRules(name, "internet")
		}
		lab.crash()
		lab.printed("routers", "sync", "router."+realm)
		r.agree()
		if list, err := lab.API.Routers(t.Context()); err != nil || len(list.Routers) != 1 || list.Routers[0].Logins != 4 {
			t.Errorf("%v: %+v, %v", dialect, list, err)
		}
	}
}

func TestARoutersColdBootReachesEveryZone(t *testing.T) {
	onBothStores(t, func(t *testing.T, lab *lab) {
		lab.spread()
		bng := lab.af("bng")
		for _, name := range []string{"carol", "ann", "bea"} {
			bng.login(name, "", plus).in()
		}
		wantSame(t, lab.zonesOf("/v1/logins"), []string{"default", "east", "west"})
		bng.event(uint32(avp.JuniperEventTypeColdBoot), 2).want(success)
		wantSame(t, lab.zonesOf("/v1/logins"), nil)
	})
}

func TestSubscribersMoveWithTheirRecords(t *testing.T) {
	onBothStores(t, func(t *testing.T, lab *lab) {
		lab.spread()
		w := lab.loadZones()
		lab.clf().notify("100.64.7.7", "line-7", func(pnr *nass.PNR) {
			pnr.UserName = diameter.Some("ann")
		}).want(success)
		stays, ends := w.pgw.tab("bea"), w.pcscf.reserve("ann", audio(kbit)).want(success)
		stays.open(octets(1, mib, 0)).wantServices("1 2001 1048576")
		moves := lab.file("moves.yaml", "links: [{name: bng-east, zone: west}, {name: bng-1, zone: north}]")
		lab.wantFailure(`5 subscribers or accounts to another zone, such as "alice" from default to north; add --move`, "apply", moves)
		lab.wantOutput("5 subscribers or accounts would go", "apply", "--dry-run", moves)
		lab.wantOutput("5 subscribers or accounts have gone", "apply", "--move", moves)
		lab.restart()
		for _, list := range []string{"/v1/logins", "/v1/charging-sessions", "/v1/attachments"} {
			wantSame(t, lab.zonesOf(list), []string{"west"})
		}
		w.reconnect()
		ends.hearsASR(avp.AbortCauseBearerReleased)
		w.finish(lab)
		stays.close(octets(1, 0, mib)).wantServices("1 2001")
		lab.wantMoney("alice", "10.00", "0.00")
		if lines := lab.statement("ann"); len(lines) != 4 {
			t.Errorf("ann's statement is %+v", lines)
		}
		lab.wantOutput("done", "changes", "moves.yaml")
	})
}

func TestWhatAMoveMustNotLeaveBehind(t *testing.T) {
	t.Parallel()
	lab := newLab(t, steadyPort(t)...)
	lab.spread()
	lab.apply(`pools: [{name: eastern, zone: east, first: 100.64.1.1, last: 100.64.1.9}]
mbms_services: [{name: news, online: {mode: scur, unit: joined_seconds, rating_group: 100}}]`)
	cat, ggsn := lab.af("bng").login("cat", "100.64.1.1").in(), lab.gsn(1)
	member, moves := ggsn.join("001010000000011"), lab.file("moves.yaml", "links: [{name: bng-east, zone: west}]")
	refused := func(why string) {
		t.Helper()
		lab.wantFailure(why, "apply", "--move", moves)
		lab.restart()
	}
	refused(`account "ann" is paying for an MBMS service`)
	ggsn.awaitLink()
	ggsn.end(member)
	lab.settle()
	refused("cat is logged in with 100.64.1.1 of pool eastern")
	cat.af.reconnect()
	cat.logout().want(success)

	t.Log("a removed account comes back with its money, and its payments' ids")
	lab.topUp("bea", "once", "1")
	lab.printed("delete", "subscriber", "bea")
	lab.printed("apply", "--move", lab.file("back.yaml", `subscribers: [{name: bea, link: bng-east, opening_balance: "4.00"}]`))
	lab.restart()
	lab.topUp("bea", "once", "1")
	lab.wantMoney("bea", "5.00", "0.00")
}

func (l *lab) closedFiles() (names []string) {
	entries, _ := os.ReadDir(l.ready())
	for _, e := range entries {
		names = append(names, e.Name())
	}
	return names
}

// bill closes a file of one record in zone east, and returns its name.
func (l *lab) bill(bmsc string) string {
	l.t.Helper()
	reporter{standIn: l.standIn(bmsc, rf.Application, 1)}.subscriber("").start().tell(acrStop, 1)
	closed, err := l.API.CloseFiles(l.t.Context())
	must(l.t, err)
	return closed.Records
}

func TestABackupGoesFromOneStoreToTheOther(t *testing.T) {
	t.Parallel()
	port, saved := steadyPort(t), filepath.Join(t.TempDir(), "saved.tar.gz")
	lab := newLab(t, port...)
	lab.spread()
	w, files := lab.loadZones(), []string{lab.bill("first")}
	shared := inNewDatabase(pgtest.Start(t))
	for i, store := range [][]string{shared, nil} {
		lab.printed("backup", saved)
		must(t, lab.Stop())
		lab.config = writeFile(t, t.TempDir(), "tollgate.yaml", labConfig(t, slices.Concat(port, store)...))
		lab.wantOutput("restored server.example.test", "restore", saved)
		lab.start()
		wiretest.Eventually(t, "the closed files", func() bool { return slices.Equal(lab.closedFiles(), files) })
		lab.wantMoney("ann", "5.00", "0.01")
		if files = append(files, lab.bill(fmt.Sprint("later", i))); i == 0 {
			t.Log("a cluster that runs starts again, and keeps what billing has seen")
			lab.topUp("ann", "undone", "1")
			lab.wantFailure("add --replace", "restore", saved)
			lab.printed("backup", saved)
			lab.topUp("ann", "also undone", "1")
			files = append(files, lab.bill("meanwhile"))
			_, aside, _ := strings.Cut(lab.printed("restore", "--replace", saved), "the data that was there is in ")
			lab.restart()
			lab.wantMoney("ann", "6.00", "0.01")
			run(t, binary, "restore", strings.TrimSpace(aside), "--config", writeFile(t, t.TempDir(), "tollgate.yaml", labConfig(t)))
			lab.printed("account", "adjust", "ann", "--id", "back", "--", "-1")
		}
	}
	lab.wantOutput("4 files", "cdr", "verify", lab.ready())
	w.finish(lab)
}
