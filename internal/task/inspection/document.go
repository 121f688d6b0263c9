package inspection

import (
	"errors"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"livescan/internal/sys/message"
	"livescan/nistbuild/an2k"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/profile"
)

const fieldTCN = 9

// Document is a transaction as the viewer shows it: named and checked under one profile.
// It never changes; another profile or an edit gives a new one.
type Document struct {
	Name        string
	Data        []byte
	Transaction *an2k.Transaction
	Profile     *profile.Profile
	Records     []Record
	// Findings lists errors before warnings.
	Findings finding.List
	// ImagesChecked says that Findings include those of decoding every image.
	ImagesChecked bool

	// undecodable holds what decoding the images found, which no profile or edit changes.
	undecodable finding.List
}

// ReadFile loads a transaction file. One that is too large, or no transaction, is refused unread.
func ReadFile(path string) ([]byte, error) {
	data, err := an2k.ReadBytes(path)
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, message.Errorf("Cannot read %s: %w. Name a transaction file that you may open.", path, pathErr.Err)
	}
	if err != nil {
		return nil, message.Errorf("%s: %w", path, err)
	}
	return data, nil
}

// Parse returns a damaged transaction too, with its Damage; one beyond the limits is unreadable.
func Parse(name string, data []byte) (*an2k.Transaction, error) {
	t, err := an2k.Parse(data)
	if t == nil || errors.Is(err, an2k.ErrTooLarge) {
		return nil, message.Errorf("%s: %w", name, err)
	}
	return t, nil
}

// Open reads a transaction under the profile that fits it, with labels in a language.
func Open(name string, data []byte, preferred *profile.Profile, language string, now time.Time) (*Document, error) {
	t, err := Parse(name, data)
	if err != nil {
		return nil, err
	}
	return Document{Name: name, Data: data, Transaction: t}.Under(Fitting(t, preferred, now).In(language), now), nil
}

// Under returns the document named and checked by another profile.
func (d Document) Under(p *profile.Profile, now time.Time) *Document {
	d.Profile, d.Records = p, Describe(d.Transaction, p)
	found := append(p.Validate(d.Transaction, now), d.undecodable...)
	d.Findings = slices.Concat(found.Errors(), found.Where(func(f finding.Finding) bool { return !f.IsError() }))
	return &d
}

// WithImagesChecked returns the document with the findings of decoding every image, which is slow.
func (d Document) WithImagesChecked(now time.Time) *Document {
	d.undecodable, d.ImagesChecked = profile.CheckImages(d.Transaction), true
	return d.Under(d.Profile, now)
}

// With returns the document after a change, with warnings; or nil and the errors that refuse it.
func (d Document) With(change Change, now time.Time) (*Document, finding.List) {
	data, found := Edit(d.Transaction, d.Profile, []Change{change}, now)
	if data == nil {
		return nil, found
	}
	d.Data = data
	d.Transaction, _ = an2k.Parse(data) // Edit has read it back
	return d.Under(d.Profile, now), found
}

// TCN returns the transaction's control number.
func (d Document) TCN() string { return d.Transaction.Text(1, fieldTCN) }

// FileName returns a name for a file made from the document: its own, with a suffix
// before the extension. An empty extension keeps the document's.
func (d Document) FileName(suffix, extension string) string {
	base := filepath.Base(d.Name)
	own := filepath.Ext(base)
	switch {
	case extension != "":
	case own != "":
		extension = own
	default:
		extension = ".eft"
	}
	return strings.TrimSuffix(base, own) + suffix + extension
}
