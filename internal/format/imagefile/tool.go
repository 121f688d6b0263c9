package imagefile

import (
	"context"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"time"

	"livescan/internal/sys/message"
)

// tool is another project's program, which converts a kind of image that is not decoded here.
type tool struct{ program, debianPackage string }

var (
	openJPEG = tool{"opj_decompress", "libopenjp2-tools"}
	libjpeg  = tool{"djpeg", "libjpeg-turbo-progs"}
	libtiff  = tool{"tiffcp", "libtiff-tools"}
)

// limit is the refusal of an image that may well be sound, for want of a program, of memory or of disk space.
type limit struct{ error }

func (l limit) Unwrap() error { return l.error }

// IsLimit reports whether err says what this computer lacks to read an image, and what to do about that.
func IsLimit(err error) bool {
	_, is := errors.AsType[limit](err)
	return is
}

func (t tool) installed() bool {
	_, err := exec.LookPath(t.program)
	return err == nil
}

// convert runs the program in a private folder that is removed again. Its arguments name the files in and out.
func (t tool) convert(kind string, data []byte, in, out string, args ...string) ([]byte, error) {
	const patience = 5 * time.Minute
	if !t.installed() {
		return nil, refusal{limit{message.Errorf("This kind of image (%s) is read with the program %s, which is "+
			"not installed. Install the package %s, or save the image as PNG.", kind, t.program, t.debianPackage)}}
	}
	dir, err := os.MkdirTemp("", "livescan-image-")
	if err == nil {
		defer os.RemoveAll(dir)
		err = os.WriteFile(filepath.Join(dir, in), data, 0o600)
	}
	if err != nil {
		return nil, refusal{limit{message.Errorf(
			"The image cannot be converted, because the temporary folder cannot be used (%v). Free some disk space.",
			err)}}
	}
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	command := exec.CommandContext(ctx, t.program, args...)
	command.Dir, command.Env = dir, append(os.Environ(), "OPJ_NUM_THREADS=ALL_CPUS")
	if err := command.Run(); err != nil {
		return nil, message.Errorf("%s: %w", t.program, err)
	}
	converted, err := readFile(filepath.Join(dir, out))
	if cause, ok := errors.AsType[refusal](err); ok {
		err = cause // without the temporary file's name
	}
	return converted, err
}
