// Package jpegluma reads the brightness of the baseline JPEG files that
// scanners write (ITU-T T.81). It exists for speed and memory: image/jpeg also
// transforms and keeps the color, which a print has no use for.
package jpegluma

import (
	"encoding/binary"
	"image"
)

// Markers, each of which follows a byte 0xff.
const (
	baselineFrame = 0xc0
	extendedFrame = 0xc1
	huffmanTables = 0xc4
	firstRestart  = 0xd0
	imageEnd      = 0xd9
	scanStart     = 0xda
	quantTables   = 0xdb
	restartEvery  = 0xdd
	firstExtra    = 0xe0 // from here on, segments hold only metadata
)

// component is one of Y, Cb and Cr, with how many blocks of it lie across and down a unit.
type component struct {
	id, quant    byte
	across, down int
	dc, ac       *codeTable
	lastDC       int32
}

type decoder struct {
	width, height int
	components    []component
	quant         [4]*[64]float32
	codes         [2][4]*codeTable
	// interval is the number of units from one restart to the next, or 0.
	interval int
	// blocks holds a unit's brightness, and is all zeros between units. Color is read into unused.
	blocks [4 * 4]block
	unused block
}

// Decode returns the first component of a gray or YCbCr file, whose stated size
// the caller has accepted. It returns nil for a file that is progressive,
// unusual or damaged, which is for a general decoder to read or to explain.
func Decode(data []byte) *image.Gray {
	var d decoder
	for rest := data[min(2, len(data)):]; len(rest) >= 4 && rest[0] == 0xff; {
		end := 2 + int(binary.BigEndian.Uint16(rest[2:]))
		if end < 4 || end > len(rest) || !d.readSegment(rest[1], rest[4:end]) {
			return nil
		}
		if rest[1] == scanStart {
			return d.readPixels(rest[end:])
		}
		rest = rest[end:]
	}
	return nil
}

func (d *decoder) readSegment(marker byte, body []byte) (ok bool) {
	switch {
	case marker == baselineFrame || marker == extendedFrame:
		return d.components == nil && d.readFrame(body)
	case marker == huffmanTables:
		return d.readCodes(body)
	case marker == quantTables:
		return d.readQuant(body)
	case marker == scanStart:
		return d.readScanHeader(body)
	case marker == restartEvery && len(body) == 2:
		d.interval = int(binary.BigEndian.Uint16(body))
		return true
	}
	return marker >= firstExtra && marker != 0xff
}

func (d *decoder) readFrame(body []byte) bool {
	if len(body) < 9 || body[0] != 8 || len(body) != 6+3*int(body[5]) {
		return false
	}
	d.height, d.width = int(binary.BigEndian.Uint16(body[1:])), int(binary.BigEndian.Uint16(body[3:]))
	for rest := body[6:]; len(rest) > 0; rest = rest[3:] {
		c := component{id: rest[0], across: int(rest[1] >> 4), down: int(rest[1] & 15), quant: rest[2]}
		d.components = append(d.components, c)
		if luma := d.components[0]; c.quant > 3 || min(c.across, c.down) < 1 || c.across > min(luma.across, 4) ||
			c.down > min(luma.down, 4) {
			return false
		}
	}
	if len(d.components) == 1 { // a lone component is never grouped
		d.components[0].across, d.components[0].down = 1, 1
	}
	return d.width > 0 && d.height > 0
}

// readQuant takes tables of 8-bit steps, and folds the transform's scaling into them.
func (d *decoder) readQuant(body []byte) bool {
	for ; len(body) > 64 && body[0] < 4; body = body[65:] {
		steps := new([64]float32)
		for i, at := range zigzag {
			steps[at] = float32(float64(body[1+i]) * prescale(at/8) * prescale(at%8))
		}
		d.quant[body[0]] = steps
	}
	return len(body) == 0
}

func (d *decoder) readCodes(body []byte) bool {
	for len(body) > 0 {
		class, slot := body[0]>>4, body[0]&15
		table, rest := newCodeTable(body[1:])
		if table == nil || class > 1 || slot > 3 {
			return false
		}
		d.codes[class][slot], body = table, rest
	}
	return true
}

// readScanHeader accepts only a scan that holds the whole picture.
func (d *decoder) readScanHeader(body []byte) bool {
	n := len(d.components)
	if n == 0 || len(body) != 4+2*n || int(body[0]) != n {
		return false
	}
	for i := range d.components {
		c, dc, ac := &d.components[i], body[2+2*i]>>4, body[2+2*i]&15
		if body[1+2*i] != c.id || dc > 3 || ac > 3 {
			return false
		}
		if c.dc, c.ac = d.codes[0][dc], d.codes[1][ac]; c.dc == nil || c.ac == nil {
			return false
		}
	}
	return d.quant[d.components[0].quant] != nil
}

// readPixels returns an image whose rows may be padded to whole units.
func (d *decoder) readPixels(coded []byte) *image.Gray {
	const mostBlocksPerByte = 4 // so a short file cannot claim much memory
	luma := &d.components[0]
	unitWidth, unitHeight := 8*luma.across, 8*luma.down
	across, down := (d.width+unitWidth-1)/unitWidth, (d.height+unitHeight-1)/unitHeight
	s := unstuff(coded)
	if s == nil || across*down*luma.across*luma.down > mostBlocksPerByte*len(coded) {
		return nil
	}
	out := image.NewGray(image.Rect(0, 0, across*unitWidth, down*unitHeight))
	for unit := range across * down {
		if d.interval > 0 && unit > 0 && unit%d.interval == 0 {
			if !s.restart() {
				return nil
			}
			luma.lastDC = 0
		}
		if !d.readUnit(s, out.Pix[out.PixOffset(unit%across*unitWidth, unit/across*unitHeight):], out.Stride) {
			return nil
		}
	}
	out.Rect.Max = image.Pt(d.width, d.height)
	return out
}

// readUnit transforms no block until it has read them all, which gives their many small stores time to finish.
func (d *decoder) readUnit(s *stream, out []uint8, stride int) bool {
	for i := range d.components {
		c := &d.components[i]
		for n := range c.across * c.down {
			b := &d.unused
			if i == 0 {
				b = &d.blocks[n]
			}
			if !s.readBlock(c, b) {
				return false
			}
		}
	}
	luma := &d.components[0]
	for y := range luma.down {
		for x := range luma.across {
			d.blocks[y*luma.across+x].transform(out[8*(y*stride+x):], stride, d.quant[luma.quant])
		}
	}
	return true
}
