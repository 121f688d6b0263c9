package cli

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"livescan/capture"
	"livescan/capture/card"
	"livescan/internal/cli/console"
	"livescan/internal/format/imagefile"
	"livescan/internal/station"
	"livescan/internal/station/booking"
	"livescan/internal/sys/parallel"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/finger"
	"livescan/nistbuild/profile"
)

func init() { register(buildCommand) }

type buildOptions struct {
	profile, form, prints, source, output, override string
	queue, wholeCard                                bool
	card                                            cardFile
	attachments                                     []string
}

type buildResult struct {
	TCN      string        `json:"tcn"`
	Findings finding.List  `json:"findings"`
	Prints   []printResult `json:"prints,omitempty"`
}

type printResult struct {
	Position     finger.Position  `json:"position"`
	State        string           `json:"state"`
	Score        int              `json:"score"`
	DynamicRange int              `json:"dynamic_range"`
	Stretch      *capture.Stretch `json:"stretch,omitempty"`
}

func buildCommand(e *env) *cobra.Command {
	var o buildOptions
	command := &cobra.Command{
		Use:   "build --form FILE (--prints DIR | --card IMAGE) -o FILE",
		Short: "Check, compress and write a transaction",
		Long: `Builds a transaction from a form file and the subject's prints. Every field rule, the
print checks and the sequence check apply; if any fails, nothing is written or queued.

--override accepts prints that fail their checks and records the reason. It never accepts
a broken field rule, an unexplained missing print or a resolution under 500 ppi.

With --queue, images that the outbox has under another name or birth date are an error too.

` + attachHelp,
		Example: `  livescan build --form arrest.json --prints card/ -o arrest.eft
  livescan build --profile int-i --form arrest.json --card scan.tif --whole-card -o arrest.eft
  livescan build --profile ebts --form applicant.json --prints card/ --override "WORN RIDGES" --queue
  livescan build --profile ebts --form arrest.json --prints card/ --attach face=front.jpg \
    --attach "mark:TAT L ARM=arm.jpg" --queue`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if err := o.check(cmd.Flags().Changed("override")); err != nil {
				return err
			}
			return e.build(cmd.Context(), o)
		},
	}
	flags := command.Flags()
	flags.StringVar(&o.profile, "profile", "", "mefts, ebts, atf, int-i or a profile file (default the station's)")
	flags.StringVar(&o.form, "form", "", "the form, a JSON `file`")
	flags.StringVar(&o.prints, "prints", "", "a `folder` of images named 01 to 14")
	flags.StringVar(&o.card.path, "card", "", "a scanned ten-print card, in place of --prints: an image or PDF `file`")
	o.card.declare(command)
	flags.BoolVar(&o.wholeCard, "whole-card", false, wholeCardUsage)
	flags.StringVar(&o.source, "source", string(capture.Live), "where the folder's prints came from: live or paper")
	flags.StringArrayVar(&o.attachments, "attach", nil, attachUsage)
	flags.StringVarP(&o.output, "output", "o", "", "the transaction `file` to write")
	flags.StringVar(&o.override, "override", "", "accept prints that fail their checks, for this `reason`")
	flags.BoolVar(&o.queue, "queue", false, "put the transaction in the outbox")
	return command
}

// check finds wrong usage before any work is done or anything is queued.
func (o buildOptions) check(overriding bool) error {
	switch {
	case o.form == "":
		return errors.New("Name the form file with --form.")
	case o.output == "" && !o.queue:
		return errors.New("Name the file to write with -o, or queue it with --queue.")
	case o.prints != "" && o.card.path != "":
		return errors.New("Give either --prints or --card, not both.")
	case o.card.path == "" && (o.wholeCard || o.card.page != 0 || o.card.pick != 0 || o.card.layout != ""):
		return errors.New("--whole-card, --page, --pick and --layout describe a scanned card. Name it with --card.")
	case overriding && strings.TrimSpace(o.override) == "":
		return errors.New("--override needs a reason, such as --override \"WORN RIDGES\".")
	case o.source != string(capture.Live) && o.source != string(capture.Paper):
		return fmt.Errorf("--source is live or paper, not %q.", o.source)
	case o.output == "":
		return nil
	}
	if slices.ContainsFunc(o.inputs(), func(input string) bool { return console.ReplacesInput(o.output, input) }) {
		return errors.New("The transaction would replace a file that it is made from. Give -o another name.")
	}
	if info, err := os.Stat(o.output); err == nil && info.IsDir() {
		return fmt.Errorf("%s is a folder. Give -o the name of a file.", o.output)
	}
	if _, err := os.Stat(filepath.Dir(o.output)); err != nil {
		return fmt.Errorf("The folder for %s does not exist. Make it first.", o.output)
	}
	return nil
}

