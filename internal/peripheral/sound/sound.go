// Package sound plays the short cues that let an officer work without looking at the screen.
package sound

import (
	"encoding/binary"
	"math"
)

// Cue is one of the sounds. They differ in rhythm as well as pitch.
type Cue int

// The cues.
const (
	Good Cue = iota // one high note: on to the next finger
	Bad             // two low notes: the same finger again
	Done            // three rising notes: all prints are taken
)

const (
	sampleRate  = 16000
	noteSamples = sampleRate * 13 / 100
	loudness    = 12000
)

var notes = map[Cue][]float64{Good: {1175}, Bad: {294, 294}, Done: {784, 988, 1319}}

// Play starts the cue and returns at once. A machine with no sound stays silent:
// the screen and the scanner's own beeper say the same.
func Play(cue Cue) { go play(wave(notes[cue])) }

// wave returns the notes, given in hertz, as a 16-bit mono WAV file.
func wave(notes []float64) []byte {
	le := binary.LittleEndian
	size := uint32(2 * noteSamples * len(notes))
	file := le.AppendUint32([]byte("RIFF"), 36+size)
	file = append(file, "WAVEfmt \x10\x00\x00\x00\x01\x00\x01\x00"...) // 16 bytes of format: PCM, one channel
	file = le.AppendUint32(le.AppendUint32(file, sampleRate), 2*sampleRate)
	file = le.AppendUint32(append(file, "\x02\x00\x10\x00data"...), size) // two bytes a sample
	for _, hertz := range notes {
		for i := range noteSamples {
			envelope := math.Sqrt(math.Sin(math.Pi * float64(i) / noteSamples)) // avoids clicks
			level := loudness * envelope * math.Sin(2*math.Pi*hertz*float64(i)/sampleRate)
			file = le.AppendUint16(file, uint16(int16(level)))
		}
	}
	return file
}
