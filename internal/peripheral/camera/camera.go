// Package camera shows what a camera sees, through FFmpeg. No picture is ever mirrored, not even the preview.
package camera

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"image"
	"io"
	"os/exec"
	"slices"
	"strings"
	"time"

	"livescan/internal/sys/message"
)

// Faults that an operator can mend.
var (
	ErrNotInstalled = errors.New("Taking photos needs the program FFmpeg. Ask an administrator to install it, " +
		"or attach a photo from a file.")
	ErrNoCamera = errors.New("No camera was found. Plug one in and try again, or attach a photo from a file.")
	ErrSilent   = errors.New("The camera stopped sending pictures. Unplug it, plug it in again and try again.")
)

const (
	framesPerSecond = 10
	maxSide         = 8192
	// startTime is generous, because a virus scanner first reads all of FFmpeg.
	startTime = time.Minute
)

// stallTime without a picture ends the watch, so that an old one is never taken for the present. Tests shorten it.
var stallTime = 10 * time.Second

// Camera is a source of pictures.
type Camera struct {
	ID   string `json:"id"`
	Name string `json:"name"`
	// Synthetic pictures show nobody, and belong only in training.
	Synthetic bool `json:"synthetic,omitempty"`

	// inputs are FFmpeg's arguments for each way to open the camera, best first.
	inputs [][]string
}

// TestPattern is FFmpeg's own moving picture.
var TestPattern = Camera{ID: "test", Name: "Test pattern", Synthetic: true, inputs: [][]string{
	{"-re", "-f", "lavfi", "-i", "testsrc=size=1280x720:rate=10"},
}}

// device asks for the larger sizes first: a camera's own choice is often too small for a booking photo.
func device(id, name, format, input string) Camera {
	c := Camera{ID: id, Name: name}
	for _, size := range [][]string{{"-video_size", "1920x1080"}, {"-video_size", "1280x720"}, nil} {
		c.inputs = append(c.inputs, slices.Concat([]string{"-f", format}, size, []string{"-i", input}))
	}
	return c
}

// Watch calls see with each picture, which is then see's to keep, until see returns false or ctx ends.
func (c Camera) Watch(ctx context.Context, see func(*image.RGBA) bool) error {
	err, seen := ErrNoCamera, false
	for _, input := range c.inputs {
		err = stream(ctx, input, func(picture *image.RGBA) bool {
			seen = true
			return see(picture)
		})
		if seen || ctx.Err() != nil || errors.Is(err, ErrNotInstalled) || errors.Is(err, ErrSilent) {
			break
		}
	}
	return err
}

func stream(outer context.Context, input []string, see func(*image.RGBA) bool) error {
	ctx, stop := context.WithCancel(outer)
	defer stop()
	filter := fmt.Sprintf("fps=%d,scale=iw*sar:ih", framesPerSecond) // the scale makes the pixels square
	command, err := ffmpeg(ctx, slices.Concat([]string{"-loglevel", "error"}, input,
		[]string{"-an", "-vf", filter, "-pix_fmt", "rgb24", "-c:v", "ppm", "-f", "image2pipe", "-"}))
	if err != nil {
		return err
	}
	var complaints lastLine
	command.Stderr = &complaints
	pipe, err := command.StdoutPipe()
	if err == nil {
		err = command.Start()
	}
	if err != nil {
		return message.Errorf("FFmpeg cannot be started (%w). Ask an administrator to install it again.", err)
	}
	// A launcher in FFmpeg's place may leave its child holding the pipe. Closing it ends both.
	context.AfterFunc(ctx, func() { pipe.Close() })
	watchdog := time.AfterFunc(startTime, stop)
	defer watchdog.Stop()
	for pictures := bufio.NewReader(pipe); err == nil; {
		var picture *image.RGBA
		if picture, err = readPicture(pictures); err == nil {
			if watchdog.Stop(); !see(picture) {
				break
			}
			watchdog.Reset(stallTime)
		}
	}
	stalled := ctx.Err() != nil
	stop()
	_ = command.Wait() // it has been killed, unless it had already failed and said why
	switch {
	case err == nil || outer.Err() != nil:
		return outer.Err()
	case stalled || complaints.String() == "":
		return ErrSilent
	}
	return message.Errorf("The camera cannot be used (%s). Close any other program that uses it, "+
		"check that this user may use cameras, and try again.", complaints.String())
}

// readPicture reads one binary PPM image as FFmpeg writes it.
func readPicture(from *bufio.Reader) (*image.RGBA, error) {
	var width, height int
	if _, err := fmt.Fscanf(from, "P6\n%5d %5d\n255\n", &width, &height); err != nil {
		return nil, err
	}
	if min(width, height) < 1 || max(width, height) > maxSide {
		return nil, io.ErrUnexpectedEOF
	}
	picture, row := image.NewRGBA(image.Rect(0, 0, width, height)), make([]byte, 3*width)
	for y := range height {
		if _, err := io.ReadFull(from, row); err != nil {
			return nil, err
		}
		out := picture.Pix[y*picture.Stride:]
		for x := range width {
			out[4*x], out[4*x+1], out[4*x+2], out[4*x+3] = row[3*x], row[3*x+1], row[3*x+2], 0xff
		}
	}
	return picture, nil
}

// lastLine keeps the end of what a program says, however long it runs.
type lastLine struct{ tail []byte }

func (l *lastLine) Write(text []byte) (int, error) {
	const kept = 500
	l.tail = append(l.tail, text...)
	l.tail = l.tail[max(0, len(l.tail)-kept):]
	return len(text), nil
}

func (l *lastLine) String() string {
	text := bytes.TrimSpace(l.tail)
	return strings.ToValidUTF8(string(text[bytes.LastIndexByte(text, '\n')+1:]), "")
}

func ffmpeg(ctx context.Context, args []string) (*exec.Cmd, error) {
	path, err := findFFmpeg()
	if err != nil {
		return nil, err
	}
	command := exec.CommandContext(ctx, path, append([]string{"-hide_banner", "-nostdin"}, args...)...)
	command.WaitDelay = time.Second
	hideConsole(command)
	return command, nil
}
