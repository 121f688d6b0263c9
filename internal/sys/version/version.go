// Package version states which release this is.
package version

import (
	"fmt"
	"runtime/debug"
)

// Number is the release. FyneApp.toml repeats it for packaging tools.
const Number = "1.0.0"

// Full is Number, with the commit if the program was built in a git clone.
func Full() string {
	info, known := debug.ReadBuildInfo()
	if !known {
		return Number
	}
	return describe(info.Settings)
}

func describe(settings []debug.BuildSetting) string {
	var commit, changes string
	for _, setting := range settings {
		switch {
		case setting.Key == "vcs.revision":
			commit = setting.Value
		case setting.Key == "vcs.modified" && setting.Value == "true":
			changes = ", with changes"
		}
	}
	if commit == "" {
		return Number
	}
	return fmt.Sprintf("%s (commit %.12s%s)", Number, commit, changes)
}
