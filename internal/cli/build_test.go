package cli

import (
	"context"
	"errors"
	"io"
	"os"
	"testing"

	"livescan/internal/cli/console"
	"livescan/outbox"
)

func TestAnInterruptedBuildWritesAndQueuesNothing(t *testing.T) {
	t.Chdir(t.TempDir())
	form := `{"TOT": "IRQ", "ORI": "FR/TESTLAB", "DAI": "DE/TESTLAB", "CRN": "FR/TEST0001"}`
	if err := os.WriteFile("form.json", []byte(form), 0o600); err != nil {
		t.Fatal(err)
	}
	e := &env{home: "home", stdout: io.Discard, stderr: io.Discard}
	ctx, interrupt := context.WithCancel(t.Context())
	interrupt()
	if err := e.build(ctx, buildOptions{profile: "int-i", form: "form.json", output: "out.eft",
		queue: true}); !errors.Is(err, console.ErrInterrupted) {
		t.Errorf("error = %v", err)
	}
	if _, err := os.Stat("out.eft"); err == nil {
		t.Error("the file was written")
	}
	st, err := e.station()
	if err != nil {
		t.Fatal(err)
	}
	if counts, err := st.Store.Counts(); err != nil || counts.ByState[outbox.Queued] != 0 {
		t.Errorf("the outbox holds %v (%v)", counts, err)
	}
}
