package yamlfile

import (
	"errors"
	"slices"
	"strings"

	"github.com/goccy/go-yaml"
	"github.com/goccy/go-yaml/ast"
	"github.com/goccy/go-yaml/lexer"
	"github.com/goccy/go-yaml/parser"
	"github.com/goccy/go-yaml/token"
)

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

func (f *File) parse(text string) {
	f.Root = &Node{Line: 1}
	tokens := lexer.Tokenize(text)
	if f.checkDepth(tokens); len(f.problems) > 0 {
		return
	}
	parsed, err := parser.Parse(tokens, 0)
	if syntax, ok := errors.AsType[yaml.Error](err); ok && syntax.GetToken() != nil {
		line := syntax.GetToken().Position.Line
		f.problemAt(line, "%s; %s", syntax.GetMessage(), syntaxAdvice(text, line))
		return
	} else if err != nil {
		f.problemAt(0, "%v", err)
		return
	}
	for _, document := range parsed.Docs {
		if _, isDirective := document.Body.(*ast.DirectiveNode); isDirective || document.Body == nil {
			continue
		}
		root := f.convert(document.Body, map[string]*Node{})
		if f.Root.Shape == Null {
			f.Root = root
		} else if root.Shape != Null {
			f.Problemf(root, "a second document starts here; remove the --- line, or use two files")
		}
	}
}

func syntaxAdvice(text string, number int) string {
	for line := range strings.Lines(text) {
		if number--; number > 0 {
			continue
		}
		switch indent := line[:len(line)-len(strings.TrimLeft(line, " \t\u00a0"))]; {
		case strings.Contains(indent, "\t"):
			return "indent with spaces, not tabs"
		case strings.Contains(line, "\u00a0"):
			return "the line has a no-break space; type a plain one"
		case strings.Contains(line, ": *"):
			return `put quotes around a value that starts with *`
		}
		break
	}
	return "check the indentation, quotes and brackets here and on the line above"
}

// checkDepth keeps the recursive parser from deep nesting.
func (f *File) checkDepth(tokens token.Tokens) {
	const widest = 8 * maxDepth
	depth := 0
	for _, t := range tokens {
		switch t.Type { //nolint:exhaustive // only these tokens nest
		case token.SequenceStartType, token.MappingStartType:
			depth++
		case token.SequenceEndType, token.MappingEndType:
			depth--
		}
		nestsInBlock := t.Type == token.SequenceEntryType || t.Type == token.MappingKeyType || t.Type == token.MappingValueType
		if depth > maxDepth || depth == 0 && nestsInBlock && t.Position.Column > widest {
			f.problemAt(t.Position.Line, "values are nested more than %d deep", maxDepth)
			return
		}
	}
}

func (f *File) convert(from ast.Node, anchors map[string]*Node) *Node {
	n := &Node{Line: from.GetToken().Position.Line}
	switch v := from.(type) {
	case *ast.NullNode:
	case *ast.AnchorNode:
		n = f.convert(v.Value, anchors)
		anchors[v.Name.GetToken().Value] = n
	case *ast.AliasNode:
		name := v.Value.GetToken().Value
		if anchored := anchors[name]; anchored != nil {
			return anchored
		}
		f.Problemf(n, "there is no anchor named %q; put quotes around a value that starts with *", name)
	case *ast.TagNode:
		return f.convert(v.Value, anchors)
	case *ast.LiteralNode:
		n.Shape, n.Text = Scalar, v.Value.Value
	case *ast.SequenceNode:
		n.Shape = List
		for _, item := range v.Values {
			n.Items = append(n.Items, f.convert(item, anchors))
		}
	case *ast.MappingNode:
		f.convertMapping(n, v.Values, anchors)
	case *ast.MappingValueNode:
		f.convertMapping(n, []*ast.MappingValueNode{v}, anchors)
	default:
		n.Shape, n.Text = Scalar, from.GetToken().Value
	}
	return n
}

func (f *File) convertMapping(n *Node, pairs []*ast.MappingValueNode, anchors map[string]*Node) {
	n.Shape = Mapping
	var merged []*Node
	for _, pair := range pairs {
		if value := f.convert(pair.Value, anchors); pair.Key.IsMergeKey() {
			merged = append(merged, value.Elements()...)
		} else {
			n.Keys, n.Items = append(n.Keys, f.convert(pair.Key, anchors)), append(n.Items, value)
		}
	}
	for _, other := range merged {
		for i, key := range other.Keys {
			if f.spend(n, len(n.Keys)) && n.Get(key.Text) == nil {
				n.Keys, n.Items = append(n.Keys, key), append(n.Items, other.Items[i])
			}
		}
		if f.budget < 0 {
			return
		}
	}
}

// spend reports whether there is budget left for that much work.
func (f *File) spend(at *Node, work int) bool {
	if f.budget >= 0 && f.budget < work {
		f.Problemf(at, "aliases make the file far larger than it looks; write the values out")
	}
	f.budget -= work
	return f.budget >= 0
}
