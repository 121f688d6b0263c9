package cli

import (
	"errors"
	"fmt"
	"image"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"livescan/capture/slap"
	"livescan/internal/sys/parallel"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/finger"
	"livescan/quality"
)

func init() { register(qualityCommand) }

type qualityOptions struct {
	impressionFlags
	paper bool
	dump  string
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
		Long: `Checks each print's resolution, gray range, size and ridges, and says what to do about each fault.
A name such as 03.png gives the finger position. Slaps are scored finger by finger.

Exit 1 means that an agency would reject a print; warnings alone give exit 0.
Exit 2 means that a file could not be read; the others are still checked.`,
		Example: `  livescan quality prints/*.png
  livescan quality --paper --missing 4 card/13.png
  livescan quality --position 2 --dump stages index.png`,
		RunE: func(_ *cobra.Command, paths []string) error { return options.run(e, paths) },
	}
	options.declare(command)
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
	results := make([]qualityResult, len(paths))
	failure := parallel.For(len(paths), func(i int) error {
		var err error
		if results[i], err = o.check(paths[i]); err != nil {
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

func (o *qualityOptions) check(path string) (qualityResult, error) {
	in, err := o.read(path)
	if err != nil {
		return qualityResult{}, err
	}
	p := quality.Print{Image: in.Gray, PPI: in.PPI, Position: in.position, Paper: o.paper, Absent: o.absences()}
	var hand finding.List
	if in.position.IsSlap() || in.position == finger.BothThumbs {
		segmented := slap.Segment(in.Gray, in.position, o.absences())
		for _, f := range segmented.Fingers {
			p.Fingers = append(p.Fingers, quality.Finger{Position: f.Position, Box: f.Box})
		}
		hand = segmented.Findings
	}
	report := quality.Check(p)
	findings := slices.Concat(hand, report.Findings, in.notes)
	if !report.OK() {
		findings = slices.Concat(report.Findings, hand, in.notes)
	}
	if o.dump != "" {
		pictures := map[string]image.Image{fileStem(path) + "-marked.png": overlaid(in.Gray, report.Faults.Overlay())}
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
