package inspection

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"livescan/internal/format/recordimage"
	"livescan/internal/sys/atomicfile"
	"livescan/internal/sys/message"
)

// Listing returns the records as lines of plain text.
func Listing(records []Record) []string {
	const columns = "  %-7s %-5s %-40s %s"
	var lines []string
	row := func(tag, mnemonic, label, text string) {
		lines = append(lines, strings.TrimRight(fmt.Sprintf(columns, tag, mnemonic, label, text), " "))
	}
	for i, r := range records {
		heading := fmt.Sprintf("Record %d: Type-%d", i+1, r.Type)
		if r.IDC != nil {
			heading += fmt.Sprintf(", IDC %d", *r.IDC)
		}
		lines = append(lines, strings.TrimSuffix(heading+", "+r.Kind+", "+r.Subject, ", "))
		for _, f := range r.Fields {
			tag, mnemonic, label := f.Tag, f.Mnemonic, f.Label
			for line := range strings.SplitSeq(f.Text(), "\n") {
				row(tag, mnemonic, label, line)
				tag, mnemonic, label = "", "", ""
			}
		}
		switch img := r.Image; {
		case img == nil:
		case img.Problem != "":
			row("", "", "Data", img.Problem)
		case img.PPI == 0:
			row("", "", "Image",
				fmt.Sprintf("%s, %d x %d pixels, %d bytes", img.Format, img.Width, img.Height, img.Bytes))
		default:
			row("", "", "Image", fmt.Sprintf("%s, %d x %d pixels, %.0f ppi, %d bytes", img.Format,
				img.Width, img.Height, img.PPI, img.Bytes))
		}
	}
	return lines
}

// Text returns the whole field for reading, each subfield on a new line.
func (f Field) Text() string {
	return strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(strings.Join(f.Lines, "\n"))
}

// Export writes every image, and the fields and findings as text, into a new folder
// within parent, and returns that folder. On an error it leaves nothing.
func (d Document) Export(parent string) (string, error) {
	dir, err := newFolder(parent, d.FileName("", "-export"))
	if err != nil {
		return "", message.Errorf("Cannot write to the folder %s: %w. Choose another folder.", parent, err)
	}
	lines := append(Listing(d.Records), "")
	for _, f := range d.Findings {
		lines = append(lines, f.String())
	}
	if _, err = recordimage.Extract(d.Transaction, dir); err == nil {
		err = atomicfile.Write(filepath.Join(dir, "fields.txt"), []byte(strings.Join(lines, "\n")+"\n"),
			atomicfile.Private)
	}
	if err != nil {
		os.RemoveAll(dir)
		return "", err
	}
	return dir, nil
}

// newFolder numbers the name if it is taken, so that two people's prints never share a folder.
func newFolder(parent, name string) (string, error) {
	dir := filepath.Join(parent, name)
	for n := 2; ; n++ {
		if err := os.Mkdir(dir, 0o700); !os.IsExist(err) {
			return dir, err
		}
		dir = filepath.Join(parent, fmt.Sprintf("%s-%d", name, n))
	}
}
