//go:build !ci

package ui

import (
	"time"

	"github.com/go-gl/glfw/v3.3/glfw"
)

func windowEvents() events {
	return events{
		wait:      func(limit time.Duration) { glfw.WaitEventsTimeout(limit.Seconds()) },
		interrupt: glfw.PostEmptyEvent,
	}
}
