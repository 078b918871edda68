package diameter

import (
	"fmt"
	"strconv"
	"strings"
)

// Format prints any message, well formed or not, an AVP to a line. Text from
// the message is quoted, so the result is safe for a terminal or a log.
func (d *Dictionary) Format(m Message) string {
	var b strings.Builder
	name := "command"
	if def := d.Command(m.Header); def != nil {
		name = def.Name
	}
	fmt.Fprintf(&b, "%s %d [%v] application=%d hop-by-hop=%#x end-to-end=%#x\n",
		name, m.Command, m.Flags, m.Application, m.HopByHop, m.EndToEnd)
	d.formatGroup(&b, m.Body, 1)
	return b.String()
}

func (d *Dictionary) formatGroup(b *strings.Builder, g Group, depth int) {
	indent := strings.Repeat("  ", depth)
	for g != "" {
		a, rest, err := g.Cut()
		if err != nil {
			fmt.Fprintf(b, "%smalformed: 0x%x\n", indent, string(g))
			return
		}
		g = rest
		fmt.Fprintf(b, "%s%s [%v]", indent, d.Name(a.Key), a.Flags)
		if def := d.avps[a.Key]; def != nil && def.Type == TypeGrouped && depth <= MaxNesting {
			b.WriteString("\n")
			d.formatGroup(b, Group(a.Data), depth+1)
			continue
		}
		fmt.Fprintf(b, " %s\n", d.formatValue(a))
	}
}

func (d *Dictionary) formatValue(a AVP) string {
	def := d.avps[a.Key]
	if def == nil || def.Type == TypeGrouped {
		def = &AVPDefinition{Type: TypeOctetString}
	}
	text, _, ok := def.spell(a)
	switch {
	case !ok:
		return fmt.Sprintf("0x%x", a.Data)
	case def.Type.zero() == "":
		return strconv.Quote(text)
	default:
		return text
	}
}
