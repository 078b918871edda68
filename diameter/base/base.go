// Package base has the messages with which Diameter peers manage their
// connection (RFC 6733 §5). Package peer sends and answers them.
package base
