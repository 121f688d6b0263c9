//go:build ci

package ui

import "time"

// windowEvents has nothing to wait for, since the tag ci leaves out the window system.
func windowEvents() events { return events{wait: func(time.Duration) {}, interrupt: func() {}} }
