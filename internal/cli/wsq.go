package cli

import (
	"github.com/spf13/cobra"

	"livescan/internal/cli/wsqcmd"
	"livescan/wsq"
)

func init() {
	register(func(e *env) *cobra.Command {
		return group("wsq", "Compress prints to WSQ, or expand them",
			wsqEncodeCommand(e, &wsqcmd.Request{}), wsqDecodeCommand(e, &wsqcmd.Request{Decode: true}))
	})
}

func wsqEncodeCommand(e *env, request *wsqcmd.Request) *cobra.Command {
	command := &cobra.Command{
		Use:   "encode [--bitrate 0.75] -o DIR IMAGE...",
		Short: "Compress images to WSQ",
		Long: `Writes DIR/<name>.wsq for each PNG, PGM, TIFF, BMP or JPEG image, on all cores.
The pixels are compressed as they are, never resampled, and the resolution that
an image states is recorded. An image that fails is named; the others are written.`,
		Example: "  livescan wsq encode -o compressed prints/*.png",
	}
	e.bindWSQ(command, request)
	command.Flags().Float64Var(&request.Options.Bitrate, "bitrate", wsq.DefaultBitrate,
		"target bits for each pixel: 0.75 shrinks a print about 15 times, 2.25 about 5 times")
	command.Flags().IntVar(&request.Options.PPI, "ppi", 0, "the resolution to record for images that state none")
	return command
}

func wsqDecodeCommand(e *env, request *wsqcmd.Request) *cobra.Command {
	command := &cobra.Command{
		Use:   "decode -o DIR [--format png|pgm] FILE...",
		Short: "Expand WSQ files to PNG or PGM",
		Long: `Writes DIR/<name>.png for each WSQ file, on all cores. A PNG keeps the resolution
that the file states; PGM has no place for it, and is faster to write.
A file that fails is named; the others are written.`,
		Example: "  livescan wsq decode -o prints compressed/*.wsq",
	}
	e.bindWSQ(command, request)
	command.Flags().StringVar(&request.Format, "format", wsqcmd.DefaultFormat, "the image format to write: png or pgm")
	return command
}

// bindWSQ gives a command the flags that both have, and has it run the request.
func (e *env) bindWSQ(command *cobra.Command, request *wsqcmd.Request) {
	command.Flags().StringVarP(&request.Folder, "output", "o", "", "the folder to write to; it is made if need be")
	command.Flags().BoolVar(&request.Sync, "sync", false,
		"wait until each file is on the disk: slower, and needed before deleting the originals")
	command.RunE = func(cmd *cobra.Command, paths []string) error {
		request.Files, request.JSON = paths, e.json
		return request.Run(cmd.Context(), e.stdout, e.stderr)
	}
}
