// Package jsrc has the messages of Juniper's JSRC and PTSP, between a router and
// the SAE. They are read from the manuals; juniper.dia in package dict marks the
// numbers that are unconfirmed.
package jsrc

import "github.com/tollgate/tollgate/diameter"

// PTSP is the application that has the same messages under another id.
const PTSP diameter.ApplicationID = 16777273
