package nistbuild

import (
	"cmp"

	"livescan/nistbuild/an2k"
	"livescan/nistbuild/profile"
)

// Region is a code of INT-I Table 7.1 for an image that only Interpol's Type-7 can describe.
type Region int

// The regions. FirstCardPart is followed by the other five parts of a ten-print form.
const (
	LeftInsideEdge  Region = 23
	LeftWrist       Region = 24
	RightInsideEdge Region = 27
	RightWrist      Region = 28
	LeftSole        Region = 29
	LeftToes        Region = 30
	RightSole       Region = 31
	RightToes       Region = 32
	FirstCardPart   Region = 41
)

// Regions returns those that an attachment of a kind can show, each left one before its right one.
func Regions(kind profile.AttachmentKind) []Region {
	const first = FirstCardPart
	return map[profile.AttachmentKind][]Region{
		profile.Palm: {LeftInsideEdge, RightInsideEdge, LeftWrist, RightWrist, LeftSole, RightSole,
			LeftToes, RightToes},
		profile.Card: {first, first + 1, first + 2, first + 3, first + 4, first + 5},
	}[kind]
}

// interpolPalms gives INT-I Table 7.1's code, which numbers the left hand first.
var interpolPalms = map[PalmPosition]int{
	UnknownPalm: 20, LeftFullPalm: 21, LeftLowerPalm: 21, LeftUpperPalm: 21, LeftWritersPalm: 22,
	RightFullPalm: 25, RightLowerPalm: 25, RightUpperPalm: 25, RightWritersPalm: 26,
}

func (a Attachment) interpolDescription() int {
	const wholeForm, otherImage = 47, 50
	switch {
	case a.Region != 0:
		return int(a.Region)
	case a.Kind == profile.Palm:
		return interpolPalms[cmp.Or(a.Palm, UnknownPalm)]
	case a.Kind == profile.Card:
		return wholeForm
	}
	return otherImage
}

func (img Image) pixelsPer100mm() int { return int(float64(img.PPI) * 100 / 25.4) }

func interpolType7(idc int, a Attachment) *an2k.Record {
	const fieldCategory, fieldDescription, fieldResolution, fieldHLL, fieldVLL, fieldGCA = 3, 4, 6, 7, 8, 9
	const palmCategory, otherCategory = 1, 2
	record := an2k.NewBinary(7, idc)
	if a.Kind == profile.Palm {
		record.SetInt(fieldCategory, palmCategory)
	} else {
		white := 1<<(8*a.bytesPerPixel()) - 1
		record.SetInt(fieldCategory, otherCategory)
		record.Set(fieldResolution, [][]string{decimals(a.pixelsPer100mm(), a.bytesPerPixel(), white, 0)})
	}
	record.SetInt(fieldDescription, a.interpolDescription())
	record.SetInt(fieldHLL, a.Width)
	record.SetInt(fieldVLL, a.Height)
	record.SetInt(fieldGCA, compressionCodes[a.Format])
	record.Data = a.Data
	return record
}
