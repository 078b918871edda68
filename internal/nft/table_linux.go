package nft

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"math"
	"math/rand/v2"
	"net/netip"
	"slices"
	"strings"

	"github.com/google/nftables"
	"github.com/google/nftables/expr"

	"github.com/tollgate/tollgate/internal/config"
	"github.com/tollgate/tollgate/internal/media"
)

// directions name the two base chains. A packet between two subscribers passes both.
var directions = map[bool]string{true: "up", false: "down"}

// A Table is the kernel's, as this process has made it. It is for one goroutine at a time.
type Table struct {
	config *config.RCEF
	kernel kernel
	// generation starts the name of all but the base chains. A rebuild makes a
	// new one beside the old, and then turns the packets to it in one batch.
	generation string
	names      int
	sets       map[Shape]*set
}

// A set is the map of one shape.
type set struct {
	*nftables.Set
	lookup clause
	// claims are the gates of each key.
	claims map[string][]*Gate
}

// A change is applied in three parts. Only the second is seen by packets, and it is always one batch.
type change struct{ prepare, switchover, cleanup []step }

// New does not touch the kernel yet. For a dry run it prints to out, as nft reads it.
func New(c *config.RCEF, out io.Writer) *Table {
	t := &Table{config: c, kernel: kernel{table: &nftables.Table{Name: c.Table, Family: nftables.TableFamilyINet}, family: "inet"}}
	if c.Mode == config.Bridge {
		t.kernel.table.Family, t.kernel.family = nftables.TableFamilyBridge, "bridge"
	}
	if c.DryRun {
		t.kernel.script = out
	}
	return t
}

// Close leaves the table, so that calls go on and gates stay shut.
func (t *Table) Close() { t.kernel.close() }

func (t *Table) name(kind string) string {
	t.names++
	return fmt.Sprintf("%s_%s%d", t.generation, kind, t.names)
}

func (t *Table) dispatcher(uplink bool) string { return t.generation + "_" + directions[uplink] }

// Rebuild makes the table have these gates and no others, whatever it had. After
// an error of any method, nothing else will do.
func (t *Table) Rebuild(gates []*Gate) error {
	k := &t.kernel
	chains, sets, err := k.list()
	if err != nil {
		return err
	}
	t.generation, t.names, t.sets = fmt.Sprintf("g%06x", rand.N(1<<24)), 0, map[Shape]*set{}
	c := change{prepare: []step{k.addTable(), k.addChain(t.dispatcher(true)), k.addChain(t.dispatcher(false))}}
	t.plan(&c, nil, gates, true)
	c.prepare, c.switchover = append(c.prepare, c.switchover...), nil
	for _, uplink := range []bool{true, false} {
		base := directions[uplink]
		c.switchover = append(c.switchover, k.addBaseChain(base), k.flushChain(base))
		for _, pattern := range t.config.Access {
			c.switchover = append(c.switchover, k.addRule(base, join(side(uplink).is(device(pattern)), goTo(t.dispatcher(uplink)))))
		}
	}
	// What refers to a thing goes before it: the dispatchers, then the maps, then the gates.
	var rest []step
	for _, name := range chains {
		switch _, kind, _ := strings.Cut(name, "_"); {
		case name == directions[true], name == directions[false]:
		case kind == directions[true], kind == directions[false]:
			c.cleanup = append(c.cleanup, k.deleteChain(name))
		default:
			rest = append(rest, k.deleteChain(name))
		}
	}
	for _, old := range sets {
		c.cleanup = append(c.cleanup, k.deleteSet(old))
	}
	c.cleanup = append(c.cleanup, rest...)
	return k.commit(c)
}

// CanMark tries a rule that sets DSCP, and leaves none. Some kernels let nothing
// in a user namespace change a packet.
func (t *Table) CanMark() bool {
	const chain = "probe"
	k := &t.kernel
	return k.script != nil || k.commit(change{switchover: []step{k.addTable(), k.addChain(chain), k.addRule(chain, mark(false, 0)), k.deleteChain(chain)}}) == nil
}

// Change removes and adds gates at one moment.
func (t *Table) Change(remove, add []*Gate) error {
	var c change
	t.plan(&c, remove, add, false)
	return t.kernel.commit(c)
}

func winner(shape Shape, claims []*Gate) *Gate {
	if len(claims) == 0 {
		return nil
	}
	if shape.fragment { // they may be any of those flows', so they go with the one that has most room
		return slices.MaxFunc(claims, func(a, b *Gate) int { return cmp.Compare(a.Limit.Or(math.MaxInt64), b.Limit.Or(math.MaxInt64)) })
	}
	rank := map[bool]int{true: 1}
	return slices.MinFunc(claims, func(a, b *Gate) int {
		return cmp.Or(rank[a.Shut]-rank[b.Shut], cmp.Compare(a.Precedence, b.Precedence))
	})
}

