package test

import (
	"encoding/csv"
	"net/http"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestAccountRoutes(t *testing.T) {
	lab := newLab(t)
	lab.af("pgw").tab("alice").open(octets(1, mib, 0)).want(success)
	for _, c := range []struct {
		path, body string
		status     int
		answer     string
	}{
		{"alice", "", 200, `"balance":"10.00","reserved":"0.01"`},
		{"nobody", "", 404, "nobody"},
		{"nobody/statement", "", 404, "nobody"},
		{"alice/topups", `{"id": "x", "amount": "5.00"}`, 200, `"balance":"15.00"`},
		{"alice/topups", `{"id": "x", "amount": "5"}`, 200, `"repeated":true`},
		{"alice/topups", `{"id": "x", "amount": "6.00"}`, 409, "already used"},
		{"bob/topups", `{"id": "x", "amount": "6.00"}`, 200, `"balance":"6.05"`},
		{"nobody/topups", `{"id": "y", "amount": "5.00"}`, 404, "nobody"},
		{"alice/topups", `{"amount": "5.00"}`, 422, "id"},
		{"alice/topups", `{"id": "y", "amount": 5.1}`, 422, "string"},
		{"alice/topups", `{"id": "y", "amount": "-5.00"}`, 422, "adjustment"},
		{"alice/topups", `{"id": "y", "amount": "0.0000001"}`, 422, "6 decimals"},
		{"alice/topups", `{"id": "y", "amount": "999999999999"}`, 422, "cannot go beyond"},
		{"alice/adjustments", `{"id": "y", "amount": "-20.00"}`, 200, `"balance":"-5.00"`},
	} {
		method := http.MethodPost
		if c.body == "" {
			method = http.MethodGet
		}
		if status, answer := fetch(t, method, "http://"+lab.HTTP+"/v1/accounts/"+c.path, lab.API.Token, c.body); status != c.status || !strings.Contains(answer, c.answer) {
			t.Errorf("%s %s gives %d %s\nwant %d %s", c.path, c.body, status, answer, c.status, c.answer)
		}
	}
	lab.crash()
	lab.wantOutput("nothing is added", "account", "topup", "alice", "5.00", "--id", "x")
	lab.apply(`subscribers: [{name: alice, opening_balance: "99"}]`)
	lab.wantMoney("alice", "-5.00", "0.01")
	lab.wantFailure("is not an amount", "account", "topup", "alice", "5,00")
	lab.wantOutput(`account "alice" has a balance of -5.00`, "audit")
}

func TestStatement(t *testing.T) {
	lab := newLab(t)
	pgw := lab.af("pgw")
	lab.topUp("alice", "=1+1", "5")
	lab.wantOutput("balance 13.50", "account", "adjust", "--id", "fix", "--note", "@twice\x1b", "alice", "--", "-1.50")
	event, ended, open := pgw.tab("alice"), pgw.tab("alice"), pgw.tab("alice")
	event.id, ended.id, open.id = "event", "pgw;-2", "open"
	event.event(debit, events(2, 0)).want(success)
	for _, s := range []*tab{ended, open} {
		s.open(octets(1, mib, 0)).want(success)
		s.update(octets(1, mib, mib+1)).want(success)
	}
	ended.close().want(success)

	columns := func(args ...string) (got []string) {
		out, _ := lab.tollgate(append([]string{"account", "statement", "alice"}, args...)...)
		rows, err := csv.NewReader(strings.NewReader(out)).ReadAll()
		must(t, err)
		for _, r := range rows {
			got = append(got, strings.Join([]string{r[1], r[2], r[7], r[11], r[15], r[16], r[17]}, "|"))
		}
		return got
	}
	want := []string{
		"kind|reference|tariff|units|amount|balance|note",
		"brought_forward||||0.00|0.00|",
		"opening||||10.00|10.00|",
		"topup|'=1+1|||5.00|15.00|",
		"adjustment|fix|||-1.50|13.50|'@twice\ufffd",
		"event|event|2|2|-0.50|13.00|",
		"session|pgw;'-2|1|1048577|-0.02|12.98|",
		"open_session|open|1|1048577|-0.02|12.96|",
	}
	if diff := cmp.Diff(want, columns()); diff != "" {
		t.Error(diff)
	}
	if diff := cmp.Diff([]string{want[0], "brought_forward||||12.98|12.98|", want[7]}, columns("--from", "2999-01-01")); diff != "" {
		t.Error(diff)
	}
	lab.wantMoney("alice", "12.96", "0.01")
}
