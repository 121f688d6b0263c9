package booking

import (
	"crypto/sha256"
	"image"
	"slices"
	"strings"
	"unicode"

	"livescan/internal/format/imagefile"
	"livescan/internal/format/recordimage"
	"livescan/internal/pixel/gray"
	"livescan/internal/task/examine"
	"livescan/nistbuild/an2k"
	"livescan/nistbuild/finger"
	"livescan/nistbuild/profile"
)

// The kinds of note that are kept beside a queued file. A new format takes a new name.
const (
	marksNote   = "marks-1"
	outlineNote = "outline-1"
)

// leastPrintBytes is less than any print compresses to. Blank images, which are all alike, take less.
const leastPrintBytes = 2000

type digest [12]byte

// marksHead is the length of stored marks without their images. An outline note begins with it too.
const marksHead = 1 + 3*len(digest{})

func digestOf(data []byte) digest {
	sum := sha256.Sum256(data)
	return digest(sum[:len(digest{})])
}

// textDigest ignores case and punctuation, in which profiles differ. It is zero where there is no text.
func textDigest(text string) digest {
	text = strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToUpper(r)
		}
		return -1
	}, text)
	if text == "" {
		return digest{}
	}
	return digestOf([]byte(text))
}

// marks are what a transaction is recognized by, should it come again.
type marks struct {
	test                  bool
	name, birthDate, obtn digest
	images                []digest
}

func marksOf(rules *profile.Profile, form profile.Form, records map[finger.Position]*an2k.Record) marks {
	kind := rules.TypeOf(form)
	m := marks{
		test: kind != nil && kind.Test, name: textDigest(rules.Text(form, profile.RoleName)),
		birthDate: textDigest(rules.Text(form, profile.RoleBirthDate)),
		obtn:      textDigest(rules.Text(form, profile.RoleTrackingNumber)),
	}
	for _, r := range records {
		if len(r.Data) >= leastPrintBytes {
			m.images = append(m.images, digestOf(r.Data))
		}
	}
	return m
}

func (m marks) bytes() []byte {
	data := []byte{0}
	if m.test {
		data[0] = 1
	}
	for _, d := range append([]digest{m.name, m.birthDate, m.obtn}, m.images...) {
		data = append(data, d[:]...)
	}
	return data
}

func parseMarks(data []byte) (m marks, ok bool) {
	const size = len(digest{})
	if len(data) < marksHead || (len(data)-1)%size != 0 {
		return m, false
	}
	all := make([]digest, 0, len(data)/size)
	for one := range slices.Chunk(data[1:], size) {
		all = append(all, digest(one))
	}
	return marks{data[0] != 0, all[0], all[1], all[2], all[3:]}, true
}

// namesAnother reports whether two transactions give different names or birth dates.
func (m marks) namesAnother(other marks) bool {
	differ := func(a, b digest) bool { return a != b && a != digest{} && b != digest{} }
	return differ(m.name, other.name) || differ(m.birthDate, other.birthDate)
}

func (m marks) sharesImage(other marks) bool {
	return slices.ContainsFunc(m.images, func(d digest) bool { return slices.Contains(other.images, d) })
}

func (m marks) sharesOBTN(other marks) bool { return m.obtn == other.obtn && m.obtn != digest{} }

// decodedPrints gives the prints of a transaction at 500 ppi.
func decodedPrints(tx *an2k.Transaction) examine.Images {
	records := recordimage.Prints(tx)
	return func(p finger.Position) *image.Gray {
		if records[p] == nil {
			return nil
		}
		img, err := recordimage.DecodeGray(records[p])
		if err != nil {
			return nil
		}
		if factor := recordimage.PPI(tx, records[p]) / imagefile.PrintPPI; factor > 1.05 {
			return gray.Reduce(img, factor, factor)
		}
		return img
	}
}

// subjectOf reads some fingers of a transaction that was made elsewhere: enough to know it again, and quickly.
func subjectOf(tx *an2k.Transaction) examine.Subject {
	const enough = 6
	subject := examine.Subject{}
	for _, positions := range [][]finger.Position{{1, 2, 3, 6, 7, 8}, {4, 5, 9, 10}, {11, 12, 13, 14, 15}} {
		if len(subject) < enough {
			subject.Read(decodedPrints(tx), positions...)
		}
	}
	return subject
}
