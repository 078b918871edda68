package media

import (
	"fmt"
	"slices"
	"strings"

	"github.com/tollgate/tollgate/diameter/avp"
)

// maxGrouped bounds the flows that Flow-Grouping may name.
const maxGrouped = MaxComponents * MaxFlows

// Grouping is the Flow-Grouping AVPs of a request. Each lists flows that may
// share a bearer; a lone empty one says that all may.
type Grouping []avp.FlowGrouping

// String spells the grouping in a form that does not depend on order, such
// as "(1.1 1.2)(2)". It is empty only if no Flow-Grouping was given.
func (g Grouping) String() string {
	var groups []string
	for _, group := range g {
		var names []string
		for _, flows := range group.Flows {
			if len(flows.FlowNumber) == 0 {
				names = append(names, fmt.Sprint(flows.MediaComponentNumber))
			}
			for _, number := range flows.FlowNumber {
				names = append(names, fmt.Sprintf("%d.%d", flows.MediaComponentNumber, number))
			}
		}
		slices.Sort(names)
		groups = append(groups, "("+strings.Join(slices.Compact(names), " ")+")")
	}
	slices.Sort(groups)
	return strings.Join(groups, "")
}

// Check requires that every flow named exists, and is in one group only.
func (g Grouping) Check(d Description) *Error {
	type flow struct{ component, number uint32 }
	groupOf, named := map[flow]int{}, 0
	for i, group := range g {
		if len(group.Flows) == 0 && len(g) > 1 {
			return invalid("an empty Flow-Grouping must stand alone")
		}
		for _, flows := range group.Flows {
			c := d.Find(flows.MediaComponentNumber)
			if c == nil {
				return invalid("Flow-Grouping names media component %d, which the session does not have", flows.MediaComponentNumber)
			}
			numbers := flows.FlowNumber
			for _, f := range c.Flows {
				if len(flows.FlowNumber) == 0 {
					numbers = append(numbers, f.Number)
				}
			}
			if named += max(len(numbers), 1); named > maxGrouped {
				return invalid("Flow-Grouping may name at most %d flows", maxGrouped)
			}
			for _, number := range numbers {
				if _, ok := c.search(number); !ok {
					return invalid("Flow-Grouping names flow %d, which media component %d does not have", number, c.Number)
				}
				if other, ok := groupOf[flow{c.Number, number}]; ok && other != i {
					return invalid("flow %d of media component %d is in two Flow-Groupings", number, c.Number)
				}
				groupOf[flow{c.Number, number}] = i
			}
		}
	}
	return nil
}
