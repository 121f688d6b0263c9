//go:build !linux

package memory

import "math"

// Room returns no limit: these systems page out instead of refusing.
func Room() int64 { return math.MaxInt64 }
