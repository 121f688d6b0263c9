package cli

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"livescan/devices"
	"livescan/devices/virtual"
	"livescan/internal/peripheral/scanners"
	"livescan/internal/station/scanner"
	"livescan/internal/task/scannercheck"
	"livescan/quality/iqs"
)

func init() {
	register(func(e *env) *cobra.Command {
		return group("iqs", "Test a scanner against MEFTS Appendix C or FBI Appendix F",
			iqsFlatCommand(e, "snr", "Measure signal-to-noise on a white and a black target", iqs.SNR),
			iqsFlatCommand(e, "uniformity", "Check that a white and a black target scan evenly", iqs.Uniformity),
			iqsGeometryCommand(e),
			iqsSineCommand(e, "mtf", "Measure sharpness (MTF) on a sine target", iqs.MTF),
			iqsSineCommand(e, "linearity", "Check gray linearity on a sine target's patches", iqs.Linearity),
			iqsGrayRangeCommand(e), iqsHistoryCommand(e), iqsReportCommand(e), iqsRetireCommand(e),
			iqsCaptureCommand(e), iqsLimitsCommand(e), iqsSamplesCommand(e))
	})
}

// iqsTest is the flags that every scanner test has.
type iqsTest struct {
	limits, record string
	ppi            float64
}

// attach makes command run measure, record its result if asked, and report it.
func (t *iqsTest) attach(e *env, command *cobra.Command,
	measure func(args []string, limits *iqs.Limits) (iqs.Result, error)) *cobra.Command {
	command.Flags().StringVar(&t.limits, "limits", "",
		strings.Join(iqs.LimitNames(), ", ")+" or a limits `file` (default: Appendix C at the image's resolution)")
	command.Flags().StringVar(&t.record, "record", "",
		"add the result to the history of this `device`: an ID from 'livescan devices', or any name")
	command.RunE = func(cmd *cobra.Command, args []string) error {
		limits, err := iqs.LoadLimits(t.limits)
		if err != nil {
			return err
		}
		result, err := measure(args, limits)
		if err == nil && cmd.Flags().Changed("record") {
			err = e.recordCheck(t.record, result)
		}
		if err != nil {
			return err
		}
		e.printf("%s: %s (%s)", result.Test.Title(), scannercheck.Verdict(result), result.Limits)
		e.printf("%s", result.Summary)
		for _, row := range scannercheck.Table(result) {
			e.printf("%12s %10s %10s", row[0], row[1], row[2])
		}
		return e.conclude(result, result.Findings)
	}
	return command
}

func (t *iqsTest) declarePPI(command *cobra.Command) {
	command.Flags().Float64Var(&t.ppi, "ppi", 0, "the scanner's nominal resolution, in place of what the file states")
}

func (t *iqsTest) read(path string) (iqs.Scan, error) {
	if t.ppi != 0 && !(t.ppi >= 150 && t.ppi <= 4000) {
		return iqs.Scan{}, errors.New("give --ppi a resolution from 150 to 4000")
	}
	scan, err := scannercheck.ReadScan(path)
	scan.PPI = cmp.Or(t.ppi, scan.PPI)
	return scan, err
}

func (e *env) recordCheck(name string, result iqs.Result) error {
	device, err := scannercheck.NamedDevice(name)
	if err != nil {
		return err
	}
	st, err := e.station()
	if err != nil {
		return err
	}
	if log, err := scanner.NewChecks(st).History().Log(device); err == nil {
		device = log.Device
	}
	attached := scanners.New().List()
	if i := slices.IndexFunc(attached, func(info devices.Info) bool {
		return device.Is(scannercheck.Device{ID: info.ID})
	}); i >= 0 {
		device = scannercheck.Device{ID: attached[i].ID, Name: attached[i].Name}
	}
	if device.ID == virtual.ID && !st.Training {
		return errors.New("The virtual scanner has a history only in training. Add --training, or name a real scanner.")
	}
	return scanner.NewChecks(st).Record(device, result)
}

