package cli

import (
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/draw"

	"github.com/spf13/cobra"

	"livescan/capture/slap"
	"livescan/internal/format/imagefile"
	"livescan/internal/pixel/gray"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/finger"
)

func init() { register(slapCommand) }

type slapResult struct {
	Hand           slap.Hand    `json:"hand"`
	HandConfidence float64      `json:"hand_confidence"`
	Angle          float64      `json:"angle"`
	Certain        bool         `json:"certain"`
	Fingers        []slapFinger `json:"fingers"`
	Findings       finding.List `json:"findings"`
}

type slapFinger struct {
	Position finger.Position `json:"position"`
	CenterX  int             `json:"centre_x"`
	CenterY  int             `json:"centre_y"`
	Width    int             `json:"width"`
	Height   int             `json:"height"`
	Angle    float64         `json:"angle"`
	// Box is left, top, right, bottom.
	Box [4]int `json:"box"`
}

func slapCommand(e *env) *cobra.Command {
	var flags impressionFlags
	var out string
	command := &cobra.Command{
		Use:   "slap IMAGE",
		Short: "Find and number the fingertips in a plain impression",
		Long: `Finds each fingertip in a four-finger or thumb image, and checks the hand and the number of fingers.
The position is 13 (right four fingers), 14 (left four fingers), 15 (both thumbs), 11 or 12 (one thumb).
Without one, the image is taken for four fingers of the hand that it looks like.

With -o it writes boxes.png, a finger-NN.png for each fingertip and, for both thumbs, 11.png and 12.png.
Exit 1 means the wrong hand or the wrong number of fingers; nothing is written then.`,
		Example: `  livescan slap prints/13.png
  livescan slap --position 15 -o thumbs both-thumbs.png`,
		RunE: func(_ *cobra.Command, paths []string) error {
			if len(paths) != 1 {
				return errors.New("name one image, as in 'livescan slap prints/13.png'")
			}
			return segmentSlapFile(e, &flags, paths[0], out)
		},
	}
	flags.declare(command)
	command.Flags().StringVarP(&out, "output", "o", "", "write the fingertips into this `folder`")
	return command
}

func segmentSlapFile(e *env, flags *impressionFlags, path, out string) error {
	if err := flags.validate(); err != nil {
		return err
	}
	in, err := flags.read(path)
	switch {
	case err != nil:
		return err
	case in.position.IsRolled():
		return fmt.Errorf("position %d is a rolled finger: give --position 11 to 15", in.position)
	case in.PPI != imagefile.PrintPPI:
		return refusal{fmt.Errorf("%s is %.0f ppi: scan it again at 500 ppi or more", path, in.PPI)}
	}
	found := slap.Segment(in.Gray, in.position, flags.absences())
	pictures := slapPictures(in.Gray, found)
	if in.position == finger.BothThumbs {
		var thumbs map[finger.Position]*image.Gray
		thumbs, found.Findings = slap.SplitThumbs(in.Gray, flags.absences())
		for position, thumb := range thumbs {
			pictures[fmt.Sprintf("%02d.png", position)] = thumb
		}
	}
	if out != "" && !found.Findings.HasErrors() {
		if err := writePictures(out, pictures); err != nil {
			return err
		}
	}
	result := slapResult{found.Hand, found.HandConfidence, found.Angle, found.Certain, []slapFinger{},
		append(found.Findings, in.notes...)}
	if found.Hand != slap.UnknownHand {
		e.printf("looks like a %s hand", found.Hand)
	}
	for _, f := range found.Fingers {
		box := [4]int{f.Box.Min.X, f.Box.Min.Y, f.Box.Max.X, f.Box.Max.Y}
		result.Fingers = append(result.Fingers,
			slapFinger{f.Position, f.Centre.X, f.Centre.Y, f.Width, f.Height, f.Angle, box})
		e.printf("%02d %s: center %d,%d, size %dx%d, angle %.1f", f.Position, f.Position.Name(),
			f.Centre.X, f.Centre.Y, f.Width, f.Height, f.Angle)
	}
	return e.conclude(result, result.Findings)
}

func slapPictures(img *image.Gray, found slap.Result) map[string]image.Image {
	const pen = 4
	boxes, blue := overlaid(img, image.Transparent), image.NewUniform(color.RGBA{0, 90, 255, 255})
	pictures := map[string]image.Image{"boxes.png": boxes}
	for _, f := range found.Fingers {
		pictures[fmt.Sprintf("finger-%02d.png", f.Position)] = gray.Crop(img, f.Box)
		lo, hi := f.Box.Min, f.Box.Max
		for _, side := range []image.Rectangle{
			image.Rect(lo.X, lo.Y, hi.X, lo.Y+pen), image.Rect(lo.X, hi.Y-pen, hi.X, hi.Y),
			image.Rect(lo.X, lo.Y, lo.X+pen, hi.Y), image.Rect(hi.X-pen, lo.Y, hi.X, hi.Y),
		} {
			draw.Draw(boxes, side, blue, image.Point{}, draw.Src)
		}
	}
	return pictures
}
