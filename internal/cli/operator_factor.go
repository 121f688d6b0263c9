package cli

import (
	"context"
	"image"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"livescan/internal/station"
	"livescan/internal/station/operators"
)

func operatorEnroll(e *env) *cobra.Command {
	return &cobra.Command{
		Use: "enroll ID", Short: "Set up an operator's authenticator app", Args: oneOperator,
		Long: `Shows a QR code for an authenticator app, and ten recovery codes. It then asks for the
app's first code, or reads it from standard input; nothing is stored without that code.
Only the operator should see the screen. The window offers the same at sign-in.

Codes are asked for once the setting access.second_factor is true.`,
		Example: "  livescan operator enroll jdoe",
		RunE: e.asAdmin(func(ctx context.Context, admin station.Admin, args []string) error {
			enrollment, err := admin.NewEnrollment(args[0])
			if err != nil {
				return err
			}
			if err := e.printEnrollment(enrollment); err != nil {
				return err
			}
			code, err := e.readSecret(ctx, "Code from the app", false)
			if err != nil {
				return err
			}
			if err := admin.Enroll(args[0], enrollment, code); err != nil {
				e.say("Nothing was stored. Delete the entry in the app, and the recovery codes, and enroll again.")
				return err
			}
			e.printf("Enrolled.")
			if stored, err := admin.Settings(); err == nil && !stored.Access.SecondFactor {
				e.say("No code is asked for until you run 'livescan settings set access.second_factor=true'.")
			}
			return nil
		}),
	}
}

func (e *env) printEnrollment(enrollment *operators.Enrollment) error {
	code, err := enrollment.QRCode()
	if err != nil {
		return err
	}
	e.printf("%s", inHalfBlocks(code))
	e.printf("Scan this with the authenticator app, or type the key: %s\n", enrollment.Key)
	e.printf("Recovery codes, each good for one sign-in. They are not shown again:")
	for pair := range slices.Chunk(enrollment.RecoveryCodes, 2) {
		e.printf("  %s", strings.Join(pair, "    "))
	}
	return e.printJSON(enrollment)
}

// inHalfBlocks draws two rows of pixels on each line, black on white whatever the terminal's own colors.
func inHalfBlocks(picture *image.Gray) string {
	const blackOnWhite, plain = "\x1b[30;107m", "\x1b[0m"
	dark := func(x, y int) int {
		if y < picture.Rect.Dy() && picture.GrayAt(x, y).Y == 0 {
			return 1
		}
		return 0
	}
	var text strings.Builder
	for y := 0; y < picture.Rect.Dy(); y += 2 {
		text.WriteString(blackOnWhite)
		for x := range picture.Rect.Dx() {
			text.WriteRune([]rune(" ▄▀█")[2*dark(x, y)+dark(x, y+1)])
		}
		text.WriteString(plain + "\n")
	}
	return text.String()
}

func operatorResetFactor(e *env) *cobra.Command {
	return &cobra.Command{
		Use: "reset-factor ID", Short: "Forget an operator's authenticator app and recovery codes", Args: oneOperator,
		Long: `Forgets the second factor of an operator whose phone is lost or replaced, and unlocks the
account. The operator enrolls again at the next sign-in. It is logged.`,
		Example: "  livescan operator reset-factor jdoe",
		RunE: e.asAdmin(func(_ context.Context, admin station.Admin, args []string) error {
			return e.showOperator(admin, args[0], admin.ResetSecondFactor(args[0]))
		}),
	}
}
