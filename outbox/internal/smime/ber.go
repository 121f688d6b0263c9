package smime

import (
	"encoding/asn1"
	"errors"

	"github.com/smallstep/pkcs7"
)

// The library recurses without limit, and a stack that overflows ends the program.
const (
	maxNesting = 32
	maxValues  = 200_000
)

var errShape = errors.New("damaged ASN.1")

// definite returns the first BER value with every length stated, if it is whole and within the limits.
func definite(ber []byte) ([]byte, error) {
	der, _, ok := readValue(ber, 0, new(int))
	if !ok {
		return nil, errShape
	}
	return der, nil
}

func parse(der []byte) (p7 *pkcs7.PKCS7, err error) {
	err = safely(func() (err error) {
		p7, err = pkcs7.Parse(der)
		return err
	})
	return p7, err
}

// The parts of a value's first byte, and the length that leaves the end to a mark.
const (
	constructed = 0x20
	tagBits     = 0x1f
	indefinite  = 0x80
)

func readValue(ber []byte, depth int, values *int) (der, rest []byte, ok bool) {
	if *values++; len(ber) < 2 || ber[0]&tagBits == tagBits || depth > maxNesting || *values > maxValues {
		return nil, nil, false
	}
	value := asn1.RawValue{Class: int(ber[0] >> 6), Tag: int(ber[0] & tagBits), IsCompound: ber[0]&constructed != 0}
	content, open := ber[2:], ber[1] == indefinite
	if !open {
		if content, rest, ok = cutContent(ber[1:]); !ok {
			return nil, nil, false
		}
	}
	if !value.IsCompound && !open {
		value.Bytes, content = content, nil
	}
	for open || len(content) > 0 {
		if open && len(content) >= 2 && content[0] == 0 && content[1] == 0 {
			rest = content[2:]
			break
		}
		if der, content, ok = readValue(content, depth+1, values); !ok {
			return nil, nil, false
		}
		value.Bytes = append(value.Bytes, der...)
	}
	der, err := asn1.Marshal(value)
	return der, rest, err == nil
}

// cutContent reads a stated length, and returns that much of what follows and the rest.
func cutContent(ber []byte) (content, rest []byte, ok bool) {
	length, rest := int64(ber[0]), ber[1:]
	if digits := int(length - indefinite); digits > 0 {
		if digits > min(4, len(rest)) {
			return nil, nil, false
		}
		length = 0
		for _, digit := range rest[:digits] {
			length = length<<8 | int64(digit)
		}
		rest = rest[digits:]
	}
	if length > int64(len(rest)) {
		return nil, nil, false
	}
	return rest[:length], rest[length:], true
}