// inputs returns the paths of the files that are read.
func (o buildOptions) inputs() []string {
	prints, _ := imagefile.ListPrintsFolder(o.prints) // reading the folder says what is wrong with it
	paths := slices.AppendSeq([]string{o.form, o.card.path}, maps.Values(prints))
	for _, argument := range o.attachments {
		_, path, _ := strings.Cut(argument, "=")
		paths = append(paths, path)
	}
	return paths
}

// read returns the form and the material, with the findings of both. Loading the profile, which the
// form needs, takes as long as reading a few prints, so the two are done side by side.
func (o buildOptions) read(st *station.Station) (form profile.Form, material booking.Material, err error) {
	var found *card.Card
	var ofForm finding.List
	jobs := []func() error{
		func() (err error) {
			form, ofForm, err = booking.NewForms(st).ReadForm(o.form)
			return err
		},
		func() (err error) {
			if o.card.path != "" {
				found, material.Findings, err = o.card.find(st)
			} else if o.prints != "" {
				material, err = booking.ReadPrints(o.prints, capture.Source(o.source))
			}
			return err
		},
	}
	switch err = parallel.For(len(jobs), func(i int) error { return jobs[i]() }); {
	case err != nil:
	case found != nil:
		arranged := found.Arrange(st.Profile().Absences(form))
		material, err = booking.NewDesk(st).CardMaterial(found, arranged, o.wholeCard)
	case o.prints == "" && o.card.path == "" && booking.NewForms(st).NeedsPrints(form):
		err = errors.New(
			"This transaction needs prints. Name their folder with --prints, or a scanned card with --card.")
	}
	material.Findings = append(ofForm, material.Findings...)
	return form, material, err
}

func (e *env) build(ctx context.Context, o buildOptions) error {
	st, err := e.station()
	if err != nil {
		return err
	}
	if err := st.UseProfile(o.profile); err != nil {
		return err
	}
	form, material, err := o.read(st)
	if err != nil {
		return err
	}
	if err := attach(&material, o.attachments, o.source == string(capture.Paper) || o.card.path != ""); err != nil {
		return err
	}
	builder := booking.NewBuilder(st)
	if o.queue {
		builder = builder.ForQueue()
	}
	built, err := builder.Build(form, material, o.override)
	if err != nil {
		return err
	}
	if ctx.Err() != nil {
		return console.ErrInterrupted
	}
	if built.File != nil {
		err := builder.Deliver(built, o.output, o.queue)
		switch repeat, isRepeat := errors.AsType[booking.RepeatError](err); {
		case isRepeat:
			built.TCN, built.Findings = "", append(built.Findings, repeat.Finding)
		case isRefused(err):
			built.TCN, built.Findings = "", append(built.Findings, finding.Errorf("not-queued", "%v", err))
		case err != nil:
			return err
		case !isStandardOutput(o.output):
			e.printf("%s", built.TCN)
		}
	}
	return e.conclude(resultOf(built), built.Findings)
}

// isStandardOutput reports whether path is a name such as /dev/stdout, where more text would spoil the file.
func isStandardOutput(path string) bool {
	named, err := os.Stat(path)
	stdout, _ := os.Stdout.Stat()
	return err == nil && os.SameFile(named, stdout)
}

func resultOf(built booking.Built) buildResult {
	result := buildResult{TCN: built.TCN, Findings: built.Findings}
	for p := finger.RightThumb; p <= finger.BothThumbs; p++ {
		if taken, ok := built.Prints[p]; ok {
			result.Prints = append(result.Prints,
				printResult{p, taken.State().String(), taken.Score, taken.DynamicRange, taken.Stretch})
		}
	}
	return result
}
