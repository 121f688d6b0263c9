package pdfscan

import (
	"cmp"
	"errors"

	"livescan/internal/sys/lazy"
)

// ErrNotAScan reports a page that has no image.
var ErrNotAScan = errors.New("the page is not a plain scan")

// Page is one page of a file. Pages may be read side by side.
type Page struct {
	file            *file
	node, resources object
}

// Matrix maps (x, y) to (m[0]x + m[2]y + m[4], m[1]x + m[3]y + m[5]).
type Matrix [6]float64

// then returns the map that applies m first and next second.
func (m Matrix) then(next Matrix) Matrix {
	var product Matrix
	for row := 0; row < 6; row += 2 {
		product[row] = m[row]*next[0] + m[row+1]*next[2]
		product[row+1] = m[row]*next[1] + m[row+1]*next[3]
	}
	product[4] += next[4]
	product[5] += next[5]
	return product
}

// Box is an upright rectangle on the page.
type Box struct{ left, bottom, right, top float64 }

// Bounds returns the box around the unit square as m places it.
func (m Matrix) Bounds() Box {
	return Box{
		m[4] + min(0, m[0]) + min(0, m[2]), m[5] + min(0, m[1]) + min(0, m[3]),
		m[4] + max(0, m[0]) + max(0, m[2]), m[5] + max(0, m[1]) + max(0, m[3]),
	}
}

// Area returns 0 for an empty box.
func (b Box) Area() float64 { return max(0, b.right-b.left) * max(0, b.top-b.bottom) }

// Union returns the box around both.
func (b Box) Union(c Box) Box {
	return Box{min(b.left, c.left), min(b.bottom, c.bottom), max(b.right, c.right), max(b.top, c.top)}
}

// Intersect returns what both cover.
func (b Box) Intersect(c Box) Box {
	return Box{max(b.left, c.left), max(b.bottom, c.bottom), min(b.right, c.right), min(b.top, c.top)}
}

func matrixOf(numbers []object) Matrix {
	m := Matrix{1, 0, 0, 1, 0, 0}
	if len(numbers) == len(m) {
		for i, n := range numbers {
			m[i] = n.number
		}
	}
	return m
}

// Images returns the images that the page paints, in order. Text, which
// scanners add for searching, and the page's rotation are ignored.
func (p Page) Images() ([]Image, error) {
	var content []byte
	for _, stream := range p.file.list(p.node, "Contents") {
		data, err := p.file.plainData(stream)
		if err != nil {
			return nil, err
		}
		if content = append(append(content, data...), '\n'); len(content) > maxPlainBytes {
			return nil, errTooComplex
		}
	}
	painter := painter{file: p.file, budget: newBudget()}
	unit := cmp.Or(p.file.get(p.node, "UserUnit").number, 1)
	err := painter.run(content, p.resources, Matrix{unit, 0, 0, unit, 0, 0}, 0)
	switch {
	case err != nil:
		return nil, err
	case *painter.budget <= 0:
		return nil, errTooComplex
	case len(painter.images) == 0:
		return nil, ErrNotAScan
	}
	return painter.images, nil
}

// painter follows a page's instructions as far as they place images.
type painter struct {
	file   *file
	budget *int
	images []Image
}

var inlineImageEnd = lazy.Regexp(`[\s>]EI(\s|$)`)

func (p *painter) run(content []byte, resources object, place Matrix, depth int) error {
	var saved []Matrix
	var operands []object
	for instructions := (parser{content, p.budget}); !instructions.done(); {
		token := instructions.next(0)
		if token.kind != keyword {
			operands = append(operands, token)
			continue
		}
		switch {
		case token.word == "q":
			saved = append(saved, place)
		case token.word == "Q" && len(saved) > 0:
			place, saved = saved[len(saved)-1], saved[:len(saved)-1]
		case token.word == "cm":
			place = matrixOf(operands).then(place)
		case token.word == "BI": // a small image within the instructions, of which only the place is noted
			end := inlineImageEnd().FindIndex(instructions.rest)
			if end == nil {
				return ErrNotAScan
			}
			instructions.rest, p.images = instructions.rest[end[1]:],
				append(p.images, Image{Place: place, Masked: true})
		case token.word == "Do" && len(operands) == 1:
			if err := p.paint(p.file.get(p.file.get(resources, "XObject"), operands[0].word), resources,
				place, depth); err != nil {
				return err
			}
		}
		operands = operands[:0]
	}
	return nil
}

func (p *painter) paint(painted, resources object, place Matrix, depth int) error {
	const maxFormNesting, formCost = 4, maxObjects / 100
	if p.file.get(painted, "Subtype").word == "Image" {
		p.images = append(p.images, p.file.image(painted, place))
		return nil
	}
	if *p.budget -= formCost; depth > maxFormNesting {
		return errTooComplex
	}
	content, err := p.file.plainData(painted)
	if err != nil {
		return err
	}
	if own := p.file.get(painted, "Resources"); own.kind != null {
		resources = own
	}
	return p.run(content, resources, matrixOf(p.file.list(painted, "Matrix")).then(place), depth+1)
}
