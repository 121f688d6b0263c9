package cli

import (
	"cmp"
	"errors"
	"fmt"
	"image"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"livescan/capture"
	"livescan/internal/sys/parallel"
	"livescan/internal/task/examine"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/profile"
	"livescan/quality"
)

func init() { register(qualityCommand) }

type qualityOptions struct {
	impressionFlags
	paper         bool
	dump, profile string
}

type qualityResult struct {
	File         string                `json:"file"`
	OK           bool                  `json:"ok"`
	Score        int                   `json:"score"`
	DynamicRange int                   `json:"dynamic_range"`
	Findings     finding.List          `json:"findings"`
	Fingers      []quality.FingerScore `json:"fingers,omitempty"`
	// failure is why the file could not be checked.
	failure error
}

func qualityCommand(e *env) *cobra.Command {
	var options qualityOptions
	command := &cobra.Command{
		Use:   "quality IMAGE...",
		Short: "Check prints and score them from 0 to 100",
		Long: `Checks each print's resolution, gray range, size, ridges and way up, and says how to mend each fault.
A name such as 03.png gives the finger position. Slaps are scored finger by finger.
A print that is over the size limit of its position is cropped first, as build crops it.

Exit 1 means that an agency would reject a print; warnings alone give exit 0.
Exit 2 means that a file could not be read; the others are still checked.`,
		Example: `  livescan quality prints/*.png
  livescan quality --paper --missing 4 card/13.png
  livescan quality --position 2 --dump stages index.png`,
		RunE: func(_ *cobra.Command, paths []string) error { return options.run(e, paths) },
	}
	options.declare(command)
	command.Flags().StringVar(&options.profile, "profile", "",
		"the profile whose size limits apply (default the station's)")
	command.Flags().BoolVar(&options.paper, "paper", false, "the prints are inked, so give remedies for a card")
	command.Flags().StringVar(&options.dump, "dump", "",
		"write each stage's image, and the print with its bad areas marked, into this `folder`")
	return command
}

func (o *qualityOptions) run(e *env, paths []string) error {
	if len(paths) == 0 {
		return errors.New("name the images to check, as in 'livescan quality prints/*.png'")
	}
	if err := o.validate(); err != nil {
		return err
	}
	if o.dump != "" {
		if err := distinctStems(paths); err != nil {
			return err
		}
	}
	rules, err := profile.Load(cmp.Or(o.profile, e.stationProfile()))
	if err != nil {
		return err
	}
	results := make([]qualityResult, len(paths))
	failure := parallel.For(len(paths), func(i int) error {
		var err error
		if results[i], err = o.check(rules, paths[i]); err != nil {
			results[i] = qualityResult{
				File: paths[i], Findings: finding.List{finding.Errorf("unreadable", "%v", err)}, failure: err,
			}
		}
		return err
	})
	if err := e.printJSON(results); err != nil {
		return err
	}
	for _, result := range results {
		result.print(e)
	}
	switch {
	case failure != nil:
		return errors.New("not every file could be checked")
	case slices.ContainsFunc(results, func(r qualityResult) bool { return !r.OK }):
		return errFindings
	}
	return nil
}

func (o *qualityOptions) check(rules *profile.Profile, path string) (qualityResult, error) {
	in, err := o.read(path)
	if err != nil {
		return qualityResult{}, err
	}
	scan := examine.Scan{Image: in.Gray, PPI: in.PPI, Source: capture.Live, Findings: in.notes}
	if o.paper {
		scan.Source = capture.Paper
	}
	judged := examine.Judge(rules, in.position, scan, o.absences())
	p, report, findings := judged.Subject, judged.Report, append(judged.Turned(), judged.Findings()...)
	for i, f := range report.Fingers {
		report.Fingers[i].Box = f.Box.Add(judged.Area.Min) // as it lies in the file
	}
	if o.dump != "" {
		pictures := map[string]image.Image{fileStem(path) + "-marked.png": overlaid(p.Image, report.Faults.Overlay())}
		for stage, picture := range quality.Stages(p) {
			pictures[fileStem(path)+"-"+stage+".png"] = picture
		}
		err = writePictures(o.dump, pictures)
	}
	return qualityResult{
		File: path, OK: !findings.HasErrors(), Score: report.Score, DynamicRange: report.DynamicRange,
		Findings: findings, Fingers: report.Fingers,
	}, err
}

func (r qualityResult) print(e *env) {
	if r.failure != nil {
		e.say("%v", r.failure)
		return
	}
	verdict := "ok"
	if !r.OK {
		verdict = "FAILED"
	}
	e.printf("%s: %s, score %d, %d gray levels", r.File, verdict, r.Score, r.DynamicRange)
	for _, f := range r.Fingers {
		e.printf("  %s: score %d", f.Position.Name(), f.Score)
	}
	if !e.json {
		for _, f := range r.Findings {
			e.say("  %s: %s", filepath.Base(r.File), f)
		}
	}
}

func fileStem(path string) string { return strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)) }

func distinctStems(paths []string) error {
	seen := map[string]string{}
	for _, path := range paths {
		stem := strings.ToLower(fileStem(path))
		if other, taken := seen[stem]; taken {
			return fmt.Errorf("the stages of %s and %s would get the same names: dump them into different folders",
				other, path)
		}
		seen[stem] = path
	}
	return nil
}
