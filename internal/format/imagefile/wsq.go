package imagefile

import (
	"errors"

	"livescan/wsq"
)

const wsqSignature = "\xff\xa0"

// decodeWSQ relies on the codec's own size limit and messages.
func decodeWSQ(data []byte) (stored, error) {
	header, err := wsq.ReadHeader(data)
	if err != nil {
		return stored{}, refusal{err}
	}
	picture := stored{meta: metadata{xPPI: float64(header.PPI), yPPI: float64(header.PPI)}, wsq: data}
	if picture.gray, err = wsq.DecodeGray(data); errors.Is(err, wsq.ErrNoThirdBlock) {
		picture.wsq, picture.coarse = nil, true
		picture.gray, err = wsq.DecodeCoarse(data)
	}
	if err != nil {
		return stored{}, refusal{err}
	}
	return picture, nil
}
