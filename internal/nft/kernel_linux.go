package nft

import (
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/google/nftables"
	"github.com/google/nftables/expr"
	"github.com/mdlayher/netlink"
	"golang.org/x/sys/unix"
)

const (
	// The kernel takes a batch in one send, and queues an acknowledgement for each message.
	bufferSize  = 8 << 20
	messageRoom = 2048
	// keysPerMessage keeps a list of keys within a netlink attribute's 64 KiB.
	keysPerMessage = 256
	patience       = 10 * time.Second
)

// A kernel speaks to nftables about one table, or prints what it would say.
type kernel struct {
	table  *nftables.Table
	family string
	script io.Writer

	conn   *nftables.Conn
	socket *netlink.Conn
	// room is how many messages' worth a batch may have.
	room int
}

// A step is one command.
type step struct {
	text  func() string
	apply func(*nftables.Conn) error
	// weight is in messages of the usual size, beyond the first.
	weight int
}

func (k *kernel) step(apply func(*nftables.Conn), verb, rest string) step {
	return step{
		text: func() string {
			return strings.TrimSpace(fmt.Sprintf("%s %s %s %s", verb, k.family, k.table.Name, rest))
		},
		apply: func(c *nftables.Conn) error { apply(c); return nil },
	}
}

func (k *kernel) chain(name string) *nftables.Chain {
	return &nftables.Chain{Table: k.table, Name: name}
}

func (k *kernel) addTable() step {
	return k.step(func(c *nftables.Conn) { c.AddTable(k.table) }, "add table", "")
}

func (k *kernel) addChain(name string) step {
	return k.step(func(c *nftables.Conn) { c.AddChain(k.chain(name)) }, "add chain", name)
}

func (k *kernel) addBaseChain(name string) step {
	chain := k.chain(name)
	chain.Type, chain.Hooknum, chain.Priority, chain.Policy = nftables.ChainTypeFilter, nftables.ChainHookForward, nftables.ChainPriorityFilter, new(nftables.ChainPolicyAccept)
	return k.step(func(c *nftables.Conn) { c.AddChain(chain) }, "add chain", name+" { type filter hook forward priority 0; policy accept; }")
}

func (k *kernel) flushChain(name string) step {
	return k.step(func(c *nftables.Conn) { c.FlushChain(k.chain(name)) }, "flush chain", name)
}

func (k *kernel) deleteChain(name string) step {
	return k.step(func(c *nftables.Conn) { c.DelChain(k.chain(name)) }, "delete chain", name)
}

func (k *kernel) addRule(chain string, rule clause) step {
	return k.step(func(c *nftables.Conn) {
		c.AddRule(&nftables.Rule{Table: k.table, Chain: k.chain(chain), Exprs: rule.exprs})
	}, "add rule", chain+" "+rule.text)
}

func (k *kernel) addSet(s *nftables.Set) step {
	added := k.step(nil, "add map", fmt.Sprintf("%s { type %s : verdict; }", s.Name, s.KeyType.Name))
	added.apply = func(c *nftables.Conn) error { return c.AddSet(s, nil) }
	return added
}

func (k *kernel) deleteSet(s *nftables.Set) step {
	return k.step(func(c *nftables.Conn) { c.DelSet(s) }, "delete map", s.Name)
}

// An element leads to a chain, or with none is to be deleted.
type element struct {
	key   value
	chain string
}

// elements adds all of them, or deletes all of them.
func (k *kernel) elements(s *nftables.Set, list []element) (steps []step) {
	for part := range slices.Chunk(list, keysPerMessage) {
		verb, change := "delete element", (*nftables.Conn).SetDeleteElements
		var texts []string
		var keys []nftables.SetElement
		for i, e := range part {
			if texts, keys = append(texts, e.key.text), append(keys, nftables.SetElement{Key: e.key.data}); e.chain != "" {
				verb, change = "add element", (*nftables.Conn).SetAddElements
				texts[i], keys[i].VerdictData = texts[i]+" : goto "+e.chain, &expr.Verdict{Kind: expr.VerdictGoto, Chain: e.chain}
			}
		}
		const keySize = 128
		next := k.step(nil, verb, fmt.Sprintf("%s { %s }", s.Name, strings.Join(texts, ", ")))
		next.apply, next.weight = func(c *nftables.Conn) error { return change(c, s, keys) }, len(part)*keySize/messageRoom
		steps = append(steps, next)
	}
	return steps
}

