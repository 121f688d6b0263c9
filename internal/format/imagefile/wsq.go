package imagefile

import "livescan/wsq"

const wsqSignature = "\xff\xa0"

// decodeWSQ relies on the codec's own size limit and messages.
func decodeWSQ(data []byte) (stored, error) {
	header, err := wsq.ReadHeader(data)
	if err != nil {
		return stored{}, refusal{err}
	}
	pixels, err := wsq.DecodeGray(data)
	if err != nil {
		return stored{}, refusal{err}
	}
	return stored{pixels, metadata{xPPI: float64(header.PPI), yPPI: float64(header.PPI)}}, nil
}
