// Package wsq reads and writes WSQ, the FBI's lossy format for 8-bit gray
// fingerprint images (IAFIS-IC-0110, version 3.1).
//
// Importing the package registers the format with package image. All functions
// are safe for concurrent use; each call works on one core.
package wsq

import "image"

// Limits on an image. They are checked before any memory is set aside for it.
const (
	// MaxPixels is the largest area. A full palm at 1000 ppi has 47 million pixels.
	MaxPixels = 1 << 26
	// MaxSide is the longest side that the format can state.
	MaxSide = 1<<16 - 1
	// MinSide is the shortest side that Encode accepts. Below it the coarsest
	// subbands are shorter than the filters, and decoders disagree on the pixels.
	MinSide = 81
	// MaxFileSize is the length in bytes of the longest file that is read.
	MaxFileSize = 1 << 26
)

// A FormatError reports that the input is not WSQ, or is damaged.
type FormatError string

func (e FormatError) Error() string { return string(e) }

// An UnsupportedError reports an image or an option beyond this package's limits.
type UnsupportedError string

func (e UnsupportedError) Error() string { return string(e) }

// Each marker is the byte FF followed by one of these.
const (
	markerStart           = 0xA0 // SOI
	markerEnd             = 0xA1 // EOI
	markerFrame           = 0xA2 // SOF
	markerBlock           = 0xA3 // SOB
	markerFilters         = 0xA4 // DTT
	markerBins            = 0xA5 // DQT
	markerCodes           = 0xA6 // DHT
	markerRestartInterval = 0xA7 // DRT
	markerComment         = 0xA8 // COM
	markerFirstRestart    = 0xB0 // RST0
	markerLastRestart     = 0xB7 // RST7
)

const signature = "\xff\xa0"

func init() {
	image.RegisterFormat("wsq", signature+"\xff", Decode, DecodeConfig)
}