// commit is one batch if the change fits. If not, the parts that no packet sees are cut up.
func (k *kernel) commit(c change) error {
	all := slices.Concat(c.prepare, c.switchover, c.cleanup)
	if k.script != nil {
		var text strings.Builder
		for _, s := range all {
			text.WriteString(s.text() + "\n")
		}
		_, err := io.WriteString(k.script, text.String())
		return err
	}
	if err := k.open(); err != nil {
		return err
	}
	batches := k.cut(all)
	if len(batches) > 1 {
		batches = slices.Concat(k.cut(c.prepare), [][]step{c.switchover}, k.cut(c.cleanup))
	}
	for _, batch := range batches {
		err := k.open()
		for _, s := range batch {
			if err == nil {
				err = s.apply(k.conn)
			}
		}
		if err == nil {
			err = k.conn.Flush()
		}
		if err != nil {
			return k.failed(err)
		}
	}
	return nil
}

func (k *kernel) cut(steps []step) (batches [][]step) {
	for len(steps) > 0 {
		n := 0
		for used := 0; n < len(steps) && used < k.room; n++ {
			used += 1 + steps[n].weight
		}
		batches, steps = append(batches, steps[:n]), steps[n:]
	}
	return batches
}

// open connects if need be, and gives the next request its time.
func (k *kernel) open() (err error) {
	if k.conn == nil {
		k.conn, err = nftables.New(nftables.AsLasting(), nftables.WithSockOptions(func(socket *netlink.Conn) error {
			k.socket = socket
			raw, err := socket.SyscallConn()
			if err != nil {
				return err
			}
			_, _ = socket.SetReadBuffer(bufferSize), socket.SetWriteBuffer(bufferSize) // what was granted is read back
			return raw.Control(func(fd uintptr) {
				receiving, _ := unix.GetsockoptInt(int(fd), unix.SOL_SOCKET, unix.SO_RCVBUF)
				sending, _ := unix.GetsockoptInt(int(fd), unix.SOL_SOCKET, unix.SO_SNDBUF)
				k.room = max(min(receiving, sending)/messageRoom, 1)
			})
		}))
	}
	if err != nil {
		return fmt.Errorf("cannot reach nftables: %w", err)
	}
	return k.socket.SetDeadline(time.Now().Add(patience))
}

// failed drops the connection, on which answers may be left, and keeps the first of the kernel's complaints.
func (k *kernel) failed(err error) error {
	if err == nil {
		return nil
	}
	if k.close(); errors.Is(err, os.ErrPermission) || strings.Contains(err.Error(), unix.EPERM.Error()) { // the library does not wrap them all
		return fmt.Errorf("%w (or another program owns table %s)", ErrNoPrivilege, k.table.Name)
	}
	complaint, _, _ := strings.Cut(err.Error(), "\n")
	return fmt.Errorf("nftables: %s", complaint)
}

func (k *kernel) close() {
	if k.conn != nil {
		_ = k.conn.CloseLasting() // nothing is waiting to be sent
	}
	k.conn = nil
}

// list returns what the table has, if it is there.
func (k *kernel) list() (chains []string, sets []*nftables.Set, err error) {
	if k.script != nil {
		return nil, nil, nil
	}
	if err := k.open(); err != nil {
		return nil, nil, err
	}
	all, err := k.conn.ListChainsOfTableFamily(k.table.Family)
	for _, c := range all {
		if c.Table.Name == k.table.Name {
			chains = append(chains, c.Name)
		}
	}
	if len(chains) > 0 {
		sets, err = k.conn.GetSets(k.table)
	}
	return chains, sets, k.failed(err)
}

func (k *kernel) rules(chain string) ([]*nftables.Rule, error) {
	if err := k.open(); err != nil {
		return nil, err
	}
	rules, err := k.conn.GetRules(k.table, k.chain(chain))
	return rules, k.failed(err)
}

func (k *kernel) count(s *nftables.Set) (int, error) {
	if err := k.open(); err != nil {
		return 0, err
	}
	elements, err := k.conn.GetSetElements(s)
	return len(elements), k.failed(err)
}
