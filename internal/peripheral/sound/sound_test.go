package sound

import (
	"encoding/binary"
	"testing"
)

func TestWaveHasItsStatedLengthAndPitch(t *testing.T) {
	file := wave([]float64{1000})
	le := binary.LittleEndian
	if int(le.Uint32(file[4:])) != len(file)-8 || string(file[36:40]) != "data" ||
		int(le.Uint32(file[40:])) != len(file)-44 {
		t.Fatalf("header %q does not describe %d bytes", file[:44], len(file))
	}
	cycles := 0
	for i := 46; i < len(file); i += 2 {
		if int16(le.Uint16(file[i-2:])) <= 0 && int16(le.Uint16(file[i:])) > 0 {
			cycles++
		}
	}
	if cycles != 130 {
		t.Errorf("%d cycles in 0.13 s, want 130", cycles)
	}
}
