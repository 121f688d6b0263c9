//go:build !(linux && amd64 && cgo) || ci || wayland || gles

package display

// Here the libraries are linked in the usual way, if there are any.
func load() error { return nil }