func (t *Table) plan(c *change, remove, add []*Gate, anew bool) {
	k := &t.kernel
	type touch struct {
		key value
		was *Gate
	}
	touched, reshaped := map[Shape]map[string]touch{}, map[bool]bool{true: anew, false: anew}
	claims := func(g *Gate, shape Shape, f media.Filter) (map[string][]*Gate, string) {
		fields, values := g.key(shape, f)
		if t.sets[shape] == nil {
			t.sets[shape], reshaped[shape.uplink] = t.newSet(c, shape, fields), true
		}
		key, all := concatenate(values), t.sets[shape].claims
		if touched[shape] == nil {
			touched[shape] = map[string]touch{}
		}
		if _, seen := touched[shape][key.text]; !seen {
			touched[shape][key.text] = touch{key, winner(shape, all[key.text])}
		}
		return all, key.text
	}
	var chains []step
	for _, g := range remove {
		for shape, f := range g.entries {
			all, key := claims(g, shape, f)
			if all[key] = slices.DeleteFunc(all[key], func(other *Gate) bool { return other == g }); len(all[key]) == 0 {
				delete(all, key)
			}
		}
		chains = append(chains, k.deleteChain(g.chain))
	}
	for _, g := range add {
		for shape, f := range g.entries {
			all, key := claims(g, shape, f)
			all[key] = append(all[key], g)
		}
		g.chain = t.name("gate")
		c.prepare = append(c.prepare, k.addChain(g.chain))
		for _, rule := range g.rules() {
			c.prepare = append(c.prepare, k.addRule(g.chain, rule))
		}
	}
	for shape, keys := range touched {
		var gone, come []element
		s := t.sets[shape]
		for _, text := range slices.Sorted(maps.Keys(keys)) {
			was, now := keys[text].was, winner(shape, s.claims[text])
			if was != now && was != nil {
				gone = append(gone, element{key: keys[text].key})
			}
			if was != now && now != nil {
				come = append(come, element{keys[text].key, now.chain})
			}
		}
		if c.switchover = slices.Concat(c.switchover, k.elements(s.Set, gone), k.elements(s.Set, come)); len(s.claims) == 0 {
			delete(t.sets, shape)
			c.cleanup, reshaped[shape.uplink] = append(c.cleanup, k.deleteSet(s.Set)), true
		}
	}
	for _, uplink := range []bool{true, false} {
		if reshaped[uplink] {
			c.switchover = append(c.switchover, k.flushChain(t.dispatcher(uplink)))
			for _, rule := range t.dispatch(uplink) {
				c.switchover = append(c.switchover, k.addRule(t.dispatcher(uplink), rule))
			}
		}
	}
	c.cleanup = append(c.cleanup, chains...)
}

func (t *Table) newSet(c *change, shape Shape, fields []field) *set {
	var kinds []nftables.SetDatatype
	for _, f := range fields {
		kinds = append(kinds, f.kind)
	}
	s := &set{Set: &nftables.Set{Table: t.kernel.table, Name: t.name("map"), IsMap: true, KeyType: kinds[0], DataType: nftables.TypeVerdict}, claims: map[string][]*Gate{}}
	if len(kinds) > 1 {
		s.KeyType = nftables.MustConcatSetType(kinds...)
	}
	s.lookup = lookup(shape, fields, s.Name)
	c.prepare = append(c.prepare, t.kernel.addSet(s.Set))
	return s
}

// dispatch returns the rules that lead a packet to its gate.
func (t *Table) dispatch(uplink bool) (rules []clause) {
	for _, shape := range slices.SortedFunc(maps.Keys(t.sets), func(a, b Shape) int {
		return cmp.Or(a.rank-b.rank, b.specificity()-a.specificity(), cmp.Compare(t.sets[a].Name, t.sets[b].Name))
	}) {
		if shape.uplink == uplink {
			rules = append(rules, t.sets[shape].lookup)
		}
	}
	if t.config.Mode == config.Bridge {
		rules = append(linkControl(), rules...)
	}
	var guarded []netip.Prefix
	for _, network := range t.config.Guarded {
		guarded = append(guarded, network.Prefix)
	}
	return append(rules, unmatched(guarded, uplink)...)
}

// Check says what is amiss if something else has flushed or deleted the table.
// A thorough one compares every map's keys as well.
func (t *Table) Check(thorough bool) error {
	if t.kernel.script != nil {
		return nil
	}
	for uplink, base := range directions {
		for chain, want := range map[string]int{base: len(t.config.Access), t.dispatcher(uplink): len(t.dispatch(uplink))} {
			if rules, err := t.kernel.rules(chain); err != nil || len(rules) != want {
				return cmp.Or(err, fmt.Errorf("chain %s has %d rules, and should have %d", chain, len(rules), want))
			}
		}
	}
	for _, s := range t.sets {
		if !thorough {
			break
		}
		if count, err := t.kernel.count(s.Set); err != nil || count != len(s.claims) {
			return cmp.Or(err, fmt.Errorf("map %s has %d keys, and should have %d", s.Name, count, len(s.claims)))
		}
	}
	return nil
}

// Counts reads a gate's counters. They start again when the table is rebuilt.
func (t *Table) Counts(g *Gate) (counts Counts) {
	if t.kernel.script != nil {
		return counts
	}
	rules, _ := t.kernel.rules(g.chain) // a table that is gone has counted nothing
	for _, rule := range rules {
		var seen expr.Counter
		for _, e := range rule.Exprs {
			switch e := e.(type) {
			case *expr.Counter:
				seen = *e
			case *expr.Verdict:
				if e.Kind == expr.VerdictAccept {
					counts.Packets, counts.Octets = counts.Packets+seen.Packets, counts.Octets+seen.Bytes
				} else {
					counts.Dropped = seen.Packets
				}
			}
		}
	}
	return counts
}
