package transactions

import (
	"context"

	"livescan/capture/card"
	"livescan/internal/format/imagefile"
	"livescan/internal/format/recordimage"
	"livescan/internal/peripheral/flatbed"
	"livescan/internal/station/audit"
	"livescan/internal/sys/userdir"
	"livescan/internal/task/inspection"
	"livescan/nistbuild/an2k"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/finger"
)

// Extract writes a transaction's images into dir, as recordimage.Extract does.
func (f Files) Extract(t *an2k.Transaction, dir string) ([]recordimage.Saved, error) {
	saved, err := recordimage.Extract(t, dir)
	f.logf(audit.Export, tcnOf(t), err, "images extracted: %d", len(saved))
	return saved, err
}

// Part is something of a document that can be exported.
type Part struct {
	// what is for the audit log.
	what  string
	write func(doc *inspection.Document, dir string) (path string, err error)
}

// The parts that every document has.
var (
	ImagesAndFields = Part{"images and fields", (*inspection.Document).Export}
	WholeFile       = wholeFile("transaction", "")
	EditedCopy      = wholeFile("edited transaction", "-edited")
)

func wholeFile(what, suffix string) Part {
	return Part{what, func(doc *inspection.Document, dir string) (string, error) {
		return userdir.SaveNew(dir, doc.FileName(suffix, ""), doc.Data)
	}}
}

// Image is the image of the record at an index: as a PNG, or else its bytes as they are.
func Image(index int, asPNG bool) Part {
	return Part{"one image", func(doc *inspection.Document, dir string) (_ string, err error) {
		record := doc.Transaction.Records[index]
		data, extension := record.Data, recordimage.Extension(record.Data)
		if asPNG {
			if data, extension, err = recordimage.File(doc.Transaction, record); err != nil {
				return "", err
			}
		}
		return userdir.SaveNew(dir, doc.FileName("-"+recordimage.Name(doc.Transaction, index), extension), data)
	}}
}

// Export writes a part of doc into dir, never over another file, and returns its path.
func (f Files) Export(doc *inspection.Document, part Part, dir string) (string, error) {
	path, err := part.write(doc, dir)
	f.log(audit.Export, doc.TCN(), err, part.what)
	return path, err
}

// SaveCardPrints makes dir the prints folder of one card.
func (f Files) SaveCardPrints(prints []card.Print, dir string) error {
	pngs := map[finger.Position]func() []byte{}
	for _, cut := range prints {
		pngs[cut.Position] = cut.PNG
	}
	err := imagefile.WritePrintsFolder(dir, pngs)
	f.logf(audit.Export, "", err, "%d prints cut from a card to a folder", len(prints))
	return err
}

// ScanCards scans cards to files in dir. After a jam it returns those that were scanned, with the error.
func (f Files) ScanCards(ctx context.Context, request flatbed.Request, dir string) ([]string, finding.List, error) {
	paths, findings, err := request.ScanInto(ctx, dir)
	f.logf(audit.Export, "", err, "%d cards scanned to files", len(paths))
	return paths, findings, err
}
