package cli

import (
	"fmt"
	"image"

	"github.com/spf13/cobra"

	"livescan/internal/format/imagefile"
	"livescan/internal/task/examine"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/finger"
)

func init() { register(sequenceCommand) }

type sequenceReport struct {
	OK        bool                                `json:"ok"`
	Findings  finding.List                        `json:"findings"`
	Confirmed []finger.Position                   `json:"confirmed"`
	LooksLike map[finger.Position]finger.Position `json:"looks_like"`
}

func sequenceCommand(e *env) *cobra.Command {
	var stagesDir string
	command := &cobra.Command{
		Use:   "sequence DIR",
		Short: "Check that each print is in its right place",
		Long: `Compares each rolled print in a prints folder with the plain impressions and the other rolls.

A wrong finger, a finger rolled twice, swapped thumbs, hands or slaps, a mirrored or turned
print, and clear prints that do not match are errors (exit 1). A print that is too poor to
tell is a warning (exit 0).`,
		Example: "  livescan sequence prints/\n  livescan sequence prints/ --json --stages stages/",
		Args:    cobra.ExactArgs(1),
		RunE:    func(_ *cobra.Command, args []string) error { return e.checkSequence(args[0], stagesDir) },
	}
	command.Flags().StringVar(&stagesDir, "stages", "",
		"write a picture of each stage of reading each finger into this `folder`")
	return command
}

func (e *env) checkSequence(dir, stagesDir string) error {
	prints, findings, err := imagefile.ReadPrintsFolder(dir)
	if err != nil {
		return err
	}
	images := make(map[finger.Position]*image.Gray, len(prints))
	rolls := 0
	for p, file := range prints {
		images[p] = file.Gray
		if p.IsRolled() {
			rolls++
		}
		if stagesDir != "" {
			if err := writePictures(stagesDir, examine.SequenceStages(p, file.Gray, nil)); err != nil {
				return fmt.Errorf("cannot write the stages: %w", err)
			}
		}
	}
	result := examine.CheckSequence(images, nil)
	findings = append(findings, result.Findings...)
	e.printf("%d of %d rolled prints confirmed.", len(result.Confirmed), rolls)
	return e.conclude(sequenceReport{!findings.HasErrors(), findings, result.Confirmed, result.LooksLike}, findings)
}
