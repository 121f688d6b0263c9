package cli

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"livescan/internal/cli/console"
	"livescan/internal/format/imagefile"
	"livescan/internal/sys/atomicfile"
	"livescan/internal/task/rollfiles"
	"livescan/nistbuild/finding"
)

func init() { register(rollCommand) }

func rollCommand(e *env) *cobra.Command {
	var output string
	var keep bool
	command := &cobra.Command{
		Use:   "roll -o IMAGE FRAME...",
		Short: "Join the frames of one roll into a print",
		Long: `Joins the frames of one rolling finger, in either direction, into a PNG or PGM
image of the same size. Every pixel of it is copied from a frame.

Frames are taken in the order given. Names in alphabetical order, as a shell's
wildcard gives them, and the images of a folder are put in numeric order:
frame2 comes before frame10.

Exit 1 means a slip, a lift, a roll back or too narrow a roll. No image is then
written, unless --keep asks for it.`,
		Example: "  livescan roll -o rolled.png frames/*.png\n  livescan roll --keep -o rolled.png frames",
		Args:    cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if slices.ContainsFunc(args, func(frame string) bool { return console.ReplacesInput(output, frame) }) {
				return errors.New("The print would replace one of its frames. Give -o another name.")
			}
			rolled, findings, err := rollfiles.Join(cmd.Context(), args)
			if err != nil {
				return err
			}
			return e.concludePrint(output, rolled, findings, keep)
		},
	}
	command.Flags().StringVarP(&output, "output", "o", "", "the image to write")
	command.Flags().BoolVar(&keep, "keep", false, "write the image of a faulty roll too")
	cobra.CheckErr(command.MarkFlagRequired("output"))
	return command
}

// concludePrint ends a command that makes one print: it writes the print, unless that is faulty,
// and reports the findings.
func (e *env) concludePrint(path string, img imagefile.Image, findings finding.List, keepFaulty bool) error {
	var data []byte
	switch extension := strings.ToLower(filepath.Ext(path)); {
	case extension == ".pgm":
		data = imagefile.EncodePGM(img.Gray)
	case extension != ".png" && imagefile.HasImageExtension(path):
		return fmt.Errorf("%s cannot be written: prints are saved as PNG or PGM. End the name with .png.", path)
	default:
		data = imagefile.EncodePNG(img.Gray, img.PPI)
	}
	if keepFaulty || !findings.HasErrors() {
		if err := atomicfile.Write(path, data, 0o600); err != nil {
			return err
		}
	}
	return e.conclude(struct {
		Findings finding.List `json:"findings"`
	}{findings}, findings)
}
