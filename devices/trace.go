package devices

import "time"

// Call is one call to a maker's library, or one event from it. It holds no part of a print.
type Call struct {
	At time.Time `json:"at"`
	// Name is the function with its plain arguments, or the event.
	Name string `json:"name"`
	// Code is the maker's number: what the function returned, or the event's state.
	Code int `json:"code"`
	// Took is the longest that the call lasted.
	Took time.Duration `json:"took_ns,omitempty"`
	// Width and Height are those of an event's image.
	Width  int `json:"width,omitempty"`
	Height int `json:"height,omitempty"`
	// Repeats counts the like calls that followed closely, as previews do. Last is when the latest began.
	Repeats int       `json:"repeats,omitempty"`
	Last    time.Time `json:"last,omitzero"`
}

// Tracer is a Driver that keeps its latest calls.
type Tracer interface {
	// Trace returns the calls since the last Trace, oldest first.
	Trace() []Call
}
