package login

import (
	"fmt"
	"testing"
)

func TestRoutersAreBounded(t *testing.T) {
	table, known, another := &Table{routers: map[routerKey]*router{}}, envelope, envelope
	another.Caller.Host = "another"
	for i := range maxRouters - 1 {
		table.routers[keyOf(fmt.Sprint(i), Gx)] = nil
	}
	if got := table.roomFor(&known); got.Cause != Granted {
		t.Fatalf("the last router gets %+v", got)
	}
	table.routers[keyOf(known.Caller.Host, Gx)] = new(router)
	if old, next := table.roomFor(&known), table.roomFor(&another); old.Cause != Granted || next.Cause != Barred {
		t.Errorf("at the limit a known router gets %+v, and a new one %+v", old, next)
	}
}
