package cli

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"livescan/devices"
	"livescan/internal/format/imagefile"
	"livescan/internal/peripheral/scanners"
	"livescan/internal/sys/atomicfile"
	"livescan/internal/task/scannercheck"
	"livescan/quality/iqs"
)

// writeCheckFile writes the one file of a command and says so.
func (e *env) writeCheckFile(path string, data []byte) error {
	if err := atomicfile.Write(path, data, atomicfile.Shared); err != nil {
		return err
	}
	e.printf("Wrote %s", path)
	return e.printJSON(map[string]string{"file": path})
}

func iqsCaptureCommand(e *env) *cobra.Command {
	// settling lets a scanner's lamp and exposure come to rest.
	const settling = time.Second
	var output string
	command := &cobra.Command{
		Use: "capture ID -o IMAGE", Short: "Take a raw frame of a target from an attached scanner",
		Args: cobra.ExactArgs(1),
		Long: `Writes one frame of the scanner's whole field as a PNG image, for the tests to read.
A one-finger reader answers only once it feels something pressed on it.`,
		Example: "  livescan iqs capture secugen -o white.png",
		RunE: func(cmd *cobra.Command, args []string) error {
			scanner, err := scanners.New().Open(cmd.Context(), args[0])
			if errors.Is(err, devices.ErrUnplugged) {
				return fmt.Errorf("No scanner %q is connected. 'livescan devices' lists the IDs.", args[0])
			} else if err != nil {
				return err
			}
			defer scanner.Close()
			e.say("Press the target flat on the glass.")
			scan, err := scannercheck.TakeScan(cmd.Context(), scanner,
				func(frame devices.Frame) bool { return frame.At >= settling })
			if err != nil {
				return err
			}
			return e.writeCheckFile(output, imagefile.EncodePNG(scan.Gray, scan.PPI))
		},
	}
	command.Flags().StringVarP(&output, "output", "o", "", "the `image` to write")
	cobra.CheckErr(command.MarkFlagRequired("output"))
	return command
}

func iqsLimitsCommand(e *env) *cobra.Command {
	return &cobra.Command{
		Use: "limits [NAME]", Short: "List the built-in limits, or print one as a file to edit",
		Args:    cobra.MaximumNArgs(1),
		Example: "  livescan iqs limits\n  livescan iqs limits fbi-500 > ours.toml",
		RunE: func(_ *cobra.Command, args []string) error {
			if len(args) == 0 {
				e.printf("%s", strings.Join(iqs.LimitNames(), "\n"))
				return e.printJSON(iqs.LimitNames())
			}
			text, err := iqs.LimitsText(args[0])
			if err != nil {
				return err
			}
			e.printf("%s", strings.TrimSpace(text))
			return e.printJSON(map[string]string{"name": args[0], "text": text})
		},
	}
}

func iqsSamplesCommand(e *env) *cobra.Command {
	var dir string
	var faulty bool
	command := &cobra.Command{
		Use: "samples -o DIR", Short: "Write synthetic targets and a target file to try the tests on",
		Args:    cobra.NoArgs,
		Example: "  livescan iqs samples -o targets\n  livescan iqs mtf targets/sine.png --target targets/target.json",
		RunE: func(*cobra.Command, []string) error {
			if err := os.MkdirAll(dir, 0o755); err != nil {
				return fmt.Errorf("The folder cannot be made (%w). Name one that you may write to.", err)
			}
			files, err := sampleTargets(faulty)
			if err != nil {
				return err
			}
			for name, data := range files {
				if err := atomicfile.Write(filepath.Join(dir, name), data, atomicfile.Shared); err != nil {
					return err
				}
			}
			e.printf("Wrote %d files in %s", len(files), dir)
			return e.printJSON(map[string]string{"folder": dir})
		},
	}
	command.Flags().StringVarP(&dir, "output", "o", "", "the `folder` to write")
	command.Flags().BoolVar(&faulty, "faulty", false, "draw them as a scanner that fails every test would")
	cobra.CheckErr(command.MarkFlagRequired("output"))
	return command
}

func sampleTargets(faulty bool) (files map[string][]byte, err error) {
	files = map[string][]byte{}
	for name, step := range map[string]scannercheck.Step{
		"white": scannercheck.WhiteCard, "black": scannercheck.BlackCard,
		"ruling-upright": scannercheck.RulingUpright, "ruling-sideways": scannercheck.RulingLying,
		"sine": scannercheck.SineAcross,
	} {
		m := scannercheck.Practice(step, faulty)
		files[name+".png"] = imagefile.EncodePNG(m.Scan.Gray, m.Scan.PPI)
		if m.Target != nil {
			files["target.json"], err = json.MarshalIndent(m.Target, "", "  ")
		}
	}
	return files, err
}
