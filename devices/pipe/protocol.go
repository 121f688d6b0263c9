// Package pipe runs a scanner's driver as a separate program, so that its crash or hang is only an unplugged
// scanner. docs/scanner-programs.md gives the protocol, which a program in any language may speak.
package pipe

import (
	"bufio"
	"cmp"
	"encoding/json"
	"errors"
	"image"
	"io"
	"slices"
	"time"

	"livescan/devices"
	"livescan/internal/pixel/gray"
	"livescan/internal/sys/message"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/finger"
)

const (
	version = 1
	maxLine = 1 << 20
	maxSide = 4096
)

// request is one line from livescan. Each gets one answer before the next is sent.
type request struct {
	Do       string            `json:"do"`
	Protocol int               `json:"protocol,omitempty"`
	ID       string            `json:"id,omitempty"`
	Position finger.Position   `json:"position,omitempty"`
	Fingers  []finger.Position `json:"fingers,omitempty"`
	Take     bool              `json:"take,omitempty"`
	Cue      string            `json:"cue,omitempty"`
}

// answer is one line from the program. The pixels of a Frame follow it.
type answer struct {
	Error    *failure       `json:"error,omitempty"`
	Protocol int            `json:"protocol,omitempty"`
	Scanners []info         `json:"scanners,omitempty"`
	Scanner  *info          `json:"scanner,omitempty"`
	Can      abilities      `json:"can,omitzero"`
	Frame    *frame         `json:"frame,omitempty"`
	Button   bool           `json:"button,omitempty"`
	Calls    []devices.Call `json:"calls,omitempty"`

	image *image.Gray
}

// info and remark carry the wording that their types' own JSON leaves out.
type info struct {
	devices.Info
	Wording string `json:"wording,omitempty"`
}

type remark struct {
	finding.Finding
	Wording string `json:"wording,omitempty"`
}

type abilities struct {
	PPI         float64 `json:"ppi"`
	Width       int     `json:"width"`
	Height      int     `json:"height"`
	Rolls       bool    `json:"rolls"`
	Slaps       bool    `json:"slaps"`
	TwoThumbs   bool    `json:"two_thumbs"`
	Operational bool    `json:"operational"`
	Finishes    bool    `json:"finishes"`
	Button      bool    `json:"button"`
}

type frame struct {
	Width    int      `json:"width"`
	Height   int      `json:"height"`
	Millis   *int64   `json:"ms,omitempty"`
	State    string   `json:"state,omitempty"`
	Advice   string   `json:"advice,omitempty"`
	Findings []remark `json:"findings,omitempty"`
}

type failure struct {
	Kind    string `json:"kind,omitempty"`
	Message string `json:"message,omitempty"`
	Wording string `json:"wording,omitempty"`
}

// The protocol's names, each in the order of its constants in package devices.
var (
	cues    = []string{"taken", "good", "bad"}
	states  = []string{"waiting", "uncleared", "touching", "rolling", "taken", "finished"}
	advices = []string{
		"", "too-few", "too-many", "poor-contact", "off-platen", "smeared", "awaits-key", "rolls-at-touch",
	}
)

var kinds = map[string]error{
	"unplugged": devices.ErrUnplugged, "timeout": devices.ErrTimeout, "short-frame": devices.ErrShortFrame,
	"no-print": devices.ErrNoPrint, "unsupported": devices.ErrUnsupported, "busy": devices.ErrBusy,
	"closed": devices.ErrClosed, "stopped": devices.ErrStopped,
}

var errNonsense = errors.New("its answer does not follow the protocol")

func failureOf(err error) *failure {
	f := &failure{Message: err.Error(), Wording: message.Of(err).Pack()}
	for kind, known := range kinds {
		if errors.Is(err, known) {
			f.Kind = kind
		}
	}
	return f
}

func (f *failure) err() error {
	switch {
	case f == nil:
		return nil
	case f.Message == "":
		return cmp.Or(kinds[f.Kind], errors.New("The scanner reports a fault. Unplug it and plug it in again."))
	}
	return message.Unpack(f.Message, f.Wording).Wrap(kinds[f.Kind])
}

func frameOf(from devices.Frame) *frame {
	f := &frame{
		Width: from.Image.Rect.Dx(), Height: from.Image.Rect.Dy(), Millis: new(from.At.Milliseconds()),
		State: states[from.State], Advice: advices[from.Advice],
	}
	for _, found := range from.Findings {
		f.Findings = append(f.Findings, remark{found, found.Wording})
	}
	return f
}

// frame returns the answer's frame. If that has no time of its own, it gets at.
func (a answer) frame(at time.Duration) devices.Frame {
	f := devices.Frame{
		Image: a.image, At: at, State: devices.State(max(0, slices.Index(states, a.Frame.State))),
		Advice: devices.Advice(max(0, slices.Index(advices, a.Frame.Advice))),
	}
	if a.Frame.Millis != nil {
		f.At = time.Duration(*a.Frame.Millis) * time.Millisecond
	}
	for _, r := range a.Frame.Findings {
		if r.Finding.Wording = r.Wording; r.Severity != finding.Warning {
			r.Severity = finding.Error
		}
		f.Findings = append(f.Findings, r.Finding)
	}
	return f
}

func newReader(r io.Reader) *bufio.Reader { return bufio.NewReaderSize(r, 64<<10) }

func readLine[T request | answer](in *bufio.Reader) (value T, err error) {
	var line []byte
	for more := true; more; {
		var part []byte
		if part, more, err = in.ReadLine(); err != nil {
			return value, err
		}
		if line = append(line, part...); len(line) > maxLine {
			return value, errNonsense
		}
	}
	if json.Unmarshal(line, &value) != nil {
		return value, errNonsense
	}
	return value, nil
}

// readAnswer reads an answer. Its pixels go into spare if that has the right size.
func readAnswer(in *bufio.Reader, spare *image.Gray) (answer, error) {
	a, err := readLine[answer](in)
	if err != nil || a.Frame == nil {
		return a, err
	}
	f := a.Frame
	if min(f.Width, f.Height) < 1 || max(f.Width, f.Height) > maxSide ||
		f.State != "" && !slices.Contains(states, f.State) {
		return answer{}, errNonsense
	}
	a.image = spare
	if area := image.Rect(0, 0, f.Width, f.Height); spare == nil || spare.Rect != area {
		a.image = image.NewGray(area)
	}
	_, err = io.ReadFull(in, a.image.Pix)
	return a, err
}

func writeAnswer(out io.Writer, a answer) error {
	if err := json.NewEncoder(out).Encode(a); err != nil || a.image == nil {
		return err
	}
	img := a.image
	if img.Stride != img.Rect.Dx() {
		img = gray.Crop(img, img.Rect)
	}
	_, err := out.Write(img.Pix[:img.Rect.Dx()*img.Rect.Dy()])
	return err
}
