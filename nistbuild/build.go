// Package nistbuild turns a form, prints and other images into an ANSI/NIST transaction
// under an agency's profile.
package nistbuild

import (
	"cmp"
	"errors"
	"image"
	"math"
	"slices"
	"strconv"
	"time"

	"livescan/nistbuild/an2k"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/finger"
	"livescan/nistbuild/profile"
)

// Request is everything that goes into one transaction.
type Request struct {
	Profile *profile.Profile
	// Form may be as typed. Without a TCN it gets one from NewTCN with no station number
	// and a random serial.
	Form   profile.Form
	Prints []Print
	// Absences are added to those that the form lists.
	Absences    finger.Absences
	Attachments []Attachment
	// Device fills the equipment field if the form leaves it empty.
	Device Device
	// Scorer names the algorithm behind the scores in Prints. Without it they are written
	// as "not attempted".
	Scorer Scorer
	// Now is the time of building; zero is the present.
	Now time.Time
}

// Print is one fingerprint image at 500 ppi, cropped and compressed.
type Print struct {
	Position      finger.Position
	WSQ           []byte
	Width, Height int
	// Paper is true of a print scanned from a card.
	Paper bool
	// Segments are the fingers within a plain image of several. Flats need them.
	Segments []Segment
}

// Segment is one finger within a plain image.
type Segment struct {
	Finger finger.Position
	Box    image.Rectangle
	// Quality is the finger's quality and Certainty that of its box, up to 100.
	// A Certainty of zero is written as "not attempted".
	Quality, Certainty int
}

// Device is the equipment that captured the prints.
type Device struct{ Make, Model, Serial string }

// Scorer is a quality algorithm as registered with the IBIA.
type Scorer struct {
	// Vendor is four hexadecimal digits.
	Vendor string
	// Algorithm is the vendor's number for it, from 1 to 65535.
	Algorithm int
}

// Check refuses numbers that no Type-14 record can hold. The zero Scorer is valid.
func (s Scorer) Check() error {
	if _, err := strconv.ParseUint(s.Vendor, 16, 16); s.Vendor != "" && (err != nil || len(s.Vendor) != 4) {
		return errors.New("The score vendor is four hexadecimal digits, such as 00A1, or empty.")
	}
	if s.Algorithm < 0 || s.Algorithm > math.MaxUint16 {
		return errors.New("The score algorithm is a number up to 65535.")
	}
	return nil
}

// Result is a built transaction, or the reasons why there is none.
type Result struct {
	// Data is the file. It is nil if any finding is an error.
	Data []byte
	TCN  string
	// Form holds the canonical values.
	Form     profile.Form
	Findings finding.List
}

// builder holds one request on its way to a file.
type builder struct {
	Request
	kind    *profile.Type
	layout  profile.Layout
	printed string         // the date of the prints, if the form gives it
	records []*an2k.Record // the images
	found   finding.List
}

// Build checks a request and writes its transaction. The file is read back and validated
// before it is returned. The request is left as it is.
func Build(request Request) Result {
	if request.Now.IsZero() {
		request.Now = time.Now()
	}
	b := &builder{Request: request, kind: request.Profile.TypeOf(request.Form)}
	if b.kind == nil {
		form, found := b.Profile.Normalize(b.Form, b.Now)
		return Result{Form: form, Findings: found}
	}
	b.Prints = slices.SortedStableFunc(slices.Values(b.Prints), func(x, y Print) int {
		return cmp.Compare(x.Position, y.Position)
	})
	b.completeForm()
	b.addPrints()
	b.addAttachments()
	b.report(b.kind.CheckWithRecords(b.Form, b.recordTypes())...)
	result := Result{Form: b.Form}
	if !b.found.HasErrors() {
		result.Data = b.write()
	}
	if result.Findings = b.found; b.found.HasErrors() {
		result.Data = nil
	} else {
		result.TCN = b.Form.Get("TCN")
	}
	return result
}

func (b *builder) report(found ...finding.Finding) { b.found = append(b.found, found...) }

// recordTypes returns the types of the image records that the request asks for, even those at fault.
func (b *builder) recordTypes() []int {
	var types []int
	if len(b.Prints) > 0 {
		types = append(types, b.layout.Record())
	}
	for _, a := range b.Attachments {
		types = append(types, b.recordTypeOf(a))
	}
	return types
}

func (b *builder) nextIDC() int { return len(b.records) + 1 }

func (b *builder) write() []byte {
	tx := &an2k.Transaction{Records: append(b.textRecords(), b.records...)}
	data, err := tx.Marshal()
	if err == nil {
		tx, err = an2k.Parse(data)
	}
	if err != nil {
		b.report(finding.Errorf(finding.CodeBadRecord, "The file could not be written: %v", err))
		return nil
	}
	// Of the warnings, only those about attachments are news: the form and the prints have been checked.
	b.report(b.Profile.Validate(tx, b.Now).Where(func(f finding.Finding) bool {
		return f.IsError() || f.Record > 2 && f.Position == 0
	})...)
	if limit := b.Profile.Encoding.MaxFileBytes; limit > 0 && len(data) > limit {
		b.report(finding.Errorf(finding.CodeBadRecord,
			"The file has %d KB, and the receiver takes at most %d KB. Remove an attachment.",
			len(data)/1000, limit/1000))
	}
	return data
}
