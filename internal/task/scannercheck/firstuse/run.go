package firstuse

import (
	"context"
	"errors"
	"image"
	"runtime"
	"slices"
	"strings"
	"time"

	"livescan/capture/live"
	"livescan/devices"
	"livescan/internal/pixel/gray"
	"livescan/internal/sys/version"
	"livescan/nistbuild/finger"
)

const (
	reportVersion = 1
	// tries is how often a print with a fault, such as a slip, is asked for. The last is judged as it is.
	tries = 3
	// blackFrames in a row, a few seconds' worth, show a scanner whose bare glass is black.
	blackFrames = 45
)

// Report is what a maker or a developer needs to find a fault. It holds no print and no person's name.
type Report struct {
	Version int          `json:"version"`
	Program string       `json:"program"`
	System  string       `json:"system"`
	At      time.Time    `json:"at"`
	Scanner devices.Info `json:"scanner"`
	Outcome Outcome      `json:"outcome"`
	Answers Answers      `json:"answers"`
	// Stopped is why the check did not reach its end.
	Stopped      string               `json:"stopped,omitempty"`
	Capabilities devices.Capabilities `json:"capabilities"`
	Captures     []Capture            `json:"captures"`
	Calls        []devices.Call       `json:"calls"`
}

// Capture is one try at one print.
type Capture struct {
	Position     finger.Position `json:"position"`
	Previews     int             `json:"previews"`
	FirstPreview time.Duration   `json:"first_preview_ns"`
	Took         time.Duration   `json:"took_ns"`
	Width        int             `json:"width"`
	Height       int             `json:"height"`
	PPI          float64         `json:"ppi"`
	Codes        []string        `json:"codes,omitempty"`
	Figures      Figures         `json:"figures,omitzero"`
}

// NewReport returns the report of a check that has not begun.
func NewReport(at time.Time) Report {
	return Report{
		Version: reportVersion, Program: version.Full(), System: runtime.GOOS + "/" + runtime.GOARCH, At: at,
		Outcome: NotKnown,
	}
}

// Step is one print that the check asks for.
type Step struct {
	Position finger.Position
	// Number counts from 1 to Of.
	Number, Of int
	// Again is why the last try at this print was refused, if it was.
	Again error
}

// Instruction says what to put on the glass.
func (s Step) Instruction() string {
	return map[finger.Position]string{
		finger.RightFour:       "Press the four fingers of your RIGHT hand flat, pointing away from you.",
		finger.LeftFour:        "Press the four fingers of your LEFT hand flat, pointing away from you.",
		finger.BothThumbs:      "Press both thumbs flat, side by side.",
		finger.PlainRightThumb: "Press your RIGHT thumb flat.",
		finger.RightThumb:      "Roll your RIGHT thumb from nail to nail.",
		finger.RightIndex:      "Roll your RIGHT index finger from nail to nail.",
	}[s.Position]
}

// Guide leads the person at the scanner. Its functions, which may be nil, are called on the checking goroutine.
type Guide struct {
	// TakeNow is as in live.Request.
	TakeNow <-chan struct{}
	Asking  func(Step)
	Preview func(live.Preview)
}

// Run takes the prints and judges them, and fills in the report as far as it gets.
func (r *Report) Run(ctx context.Context, scanner devices.Scanner, guide Guide) error {
	r.Scanner, r.Capabilities = scanner.Info(), scanner.Capabilities()
	if err := live.CheckTenPrint(scanner, false); err != nil {
		return err
	}
	prints, err := r.takeAll(ctx, scanner, guide)
	switch {
	case errors.Is(err, errNegative):
		r.Answers = Answers{answer(Polarity, Failed, errNegative)}
	case err != nil:
		return err
	default:
		r.Answers = prints.judge()
	}
	if strings.TrimSpace(r.Scanner.Serial) == "" {
		r.Answers = append(r.Answers, answer(Serial, NotKnown, errors.New("The scanner states no serial number, "+
			"so a result cannot be kept for it. Ask its maker for newer software.")))
	} else {
		r.Answers = append(r.Answers, answer(Serial, Passed, nil))
	}
	r.Outcome = r.Answers.Outcome()
	return nil
}

func (r *Report) takeAll(ctx context.Context, scanner devices.Scanner, guide Guide) (readings, error) {
	// A driver has its own code for each kind of capture, so each kind is tried.
	thumbs := finger.PlainRightThumb
	if r.Capabilities.TwoThumbs {
		thumbs = finger.BothThumbs
	}
	positions := []finger.Position{finger.RightFour, finger.LeftFour, thumbs, finger.RightThumb, finger.RightIndex}
	prints := readings{}
	for i, p := range positions {
		step := Step{Position: p, Number: i + 1, Of: len(positions)}
		for try := 1; try == 1 || step.Again != nil && try <= tries; try++ {
			if guide.Asking != nil {
				guide.Asking(step)
			}
			shot, err := r.take(ctx, scanner, p, guide)
			switch {
			case try < tries && (errors.Is(err, devices.ErrNoPrint) || errors.Is(err, devices.ErrShortFrame)):
				step.Again = err
			case err != nil:
				return nil, err
			case try < tries && shot.Findings.HasErrors():
				step.Again = shot.Findings.Errors()[0].Err()
			default:
				step.Again, prints[p] = nil, read(p, shot.Image, shot.PPI)
				r.Captures[len(r.Captures)-1].Figures = prints[p].Figures
			}
			live.Cue(scanner, step.Again == nil)
		}
	}
	return prints, nil
}

func (r *Report) take(outer context.Context, scanner devices.Scanner, p finger.Position,
	guide Guide) (live.Shot, error) {
	ctx, stop := context.WithCancelCause(outer)
	defer stop(nil)
	noted, began, black := Capture{Position: p}, time.Now(), 0
	shot, err := live.Acquire(ctx, scanner, live.Request{Position: p, TakeNow: guide.TakeNow,
		OnPreview: func(preview live.Preview) {
			if noted.Previews++; noted.Previews == 1 {
				noted.FirstPreview = time.Since(began)
			}
			// Where we are the ones to find the finger, we would wait forever on a black ground.
			if black++; r.Capabilities.Finishes || !hasBlackEdge(preview.Image) {
				black = 0
			} else if black == blackFrames {
				stop(errNegative)
			}
			if guide.Preview != nil {
				guide.Preview(preview)
			}
		}})
	noted.Took, noted.PPI = time.Since(began), shot.PPI
	if shot.Image != nil {
		noted.Width, noted.Height = shot.Image.Rect.Dx(), shot.Image.Rect.Dy()
	}
	for _, f := range shot.Findings {
		noted.Codes = append(noted.Codes, f.Code)
	}
	r.Captures = append(r.Captures, noted)
	if errors.Is(context.Cause(ctx), errNegative) {
		err = errNegative
	}
	return shot, err
}

// hasBlackEdge looks at the rows a tenth from the top and from the bottom, which no hand covers from end to end.
func hasBlackEdge(img *image.Gray) bool {
	const black = 80
	rows := img.Rect.Dy()
	return !img.Rect.Empty() &&
		max(slices.Max(gray.Row(img, rows/10)), slices.Max(gray.Row(img, rows-1-rows/10))) < black
}
