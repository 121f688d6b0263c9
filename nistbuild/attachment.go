package nistbuild

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"time"

	"livescan/nistbuild/an2k"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/finger"
	"livescan/nistbuild/profile"
)

// Attachment is an image beside the fingerprints. profile.Type.Takes says which kinds a
// transaction may carry.
type Attachment struct {
	Kind profile.AttachmentKind
	Image
	// Taken is the day of capture; zero is the day of the prints.
	Taken time.Time

	// Pose is that of a face; empty is Front.
	Pose Pose
	// MarkCode is the NCIC code of a scar, mark or tattoo, such as "TAT L ARM".
	MarkCode string
	// ByOfficial tells the official's signature from the subject's.
	ByOfficial bool
	// Palm is the part of the hand; zero is UnknownPalm.
	Palm PalmPosition
	// Paper is true of a palm scanned from a card.
	Paper bool
	// Finger is the likeliest finger of a latent; zero is unknown.
	Finger finger.Position
}

// Pose is the direction of a face, from ANSI/NIST Table 19.
type Pose string

// The poses.
const (
	Front        Pose = "F"
	RightProfile Pose = "R"
	LeftProfile  Pose = "L"
)

// PalmPosition is a code of ANSI/NIST Table 35.
type PalmPosition int

// The palm positions.
const (
	UnknownPalm PalmPosition = iota + 20
	RightFullPalm
	RightWritersPalm
	LeftFullPalm
	LeftWritersPalm
	RightLowerPalm
	RightUpperPalm
	LeftLowerPalm
	LeftUpperPalm
)

// interpolPalms gives INT-I Table 7.1's code, which numbers the left hand first.
var interpolPalms = map[PalmPosition]int{
	UnknownPalm: 20, LeftFullPalm: 21, LeftLowerPalm: 21, LeftUpperPalm: 21, LeftWritersPalm: 22,
	RightFullPalm: 25, RightLowerPalm: 25, RightUpperPalm: 25, RightWritersPalm: 26,
}

// MaxSize returns the largest width and height of the palm image, in pixels at 500 ppi.
func (p PalmPosition) MaxSize() (width, height int) {
	switch {
	case p == RightWritersPalm || p == LeftWritersPalm:
		return 900, 2500
	case p >= RightLowerPalm:
		return 2750, 2750
	}
	return 2750, 4000
}

// The formats that each kind of attachment may have.
var (
	photoFormats     = []Format{JPEG, JPEG2000, PNG, Raw}
	ridgeFormats     = []Format{WSQ, JPEG2000, PNG, Raw}
	signatureFormats = []Format{Bilevel, Group4, Vectors} // in the order of their codes
	formatsOf        = map[profile.AttachmentKind][]Format{
		profile.Face: photoFormats, profile.Mark: photoFormats, profile.Signature: signatureFormats,
		profile.Palm: ridgeFormats, profile.Latent: ridgeFormats,
		profile.Card: {WSQ, JPEG, JPEG2000, PNG, Raw}, profile.OtherImage: {WSQ, JPEG, JPEG2000, PNG, Raw},
	}
)

const latentImpression = 4

func (b *builder) addAttachments() {
	for i, a := range b.Attachments {
		a.Palm = cmp.Or(a.Palm, UnknownPalm)
		if f, ok := b.checkAttachment(a, i+1); !ok {
			b.report(f)
			continue
		}
		b.records = append(b.records, b.attachmentRecord(a))
	}
	// Receivers expect the records in the order of their types.
	slices.SortStableFunc(b.records, func(x, y *an2k.Record) int { return cmp.Compare(x.Type, y.Type) })
	for i, record := range b.records {
		record.SetIDC(i + 1)
	}
}

func (b *builder) checkAttachment(a Attachment, number int) (finding.Finding, bool) {
	recordType := b.kind.Attachments[a.Kind]
	// Type-4, Type-8 and Interpol's palms have no field for another resolution.
	only500 := recordType == 4 || recordType == 8 && a.Format != Vectors || recordType == 7 && a.Kind == profile.Palm
	ridges := a.Kind == profile.Palm || a.Kind == profile.Latent
	width, height := a.Palm.MaxSize()
	width, height = width*a.PPI/printPPI, height*a.PPI/printPPI
	switch {
	case recordType == 0:
		return finding.Errorf(finding.CodeBadRecord, "This %s transaction cannot carry attachment %d (%s). Remove it.",
			b.kind.Code, number, a.Kind), false
	case !slices.Contains(formatsOf[a.Kind], a.Format):
		return finding.Errorf(finding.CodeWrongImageType, "Attachment %d (%s) cannot be sent as %s. Convert it to %s.",
			number, a.Kind, a.Format, formatsOf[a.Kind][0]), false
	case len(a.Data) == 0 ||
		a.Format != Vectors && (min(a.Width, a.Height) < 1 || max(a.Width, a.Height) > math.MaxUint16):
		return finding.Errorf(finding.CodeWrongImageType,
			"Attachment %d (%s) is empty or has an impossible size. Capture it again.", number, a.Kind), false
	case ridges && (a.Color || a.PPI < printPPI):
		return finding.Errorf(finding.CodeWrongImageType,
			"Attachment %d (%s) must be gray and have at least 500 ppi. Capture it again.", number, a.Kind), false
	case only500 && a.PPI != printPPI && a.PPI != 0:
		return finding.Errorf(finding.CodeWrongImageType,
			"Attachment %d (%s) has %d ppi, and the receiver takes it only at 500 ppi.", number, a.Kind, a.PPI), false
	case a.Kind == profile.Palm && interpolPalms[a.Palm] == 0:
		return finding.Errorf(finding.CodeWrongImageType, "Attachment %d has the unknown palm position %d.",
			number, a.Palm), false
	case a.Kind == profile.Palm && (a.Width > width || a.Height > height):
		return finding.Errorf(finding.CodeOutOfRange,
			"The palm in attachment %d is %d x %d pixels, and the limit is %d x %d. Crop it around the print.",
			number, a.Width, a.Height, width, height), false
	case a.Kind == profile.Mark && strings.TrimSpace(a.MarkCode) == "":
		return finding.Errorf(finding.CodeWrongImageType,
			"Attachment %d shows a scar, mark or tattoo. Say which and where, such as TAT L ARM.", number), false
	}
	return finding.Finding{}, true
}

