package yamlfile

import "slices"

// A Shape is what kind of value a node is.
type Shape int

// The shapes.
const (
	Null Shape = iota
	Scalar
	List
	Mapping
)

// A Node is a value with its line. Scalars stay as they were typed, so an
// IMSI keeps its leading zeros and a price never becomes a float.
type Node struct {
	Shape Shape
	Line  int
	Text  string
	// Keys are those of a mapping. Items are its values, or a list's.
	Keys, Items []*Node
}

// Get returns a mapping's value, or nil.
func (n *Node) Get(key string) *Node {
	if i := slices.IndexFunc(n.Keys, func(k *Node) bool { return k.Text == key }); i >= 0 {
		return n.Items[i]
	}
	return nil
}

// At follows keys as far as they exist. It finds the line for a mistake.
func (n *Node) At(keys ...string) *Node {
	for _, key := range keys {
		next := n.Get(key)
		if next == nil {
			break
		}
		n = next
	}
	return n
}

// Elements returns a list's items. A lone value counts as a list of one.
func (n *Node) Elements() []*Node {
	if n.Shape == List || n.Shape == Null {
		return n.Items
	}
	return []*Node{n}
}
