// TestPlantedBug lays this file over the command's package. No other build has it.
package main

import "github.com/cockroachdb/pebble/v2"

// The store's commits return, and so answers leave, before the sync.
func init() { pebble.Sync.Sync = false }
