package version

import (
	"runtime/debug"
	"testing"

	"github.com/BurntSushi/toml"
)

func TestTheCommitIsNamedWhenKnown(t *testing.T) {
	revision := debug.BuildSetting{Key: "vcs.revision", Value: "0123456789abcdef0123"}
	for want, settings := range map[string][]debug.BuildSetting{
		Number:                            {{Key: "GOOS", Value: "linux"}},
		Number + " (commit 0123456789ab)": {revision, {Key: "vcs.modified", Value: "false"}},
		Number + " (commit 0123456789ab, with changes)": {revision, {Key: "vcs.modified", Value: "true"}},
	} {
		if got := describe(settings); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestThePackagesGetTheSameNumber(t *testing.T) {
	var app struct{ Details struct{ Version string } }
	if _, err := toml.DecodeFile("../../../FyneApp.toml", &app); err != nil || app.Details.Version != Number {
		t.Errorf("FyneApp.toml says %q (%v), want %q", app.Details.Version, err, Number)
	}
}