func (b *builder) attachmentRecord(a Attachment) *an2k.Record {
	const fieldPosition, fieldColorSpace, livePalm, paperPalm = 13, 13, 10, 11
	recordType, date := b.kind.Attachments[a.Kind], b.datePrinted()
	if !a.Taken.IsZero() {
		date = a.Taken.Format(profile.DateLayout)
	}
	switch recordType {
	case 4:
		return type4(b.nextIDC(), latentImpression, a.Finger, a.Image)
	case 7:
		return interpolType7(b.nextIDC(), a)
	case 8:
		return type8(b.nextIDC(), a)
	}
	record := b.taggedImage(recordType, a.Image, date)
	switch recordType {
	case 10:
		b.describePhoto(record, a)
	case 13:
		record.SetInt(fieldImpression, latentImpression)
		record.SetInt(fieldPosition, int(a.Finger))
	case 15:
		record.SetInt(fieldImpression, livePalm)
		if a.Paper {
			record.SetInt(fieldImpression, paperPalm)
		}
		record.SetInt(fieldPosition, int(a.Palm))
	default:
		const fieldDescription = 3
		record.SetText(fieldDescription, strings.ToUpper(string(a.Kind)))
		record.SetText(fieldColorSpace, a.colorSpace())
	}
	return record
}

func (b *builder) describePhoto(record *an2k.Record, a Attachment) {
	const fieldImageType, fieldColorSpace, fieldAcquisition, fieldPose, fieldMark = 3, 12, 13, 20, 40
	const unknownAcquisition, edition2007 = 0, "0400"
	record.SetText(fieldColorSpace, a.colorSpace())
	if a.Kind == profile.Face {
		record.SetText(fieldImageType, "FACE")
		if b.Profile.Encoding.Version >= edition2007 { // the field is reserved before it
			record.SetInt(fieldAcquisition, unknownAcquisition)
		}
		record.SetText(fieldPose, string(cmp.Or(a.Pose, Front)))
		return
	}
	code := strings.ToUpper(strings.TrimSpace(a.MarkCode))
	if f := b.Profile.FieldAt(10, fieldMark); f != nil {
		var found finding.List
		code, found = f.Items[0].Normalize(code, b.Now)
		b.report(found...)
	}
	imageType := "MARK"
	switch group, _, _ := strings.Cut(code, " "); {
	case group == "SC":
		imageType = "SCAR"
	case strings.HasSuffix(group, "TAT"):
		imageType = "TATTOO"
	}
	record.SetText(fieldImageType, imageType)
	record.SetText(fieldMark, code)
}

func interpolType7(idc int, a Attachment) *an2k.Record {
	const fieldCategory, fieldDescription, fieldResolution, fieldHLL, fieldVLL, fieldGCA = 3, 4, 6, 7, 8, 9
	const palmCategory, otherCategory, wholeForm, otherImage = 1, 2, 47, 50
	record := an2k.NewBinary(7, idc)
	category, description := otherCategory, otherImage
	switch a.Kind {
	case profile.Palm:
		category, description = palmCategory, interpolPalms[a.Palm]
	case profile.Card:
		description = wholeForm
	}
	if category == otherCategory {
		per100mm, white := int(float64(a.PPI)*100/25.4), 1<<(8*a.bytesPerPixel())-1
		record.Set(fieldResolution, [][]string{decimals(per100mm, a.bytesPerPixel(), white, 0)})
	}
	record.SetInt(fieldCategory, category)
	record.SetInt(fieldDescription, description)
	record.SetInt(fieldHLL, a.Width)
	record.SetInt(fieldVLL, a.Height)
	record.SetInt(fieldGCA, compressionCodes[a.Format])
	record.Data = a.Data
	return record
}

func type8(idc int, a Attachment) *an2k.Record {
	const fieldSigner, fieldRepresentation = 3, 4
	record := an2k.NewBinary(8, idc)
	if a.ByOfficial {
		record.SetInt(fieldSigner, 1)
	}
	record.SetInt(fieldRepresentation, slices.Index(signatureFormats, a.Format))
	if a.Format != Vectors {
		record.SetInt(fieldWidth, a.Width)
		record.SetInt(fieldHeight, a.Height)
	}
	record.Data = a.Data
	return record
}
