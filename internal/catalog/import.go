package catalog

import (
	"iter"

	"github.com/tollgate/tollgate/internal/yamlfile"
)

// A Row is a subscriber in a table.
type Row struct {
	Line int
	Name string
	// Fill sets what the row has.
	Fill func(*Subscriber)
}

// Import is [Catalog.Apply] for a table of subscribers, whose own mistakes are noted in file as it is read.
// About is roughly how many rows there are.
func (c *Catalog) Import(file *yamlfile.File, rows iter.Seq[Row], about int) (*Change, error) {
	check := c.draft(file, true)
	check.tabular, check.nodes, check.given = true, make(map[ref]*yamlfile.Node, about), make([]storedRecord, 0, about)
	for row := range rows {
		at, node, s := ref{Subscribers, row.Name}, &yamlfile.Node{Line: row.Line}, &Subscriber{Name: row.Name}
		if earlier := check.nodes[at]; earlier != nil {
			file.Problemf(node, "column name: subscriber %q is also in row %d; keep one", row.Name, earlier.Line)
		}
		if old := c.Subscriber(row.Name); old != nil {
			*s = *old
		}
		row.Fill(s)
		check.put(at, s, node)
	}
	if err := file.Err(); err != nil {
		return nil, err
	}
	return c.changeTo(check)
}
