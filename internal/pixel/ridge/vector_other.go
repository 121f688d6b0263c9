//go:build !amd64 || purego

package ridge

func measureCell(pix []uint8, stride int) (Tone, gradient) { return measureCellPlain(pix, stride) }

func (s *slopes) read(pix []uint8, center int, offsets *stencil) { s.readPlain(pix, center, offsets) }
