// Package display loads X11 and OpenGL when the window opens, instead of when the program starts.
// A command then neither waits for those libraries nor needs them to be installed.
//
// The package defines a stub for each of their functions that the toolkit calls. The linker
// binds the calls to the stubs, finds the libraries unused, and, told to by package main, leaves them out.
package display

// Load must succeed before anything of the window is made.
func Load() error { return load() }
