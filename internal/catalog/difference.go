package catalog

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/tollgate/tollgate/internal/yamlfile"
)

// A Difference is what a change does to one entry.
type Difference struct {
	Action string            `json:"action" enum:"add,update,remove"`
	Kind   string            `json:"kind"`
	Name   string            `json:"name"`
	Fields []FieldDifference `json:"fields,omitempty"`
}

// A FieldDifference has two values as YAML. One that is not set is absent.
type FieldDifference struct {
	Field  string `json:"field"`
	Before string `json:"before,omitempty"`
	After  string `json:"after,omitempty"`
}

// Differences lists up to that many, by kind and name.
func (c *Change) Differences(limit int) []Difference {
	list := []Difference{}
	for _, r := range c.records[:min(len(c.records), limit)] {
		d := Difference{Action: "update", Kind: r.kind.String(), Name: r.key}
		old := c.before.entry(r.kind, r.key)
		oldKeys, before := yamlfile.Fields(old)
		keys, after := yamlfile.Fields(c.Next.entry(r.kind, r.key))
		if r.value == "" {
			d.Action, oldKeys = "remove", nil
		} else if old == nil {
			d.Action = "add"
		}
		for _, key := range append(keys, slices.DeleteFunc(oldKeys, func(key string) bool { return after[key] != "" })...) {
			if before[key] != after[key] && key != kinds[r.kind].keyField {
				d.Fields = append(d.Fields, FieldDifference{key, before[key], after[key]})
			}
		}
		list = append(list, d)
	}
	return list
}

// String is one line, as in "~ link dslam-1: up 1Mbit/s → 2Mbit/s".
func (d Difference) String() string {
	var fields []string
	for _, f := range d.Fields {
		if d.Action == "add" {
			fields = append(fields, f.Field+" "+f.After)
		} else {
			fields = append(fields, fmt.Sprintf("%s %s → %s", f.Field, cmp.Or(f.Before, "(none)"), cmp.Or(f.After, "(none)")))
		}
	}
	sign := map[string]string{"add": "+", "update": "~", "remove": "-"}[d.Action]
	return strings.TrimSuffix(fmt.Sprintf("%s %s %s: %s", sign, d.Kind, d.Name, strings.Join(fields, ", ")), ": ")
}
