package recordimage

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"image"
	"image/png"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"time"

	"livescan/internal/sys/message"
)

const (
	openJPEG        = "opj_decompress"
	openJPEGTimeout = 2 * time.Minute
	maxComponents   = 4
)

// readJPEG2000Header reads the size from the codestream's SIZ segment, which is what a decoder obeys.
func readJPEG2000Header(info *Info, data []byte) error {
	siz := codestream(data)
	if len(siz) < 42 {
		return io.ErrUnexpectedEOF
	}
	word := func(at int) int { return int(binary.BigEndian.Uint32(siz[at:]) & (1<<31 - 1)) }
	info.Width, info.Height = word(8)-word(16), word(12)-word(20)
	if components := binary.BigEndian.Uint16(siz[40:]); components > maxComponents {
		return message.Errorf("%d components: %w", components, errors.ErrUnsupported)
	}
	return nil
}

// codestream steps over the boxes of a JP2 file to the one that holds the image.
func codestream(data []byte) []byte {
	for len(data) >= 16 && !bytes.HasPrefix(data, []byte(jpeg2000Codestream)) {
		size, header := uint64(binary.BigEndian.Uint32(data)), uint64(8)
		if size == 1 {
			size, header = binary.BigEndian.Uint64(data[8:]), 16
		}
		if string(data[4:8]) == "jp2c" {
			return data[header:]
		}
		if size < header || size > uint64(len(data)) {
			return nil
		}
		data = data[size:]
	}
	return data
}

// decodeJPEG2000 has OpenJPEG's program convert the image, in a private folder that is removed again.
func decodeJPEG2000(data []byte) (image.Image, error) {
	program, err := exec.LookPath(openJPEG)
	if err != nil {
		return nil, UnsupportedError("This JPEG 2000 image can be shown only where OpenJPEG is installed " +
			"(opj_decompress, in the Debian package libopenjp2-tools). It can be saved as it is.")
	}
	dir, err := os.MkdirTemp("", "livescan-jp2-")
	if err != nil {
		return nil, noScratch(err)
	}
	defer os.RemoveAll(dir)
	in, out := filepath.Join(dir, "in"+Extension(data)), filepath.Join(dir, "out.png")
	if err := os.WriteFile(in, data, 0o600); err != nil {
		return nil, noScratch(err)
	}
	ctx, cancel := context.WithTimeout(context.Background(), openJPEGTimeout)
	defer cancel()
	if err := exec.CommandContext(ctx, program, "-i", in, "-o", out, "-upsample").Run(); err != nil {
		return nil, message.Errorf("%s: %w", openJPEG, err)
	}
	converted, err := os.ReadFile(out)
	if err != nil {
		return nil, noScratch(err)
	}
	return png.Decode(bytes.NewReader(converted))
}

func noScratch(err error) error {
	return unsupportedf("The JPEG 2000 image cannot be shown, because the temporary folder cannot "+
		"be used (%v). Free some disk space.", err)
}
