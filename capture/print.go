package capture

import (
	"image"
	"slices"

	"livescan/nistbuild/finding"
	"livescan/nistbuild/finger"
)

// Source says where a print's pixels came from.
type Source string

// The sources of a print.
const (
	Live  Source = "live"
	Paper Source = "paper"
	// Simulated prints are synthetic or replayed, and go only into test transactions.
	Simulated Source = "simulated"
)

// Print is one attempt at one position: compressed once, with what the checks said of it.
type Print struct {
	// ID names the image bytes in storage.
	ID     string `json:"id"`
	WSQ    []byte `json:"-"`
	Width  int    `json:"width"`
	Height int    `json:"height"`
	Source Source `json:"source"`

	// Fingers are those that it was expected to show when it was last checked.
	Fingers      []finger.Position `json:"fingers"`
	Score        int               `json:"score"`
	DynamicRange int               `json:"dynamic_range"`
	Segments     []Segment         `json:"segments,omitempty"`
	Stretch      *Stretch          `json:"stretch,omitempty"`

	// Origin holds what only the moment of capture could show, such as a slip
	// or the stated resolution. It stays with the pixels for good.
	Origin finding.List `json:"origin,omitempty"`
	// Quality holds the checks of the image at its position.
	Quality finding.List `json:"quality,omitempty"`
	// Sequence holds the latest comparison with the booking's other prints.
	Sequence finding.List `json:"sequence,omitempty"`
	// LooksLike is the finger that the comparison found instead, if any.
	LooksLike finger.Position `json:"looks_like,omitempty"`

	Override *Override `json:"override,omitempty"`
}

// Segment is one fingertip within a slap.
type Segment struct {
	Finger finger.Position `json:"finger"`
	Box    image.Rectangle `json:"box"`
	Score  int             `json:"score"`
}

// Stretch records the gray levels A and B between which a faint card was stretched.
type Stretch struct {
	A int `json:"a"`
	B int `json:"b"`
}

// Override is an operator's decision to submit a print despite failed checks.
type Override struct {
	Reason string `json:"reason"`
	By     string `json:"by,omitempty"`
	// Accepted holds the failures that the operator saw. A later one needs a new decision.
	Accepted finding.List `json:"accepted"`
}

// Findings returns all that the checks said, errors first and a wrong finger before all else.
func (p Print) Findings() finding.List {
	quality := p.Quality
	if slices.ContainsFunc(p.Sequence.Errors(), isErroneous) && len(p.Segments) == len(p.Fingers) {
		// The comparison has said why the slap looks like the other hand, and its advice is the better.
		quality = quality.Where(func(f finding.Finding) bool { return !isErroneous(f) })
	}
	all := slices.Concat(p.Sequence.Errors(), p.Origin, quality, p.Sequence.Where(isWarning))
	return append(all.Errors(), all.Where(isWarning)...)
}

func isWarning(f finding.Finding) bool { return !f.IsError() }

func isErroneous(f finding.Finding) bool { return f.Code == finding.CodeErroneousPrints }

// Suspect returns the errors which say that this may be the wrong print, and not just a poor one.
// No stock reason explains them: a person must look at this booking and type one.
func (p Print) Suspect() finding.List { return p.Findings().Errors().Where(isSuspect) }

func isSuspect(f finding.Finding) bool { return isErroneous(f) || f.Code == finding.CodeOutOfSequence }

// State returns the verdict on the print.
func (p Print) State() State {
	findings := p.Findings()
	switch {
	case slices.ContainsFunc(findings.Errors(), p.unaccepted):
		return Failed
	case findings.HasErrors():
		return Overridden
	case len(findings) > 0:
		return Usable
	}
	return Good
}

// Accept records an override of the checks that the print now fails.
func (p *Print) Accept(reason, by string) {
	p.Override = &Override{Reason: reason, By: by, Accepted: p.Findings().Errors()}
}

func (p Print) unaccepted(f finding.Finding) bool {
	return p.Override == nil || !slices.ContainsFunc(p.Override.Accepted, func(seen finding.Finding) bool {
		// Many different mistakes share the codes of a wrong print, and a reason covers only the one that was seen.
		return seen.Code == f.Code && (!isSuspect(f) || seen.Message == f.Message)
	})
}

// betterThan puts being the right finger before passing, and passing before the score.
func (p Print) betterThan(other Print) bool {
	merits := func(p Print) []int {
		return []int{one(!p.Sequence.HasErrors()), one(!p.Findings().HasErrors()), one(len(p.Sequence) == 0), p.Score}
	}
	return slices.Compare(merits(p), merits(other)) > 0
}

func one(yes bool) int {
	if yes {
		return 1
	}
	return 0
}
