package rcef

import "testing"

func TestJoinsAreBounded(t *testing.T) {
	j := joins{ports: map[string]*port{"sub1": {members: map[join]*member{}, working: true}}}
	for group := range byte(65) {
		for listener := range byte(17) {
			j.report("sub1", []byte{0: 0x45, 9: 2, 12: 10, 15: listener, 20: igmpReport2, 24: 239, 27: group})
		}
	}
	members := j.ports["sub1"].members
	for _, m := range members {
		if len(m.listeners) != 16 {
			t.Fatalf("a group has %d listeners", len(m.listeners))
		}
	}
	if len(members) != 64 {
		t.Errorf("the line has %d groups", len(members))
	}
}
