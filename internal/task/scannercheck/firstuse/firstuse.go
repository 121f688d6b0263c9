// Package firstuse is the check that a scanner passes before its first real booking. It takes five prints of
// anyone's hands, judges whether the scanner delivers them as they are, and keeps none of them.
package firstuse

import (
	"slices"

	"livescan/internal/sys/message"
)

// Outcome is the answer to one question, or to all of them.
type Outcome string

// The outcomes.
const (
	Passed   Outcome = "passed"
	Failed   Outcome = "failed"
	NotKnown Outcome = "not-known"
)

// Title returns the outcome in words.
func (o Outcome) Title() string {
	switch o {
	case Passed:
		return "Passed"
	case Failed:
		return "FAILED"
	}
	return "Not known"
}

// Question is one thing that the check decides.
type Question string

// The questions. Each needs the answers before it.
const (
	Polarity   Question = "polarity"
	Scale      Question = "scale"
	Upright    Question = "upright"
	Unmirrored Question = "unmirrored"
	RollsMatch Question = "rolls"
	Serial     Question = "serial"
)

// Questions lists them in order.
func Questions() []Question {
	return []Question{Polarity, Scale, Upright, Unmirrored, RollsMatch, Serial}
}

// Title returns what is true of a scanner that passes.
func (q Question) Title() string {
	return map[Question]string{
		Polarity: "Ridges are dark", Scale: "Ridges are spaced as at 500 ppi", Upright: "Fingers point up",
		Unmirrored: "The right hand is a right hand", RollsMatch: "Rolls match the flat prints",
		Serial: "It has a serial number",
	}[q]
}

// Answer is the outcome of one question. Unless that is Passed, Why may say what was seen and what to do.
type Answer struct {
	Question Question     `json:"question"`
	Outcome  Outcome      `json:"outcome"`
	Why      message.Text `json:"why,omitzero"`
}

// Answers holds at most one answer to each question.
type Answers []Answer

// To returns the answer to a question, which is NotKnown if it was never reached.
func (a Answers) To(q Question) Answer {
	if i := slices.IndexFunc(a, func(answer Answer) bool { return answer.Question == q }); i >= 0 {
		return a[i]
	}
	return Answer{Question: q, Outcome: NotKnown}
}

// Outcome is Passed only if every question is.
func (a Answers) Outcome() Outcome {
	outcome := Passed
	for _, q := range Questions() {
		if got := a.To(q).Outcome; got == Failed {
			return Failed
		} else if got != Passed {
			outcome = NotKnown
		}
	}
	return outcome
}
