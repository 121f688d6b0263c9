// Package wsqcmd is the work of "wsq encode" and "wsq decode". It stands apart from the other
// commands, and imports little, so that package shortcut can run it before they are initialized.
package wsqcmd

import (
	"context"
	"fmt"
	"io"
	"strings"

	"livescan/internal/cli/console"
	_ "livescan/internal/sys/heap" // spares a print any collection
	"livescan/wsq"
)

// DefaultFormat is what decoding writes unless told otherwise.
const DefaultFormat = "png"

// Request is one command line.
type Request struct {
	Decode     bool
	Files      []string
	Folder     string
	Sync, JSON bool
	Options    wsq.Options // for encoding
	Format     string      // for decoding
	// BeforeWrite, unless it is nil, is called before each file is written.
	BeforeWrite func()
}

// Run converts the files and reports on them.
func (r *Request) Run(ctx context.Context, stdout, stderr io.Writer) error {
	extension, convert, err := r.converter()
	if err != nil {
		return err
	}
	batch, err := r.convertFiles(ctx, extension, convert)
	if err == nil && r.JSON {
		err = console.WriteJSON(stdout, batch)
	}
	if err != nil {
		return err
	}
	return reportConversions(stderr, batch)
}

func (r *Request) converter() (extension string, _ converter, _ error) {
	if r.Decode {
		format := strings.ToLower(r.Format)
		if format != "png" && format != "pgm" {
			return "", nil, fmt.Errorf("--format %q is unknown. Use png or pgm.", format)
		}
		return "." + format, func(path string, s *scratch) error { return expandFile(path, s, format) }, nil
	}
	if inRange := r.Options.Bitrate > 0 && r.Options.Bitrate <= wsq.MaxBitrate; !inRange {
		return "", nil, fmt.Errorf("--bitrate %g is out of range. Use a rate above 0 and up to %d; 0.75 is usual.",
			r.Options.Bitrate, wsq.MaxBitrate)
	}
	if r.Options.PPI < 0 {
		return "", nil, fmt.Errorf("--ppi %d is negative. Give the images' resolution, such as 500.", r.Options.PPI)
	}
	return ".wsq", func(path string, s *scratch) error { return compressFile(path, s, r.Options) }, nil
}
