// Package version states which release this is.
package version

// Number is the release. FyneApp.toml repeats it for packaging tools.
const Number = "1.0.0"
