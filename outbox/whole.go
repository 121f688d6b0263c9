package outbox

import (
	"bytes"
	"errors"

	"livescan/nistbuild/an2k"
)

// zeroHole is the smallest piece that a disk or a share leaves unwritten.
var zeroHole = make([]byte, 512)

var errZeros = errors.New("The file has zeros where its text or its end should be, so it was not written to the end.")

// parseWhole is an2k.Parse that also finds a file whose length was set before its bytes were written.
// The reader takes that for sound, since some writers leave out the last record's end mark.
func parseWhole(data []byte) (*an2k.Transaction, error) {
	t, err := an2k.Parse(data)
	if err != nil {
		return t, err
	}
	for _, r := range t.Records {
		if r.Layout() == an2k.Tagged &&
			(bytes.HasSuffix(r.Raw(), zeroHole[:2]) || r.Type <= 2 && bytes.Contains(r.Raw(), zeroHole)) {
			return t, errZeros
		}
	}
	return t, nil
}
