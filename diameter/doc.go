// Package diameter is the message format of the Diameter base protocol
// (RFC 6733 §3 and §4).
//
// A [Message] is a header and its encoded AVPs. It is immutable and slicing it
// copies nothing, because its bytes are held in strings. Use [strings.Clone]
// on a value that is to outlive the message, or the whole message stays in
// memory with it.
//
// A [Dictionary], loaded from grammar files, gives AVPs their names and types:
// it prints any message and converts it to and from JSON. Subpackages
// such as gq, rx and ro hold plain structs generated from the same files, and
// package peer carries messages between nodes.
package diameter
