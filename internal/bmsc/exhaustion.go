package bmsc

// exhaustion has a bearer's credits by the count at which their octets run out.
type exhaustion []*credit

func (h *exhaustion) Len() int           { return len(*h) }
func (h *exhaustion) Less(i, j int) bool { return (*h)[i].spentAt < (*h)[j].spentAt }

func (h *exhaustion) Swap(i, j int) {
	credits := *h
	credits[i], credits[j] = credits[j], credits[i]
	credits[i].place, credits[j].place = i+1, j+1
}

func (h *exhaustion) Push(x any) {
	if c, ok := x.(*credit); ok {
		*h = append(*h, c)
		c.place = len(*h)
	}
}

func (h *exhaustion) Pop() any {
	last := len(*h) - 1
	c := (*h)[last]
	(*h)[last], c.place = nil, 0
	*h = (*h)[:last]
	return c
}
