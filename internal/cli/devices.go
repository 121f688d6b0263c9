package cli

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"livescan/capture/live"
	"livescan/devices"
	"livescan/internal/format/imagefile"
	"livescan/internal/peripheral/scanners"
	"livescan/nistbuild/finger"
)

func init() { register(devicesCommand) }

func devicesCommand(e *env) *cobra.Command {
	command := &cobra.Command{
		Use:   "devices",
		Short: "List scanners, and what an unusable one needs",
		Long: `Lists the fingerprint scanners that are plugged in, and the virtual scanner.
A known scanner that cannot be used is listed with what it needs.`,
		Example: "  livescan devices\n  livescan devices --json",
		Args:    cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error {
			listed := scanners.New().List()
			width := 0
			for _, info := range listed {
				width = max(width, len(info.ID))
			}
			for _, info := range listed {
				e.printf("%-*s  %s", width, info.ID, info.Name)
				if !info.Usable() {
					e.printf("%-*s  Not usable. %s", width, "", info.Needs)
				}
			}
			return e.printJSON(listed)
		},
	}
	command.AddCommand(devicesCaptureCommand(e), devicesCheckCommand(e))
	return command
}

func devicesCaptureCommand(e *env) *cobra.Command {
	var output string
	var position int
	command := &cobra.Command{
		Use:   "capture ID -o IMAGE",
		Short: "Take one print from a scanner, to check it",
		Long: `Takes one print, hands-free as in a booking, and writes it as a PNG image.
Hints go to standard error. It waits for a finger until it is interrupted.
Exit 1 means that the capture had a fault, such as a slip; no image is then written.`,
		Example: "  livescan devices capture secugen -o finger.png\n  livescan devices capture virtual --position " +
			"13 -o slap.png",
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			shot, err := e.captureOne(cmd.Context(), args[0], finger.Position(position))
			if err != nil {
				return err
			}
			return e.concludePrint(output, imagefile.Image{Gray: shot.Image, PPI: shot.PPI}, shot.Findings, false)
		},
	}
	command.Flags().StringVarP(&output, "output", "o", "", "the image to write")
	command.Flags().IntVar(&position, "position", 0, "the finger position, 1 to 15 (default: any one flat finger)")
	cobra.CheckErr(command.MarkFlagRequired("output"))
	return command
}

func noSuchScanner(id string) error {
	return fmt.Errorf("No scanner %q is connected. 'livescan devices' lists the IDs.", id)
}

func (e *env) captureOne(ctx context.Context, id string, position finger.Position) (live.Shot, error) {
	if (devices.Request{Position: position}).Impression() == 0 {
		return live.Shot{}, fmt.Errorf("There is no finger position %d. Give 1 to 15.", int(position))
	}
	scanner, err := scanners.New().Open(ctx, id)
	if errors.Is(err, devices.ErrUnplugged) {
		return live.Shot{}, noSuchScanner(id)
	} else if err != nil {
		return live.Shot{}, err
	}
	defer scanner.Close()
	shot, err := live.Acquire(ctx, scanner, live.Request{Position: position, OnPreview: e.hints()})
	if err == nil {
		live.Cue(scanner, !shot.Findings.HasErrors())
	}
	return shot, err
}
