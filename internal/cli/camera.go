package cli

import (
	"context"
	"fmt"
	"image"
	"slices"

	"github.com/spf13/cobra"

	"livescan/internal/peripheral/camera"
	"livescan/internal/station"
	"livescan/internal/station/audit"
	"livescan/internal/station/booking"
	"livescan/internal/sys/atomicfile"
	"livescan/nistbuild"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/profile"
)

// settlingPictures are passed over while a camera finds its focus and exposure.
const settlingPictures = 15

func init() {
	register(func(e *env) *cobra.Command {
		return group("camera", "List cameras, and take a booking photo", cameraList(e), cameraPhoto(e))
	})
}

func cameraList(e *env) *cobra.Command {
	return &cobra.Command{
		Use: "list", Short: "List the cameras; training also has a test pattern", Args: cobra.NoArgs,
		Example: "  livescan camera list",
		RunE: e.atStation(func(cmd *cobra.Command, st *station.Station, _ []string) error {
			cameras, err := booking.Cameras(cmd.Context(), st)
			if err != nil {
				return err
			}
			for _, c := range cameras {
				e.printf("%s\t%s", c.ID, c.Name)
			}
			if len(cameras) == 0 {
				e.say("%v", camera.ErrNoCamera)
			}
			return e.printJSON(append([]camera.Camera{}, cameras...))
		}),
	}
}

func cameraPhoto(e *env) *cobra.Command {
	var id, output string
	var whole bool
	command := &cobra.Command{
		Use: "photo -o FILE", Short: "Take one photo, for 'build --attach'", Args: cobra.NoArgs,
		Long: `Takes one photo through FFmpeg and writes it as a JPEG file. It keeps the upright middle of the
picture, 4 wide to 5 high, as a face photo should be. A photo of the test pattern is marked, and
can go only into a test transaction.`,
		Example: "  livescan camera photo -o face.jpg\n  livescan camera photo --whole -o tattoo.jpg",
		RunE: e.atStation(func(cmd *cobra.Command, st *station.Station, _ []string) error {
			what := nistbuild.Attachment{Kind: profile.Face}
			if whole {
				what.Kind = profile.Mark
			}
			taken, findings, err := takePhoto(cmd.Context(), st, id, what)
			if err != nil {
				return err
			}
			err = atomicfile.Write(output, taken.Data, atomicfile.Shared)
			if st.AuditOutcome(audit.Export, "", "photo taken to a file", err); err != nil {
				return err
			}
			return e.conclude(struct {
				File     string       `json:"file"`
				Findings finding.List `json:"findings"`
			}{output, append(finding.List{}, findings...)}, findings)
		}),
	}
	flags := command.Flags()
	flags.StringVar(&id, "device", "", "a camera's `ID` from 'camera list' (default the first)")
	flags.BoolVar(&whole, "whole", false, "keep the whole picture, as for a scar, mark or tattoo")
	flags.StringVarP(&output, "output", "o", "", "the JPEG `file` to write")
	cobra.CheckErr(command.MarkFlagRequired("output"))
	return command
}

func takePhoto(ctx context.Context, st *station.Station, id string,
	what nistbuild.Attachment) (nistbuild.Attachment, finding.List, error) {
	cameras, err := booking.Cameras(ctx, st)
	if err != nil {
		return what, nil, err
	}
	// With no preview to show it, another camera must not stand in for the one in the settings.
	if id == "" {
		id = st.Settings.Camera
	}
	i := slices.IndexFunc(cameras, func(c camera.Camera) bool { return id == "" || c.ID == id })
	switch {
	case i < 0 && id == "":
		return what, nil, camera.ErrNoCamera
	case i < 0:
		return what, nil, fmt.Errorf("No camera %q is connected. 'livescan camera list' lists the IDs.", id)
	}
	var last *image.RGBA
	count := 0
	if err := cameras[i].Watch(ctx, func(picture *image.RGBA) bool {
		last, count = picture, count+1
		return count <= settlingPictures
	}); err != nil {
		return what, nil, err
	}
	return booking.Photograph(what, last, cameras[i])
}
