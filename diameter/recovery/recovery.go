// Package recovery has the messages of Juniper-Session-Recovery, by which a
// Gx-Plus router and the PCRF come to agree after a failure. They are read from
// the manuals; juniper.dia in package dict marks the numbers that are unconfirmed.
package recovery
