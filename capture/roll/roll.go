// Package roll joins the frames of a rolling finger into one print and says
// what went wrong with the roll. Every pixel of the print is copied from a
// frame: nothing is blended, resampled or filled in.
package roll

import (
	"cmp"
	"image"
	"math"

	"livescan/capture/internal/contact"
	"livescan/internal/pixel/gray"
	"livescan/internal/sys/message"
	"livescan/nistbuild/finding"
)

// The limits on a roll's frames.
const (
	MinSide = 64
	MaxSide = 4096
)

// Mosaic is one roll in progress. Its zero value is an empty roll.
// It keeps two frames and the print, however long the roll is.
type Mosaic struct {
	// PPI is the frames' resolution, by which the roll's width is judged; 0 means 500.
	PPI float64

	canvas  *canvas
	contact contact.Map
	current view // the frame being added
	tracker tracker
	steps   []step
	// joined is the contact's center in the last frame that was joined.
	joined    float64
	hasJoined bool
}

// step is what one frame showed.
type step struct {
	contact.Shape
	link
}

// weight is how much of a finger a step shows: a wide, pale shadow weighs little.
func (s step) weight() float64 { return float64(s.Area) * (s.Contrast + s.Depth/8) }

// Tare shows the empty platen before the roll, so that its dirt is not taken for the finger.
func (m *Mosaic) Tare(empty *image.Gray) {
	m.contact.Find(empty)
	m.contact.Tare()
}

// Add takes the next frame. It does not keep frame's pixels.
func (m *Mosaic) Add(frame *image.Gray) error {
	if err := m.admit(frame); err != nil {
		return err
	}
	m.contact.Find(frame)
	now := step{Shape: m.contact.Shape()}
	m.current.show(frame, &m.contact)
	if now.Area > 0 {
		now.link = m.tracker.follow(&m.current)
		m.join(now)
	} else {
		m.canvas.fill(&m.current, m.tracker.offset.Point())
	}
	m.steps = append(m.steps, now)
	return nil
}

func (m *Mosaic) admit(frame *image.Gray) error {
	size := frame.Rect.Size()
	switch {
	case min(size.X, size.Y) < MinSide || max(size.X, size.Y) > MaxSide:
		return message.Errorf("The frame is %d x %d pixels. Give frames of %d to %d pixels a side.",
			size.X, size.Y, MinSide, MaxSide)
	case m.canvas == nil:
		m.canvas = newCanvas(frame)
	case size != m.canvas.size:
		return message.Errorf(
			"The frame is %d x %d pixels, but the first was %d x %d. Give the frames of one roll only.",
			size.X, size.Y, m.canvas.size.X, m.canvas.size.Y)
	}
	return nil
}

func (m *Mosaic) join(now step) {
	shift := now.offset.Point()
	center := now.X + float64(shift.X)
	if !m.hasJoined {
		m.canvas.cover(&m.current, shift)
		m.joined, m.hasJoined = center, true
		return
	}
	m.canvas.join(&m.current, shift, int((m.joined+center)/2), center >= m.joined)
	m.joined = center
}

// Preview returns the print so far, or nil before the first frame. Its origin
// is (0, 0). The next Add changes its pixels.
func (m *Mosaic) Preview() *image.Gray {
	if m.canvas == nil {
		return nil
	}
	return m.canvas.window(image.Point{})
}

// Findings returns the faults of the roll so far. Whether it is wide enough is known only at Finish.
func (m *Mosaic) Findings() finding.List { return faults(span(m.steps, solidShare)) }

// Finish returns the print, which has the size of a frame, and the roll's
// faults. The print is nil if no frame was added.
func (m *Mosaic) Finish() (*image.Gray, finding.List) {
	if m.canvas == nil {
		return nil, finding.List{noFinger()}
	}
	steps := span(m.steps, solidShare)
	window := m.canvas.window(anchor(span(m.steps, solidShare/2)))
	rolled := gray.Crop(window, window.Rect)
	if len(steps) == 0 {
		return rolled, finding.List{noFinger()}
	}
	return rolled, append(faults(steps), narrowness(steps, m.canvas.size.X, cmp.Or(m.PPI, 500))...)
}

// anchor returns where on the canvas the print is cut: at the place that moves
// the furthest frame least, so that the first frame's jitter does not shift the whole print.
func anchor(steps []step) image.Point {
	var xs, ys []float64
	for _, s := range steps {
		if s.Area > 0 {
			xs, ys = append(xs, s.offset.X), append(ys, s.offset.Y)
		}
	}
	return image.Pt(middle(xs), middle(ys))
}

// middle returns the center of the values' range; their mean settles a near tie.
func middle(values []float64) int {
	if len(values) == 0 {
		return 0
	}
	low, high, sum := values[0], values[0], 0.0
	for _, v := range values {
		low, high, sum = min(low, v), max(high, v), sum+v
	}
	return int(math.Round(0.3*(low+high) + 0.4*sum/float64(len(values))))
}
