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
	// Recovery is how a latent was obtained.
	Recovery Recovery `json:",omitempty"`
	// Region takes the place of Palm for a wrist, an inside edge or a foot, and names a part of a card.
	Region Region `json:",omitempty"`
}

// Recovery is the way in which a latent was obtained, in the order of ANSI/NIST Table 11.
type Recovery int

// The ways.
const (
	LatentImpression Recovery = iota // captured directly
	LatentTracing
	LatentPhoto
	LatentLift
)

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
		profile.Palm: ridgeFormats, profile.Latent: {Raw, PNG, WSQ, JPEG2000},
		profile.Card: {WSQ, JPEG, JPEG2000, PNG, Raw}, profile.OtherImage: {WSQ, JPEG, JPEG2000, PNG, Raw},
	}
)

// impression returns a latent's code of ANSI/NIST Table 11.
func (r Recovery) impression() int {
	const first = 4
	return first + int(r)
}

// recordTypeOf moves a latent that a Type-4 cannot hold whole to Interpol's Type-7, which states its resolution.
func (b *builder) recordTypeOf(a Attachment) int {
	recordType := b.kind.Attachments[a.Kind]
	if recordType == 4 && (a.PPI > printPPI || !b.fitsType4(a)) && b.kind.Attachments[profile.OtherImage] == 7 {
		return 7
	}
	return recordType
}

func (b *builder) fitsType4(a Attachment) bool {
	limit := b.Profile.MaxImageSize(a.Finger)
	return a.Width <= limit.X && a.Height <= limit.Y
}

func (b *builder) addAttachments() {
	for i, a := range b.Attachments {
		a.Palm = cmp.Or(a.Palm, UnknownPalm)
		if f, ok := b.checkAttachment(a, i+1); !ok {
			b.report(f)
			continue
		}
		if a.Kind == profile.Latent && b.recordTypeOf(a) == 7 && (a.Finger != 0 || a.Recovery != LatentImpression) {
			b.report(finding.Warnf(finding.CodeWrongImageType, "The latent in attachment %d is too fine or too large "+
				"for a Type-4 record, so it is sent whole as Type-7, which has no place for its finger or how it was "+
				"obtained. Tell the receiver those separately.", i+1))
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
	recordType := b.recordTypeOf(a)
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
	case a.Region != 0 && (recordType != 7 || !slices.Contains(Regions(a.Kind), a.Region)):
		return finding.Errorf(finding.CodeWrongImageType, "This %s transaction has no record for the part of the "+
			"body or card in attachment %d. Remove it.", b.kind.Code, number), false
	case a.Recovery < LatentImpression || a.Recovery > LatentLift:
		return finding.Errorf(finding.CodeWrongImageType, "Attachment %d has the unknown impression type %d.",
			number, a.Recovery.impression()), false
	case recordType == 4 && !b.fitsType4(a):
		limit := b.Profile.MaxImageSize(a.Finger)
		return finding.Errorf(finding.CodeOutOfRange,
			"The latent in attachment %d is %d x %d pixels, and the limit is %d x %d. Crop it around the print.",
			number, a.Width, a.Height, limit.X, limit.Y), false
	case recordType == 7 && a.pixelsPer100mm() > math.MaxUint16:
		return finding.Errorf(finding.CodeOutOfRange,
			"Attachment %d states %d ppi, more than its record can hold. Check the file's resolution.",
			number, a.PPI), false
	case a.Kind == profile.Palm && interpolPalms[a.Palm] == 0:
		return finding.Errorf(finding.CodeWrongImageType, "Attachment %d has the unknown palm position %d.",
			number, a.Palm), false
	case a.Kind == profile.Palm && a.Region == 0 && (a.Width > width || a.Height > height):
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
	recordType, date := b.recordTypeOf(a), b.datePrinted()
	if !a.Taken.IsZero() {
		date = a.Taken.Format(profile.DateLayout)
	}
	switch recordType {
	case 4:
		return type4(b.nextIDC(), a.Recovery.impression(), a.Finger, a.Image)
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
		record.SetInt(fieldImpression, a.Recovery.impression())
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
