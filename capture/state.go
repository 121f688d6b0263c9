package capture

// State is where one position of a booking stands.
//
//	Waiting --Add--> Good, Usable or Failed --Add--> (the same three)
//	Failed --Accept--> Overridden
//	any --MarkAbsent--> Absent --MarkPresent--> what it was
type State int

// The states of a position.
const (
	Waiting    State = iota // nothing taken yet
	Good                    // passed every check
	Usable                  // passed with a warning
	Failed                  // needs a retake or an override
	Overridden              // failed, and accepted with a reason
	Absent                  // amputated or unable to print
)

// Settled reports whether the position needs no more work.
func (s State) Settled() bool { return s != Waiting && s != Failed }

func (s State) String() string {
	return [...]string{"waiting", "good", "usable", "failed", "overridden", "absent"}[s]
}
