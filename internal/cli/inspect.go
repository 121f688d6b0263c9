package cli

import (
	"fmt"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"livescan/internal/format/recordimage"
	"livescan/internal/task/inspection"
	"livescan/nistbuild/an2k"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/profile"
)

func init() { register(inspectCommand) }

func inspectCommand(e *env) *cobra.Command {
	var dir, profileName string
	command := &cobra.Command{
		Use:   "inspect FILE [--extract DIR]",
		Short: "List a transaction's records and fields",
		Long: `Lists every record and field of an ANSI/NIST transaction, with names and the
meanings of codes, and points out faults in its structure. Of a damaged file it
lists what can be read, says where it breaks, and exits with 1.

--extract writes the fingerprints as a prints folder of PNGs, and the other images
beside them. What cannot be decoded is saved as it is; if that is because the
image is damaged or beyond the limits, it exits with 1.`,
		Example: "  livescan inspect booking.eft --extract prints",
		Args:    oneTransaction,
		RunE: func(_ *cobra.Command, args []string) error {
			t, err := readTransaction(args[0])
			if err != nil {
				return err
			}
			p, err := namedOrFitting(profileName, t)
			if err != nil {
				return err
			}
			return e.inspect(t, p, dir)
		},
	}
	command.Flags().StringVar(&dir, "extract", "", "the folder to write the images to; it is made if need be")
	command.Flags().StringVar(&profileName, "profile", "",
		"the profile that names the fields (default: the one that fits the file)")
	return command
}

func (e *env) inspect(t *an2k.Transaction, p *profile.Profile, dir string) error {
	result := struct {
		Profile   string              `json:"profile"`
		Records   []inspection.Record `json:"records"`
		Findings  finding.List        `json:"findings"`
		Extracted []string            `json:"extracted,omitempty"`
	}{Profile: p.Name, Records: e.files().Inspect(t, p), Findings: profile.CheckStructure(t)}
	var saved []recordimage.Saved
	if dir != "" {
		var err error
		if saved, err = e.files().Extract(t, dir); err != nil {
			return err
		}
	}
	for _, line := range inspection.Listing(result.Records) {
		e.printf("%s", line)
	}
	for _, file := range saved {
		if result.Extracted = append(result.Extracted, file.Name); file.Undecoded != nil {
			e.say("%s holds the bytes of record %d as they are. %v", file.Name, file.Record+1, file.Undecoded)
		}
	}
	if dir != "" {
		e.say("Files written to %s: %d", dir, len(saved))
	}
	for _, f := range result.Findings {
		e.say("%s", f)
	}
	if err := e.printJSON(result); err != nil ||
		t.Damage == nil && !slices.ContainsFunc(saved, recordimage.Saved.Damaged) {
		return err
	}
	return errFindings
}

func oneTransaction(cmd *cobra.Command, args []string) error {
	if len(args) != 1 {
		return fmt.Errorf("Name one transaction file: see '%s --help'.", cmd.CommandPath())
	}
	return nil
}

func readTransaction(path string) (*an2k.Transaction, error) {
	data, err := inspection.ReadFile(path)
	if err != nil {
		return nil, err
	}
	return inspection.Parse(path, data)
}

func namedOrFitting(name string, t *an2k.Transaction) (*profile.Profile, error) {
	if name == "" {
		return inspection.Fitting(t, nil, time.Now()), nil
	}
	return profile.Load(name)
}