func iqsFlatCommand(e *env, name, short string,
	test func(white, black iqs.Scan, limits *iqs.Limits) (iqs.Result, error)) *cobra.Command {
	var t iqsTest
	var whitePath, blackPath string
	command := &cobra.Command{
		Use: name + " --white IMAGE --black IMAGE", Short: short, Args: cobra.NoArgs,
		Long: short + `.
The images are scans of the whole field, covered by the matte Munsell N9 and N3 cards.
Neither may reach pure white or pure black.`,
		Example: fmt.Sprintf("  livescan iqs %s --white white.png --black black.png", name),
	}
	command.Flags().StringVar(&whitePath, "white", "", "the `image` of the white target")
	command.Flags().StringVar(&blackPath, "black", "", "the `image` of the black target")
	cobra.CheckErr(errors.Join(command.MarkFlagRequired("white"), command.MarkFlagRequired("black")))
	t.declarePPI(command)
	return t.attach(e, command, func(_ []string, limits *iqs.Limits) (iqs.Result, error) {
		white, whiteErr := t.read(whitePath)
		black, blackErr := t.read(blackPath)
		if err := cmp.Or(whiteErr, blackErr); err != nil {
			return iqs.Result{}, err
		}
		return test(white, black, limits)
	})
}

func iqsGeometryCommand(e *env) *cobra.Command {
	var t iqsTest
	command := &cobra.Command{
		Use: "geometry IMAGE", Short: "Measure resolution and geometric accuracy on a Ronchi ruling",
		Args: cobra.ExactArgs(1),
		Long: `Measures the resolution, and every distance up to 1.5 inches, on a ruling of one bar a millimeter.
The bars may run either way and lie a little askew. Test both directions.`,
		Example: "  livescan iqs geometry ruling.png\n  livescan iqs geometry ruling.png --limits fbi-500 --record " +
			"\"Front desk flatbed\"",
	}
	t.declarePPI(command)
	return t.attach(e, command, func(args []string, limits *iqs.Limits) (iqs.Result, error) {
		scan, err := t.read(args[0])
		if err != nil {
			return iqs.Result{}, err
		}
		return iqs.Geometry(scan, limits)
	})
}

func iqsSineCommand(e *env, name, short string,
	test func(iqs.Scan, *iqs.Target, iqs.Corners, *iqs.Limits) (iqs.Result, error)) *cobra.Command {
	var t iqsTest
	var targetPath, cornersText string
	command := &cobra.Command{
		Use: name + " IMAGE --target FILE", Short: short, Args: cobra.ExactArgs(1),
		Long: short + `.
The target file gives its patches and patterns in millimeters; 'livescan iqs samples' writes one.

Without --corners, target and image share their top-left corner. With it, give x,y in pixels
for the target's own top-left, top-right and bottom-left corners, however it is turned.
All four corners, the top-left and bottom-right, or the top-left alone are also understood.`,
		Example: fmt.Sprintf("  livescan iqs %[1]s sine.png --target target.json\n"+
			"  livescan iqs %[1]s sine.png --target target.json --corners 40,32,1420,35,38,950", name),
	}
	command.Flags().StringVar(&targetPath, "target", "", "the target `file`")
	command.Flags().StringVar(&cornersText, "corners", "", "the target's corners in the image, as `x,y,x,y,x,y`")
	cobra.CheckErr(command.MarkFlagRequired("target"))
	t.declarePPI(command)
	return t.attach(e, command, func(args []string, limits *iqs.Limits) (iqs.Result, error) {
		corners, cornersErr := iqs.ParseCorners(cornersText)
		target, targetErr := iqs.ReadTarget(targetPath)
		scan, scanErr := t.read(args[0])
		if err := cmp.Or(cornersErr, targetErr, scanErr); err != nil {
			return iqs.Result{}, err
		}
		return test(scan, target, corners, limits)
	})
}

func iqsGrayRangeCommand(e *env) *cobra.Command {
	command := &cobra.Command{
		Use: "gray-range IMAGE|FOLDER...", Short: "Check the gray range of a set of prints",
		Args: cobra.MinimumNArgs(1),
		Long: `Checks that 80% of the prints have 200 gray levels and 99% have 128.
A folder stands for the images in it and in its own folders.`,
		Example: "  livescan iqs gray-range last-week/",
	}
	return new(iqsTest).attach(e, command, func(paths []string, limits *iqs.Limits) (iqs.Result, error) {
		levels, err := scannercheck.PrintLevels(paths)
		if err != nil {
			return iqs.Result{}, err
		}
		return iqs.GrayRange(levels, limits)
	})
}
