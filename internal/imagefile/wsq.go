package imagefile

import "livescan/wsq"

const wsqSignature = "\xff\xa0"

func decodeWSQ(data []byte) (stored, error) {
	header, err := wsq.ReadHeader(data)
	if err != nil {
		return stored{}, err
	}
	if err := checkSize(header.Width, header.Height); err != nil {
		return stored{}, err
	}
	pixels, err := wsq.DecodeGray(data)
	return stored{pixels, metadata{xPPI: float64(header.PPI), yPPI: float64(header.PPI)}}, err
}
