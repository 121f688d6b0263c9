// Package shortcut runs "wsq encode" and "wsq decode", once imported, and ends the program before most of it is
// initialized. Scripts call those once for each print, and initializing the window's toolkit, mail and the rest
// takes longer than compressing one.
//
// Go initializes a package as soon as its imports are done, taking those that are ready in the order of their
// paths. So this one must import nothing that waits for net or text/template, which the toolkit waits for.
package shortcut

import (
	"context"
	"os"
	"os/signal"
	"runtime"
	"slices"
	"strings"
	"syscall"

	"livescan/internal/cli/console"
	"livescan/internal/cli/wsqcmd"
)

func init() {
	request, ok := wsqcmd.Parse(os.Args[1:])
	if !ok || runtime.GOOS == "windows" && slices.ContainsFunc(os.Args, hasWildcard) {
		return
	}
	ctx := context.Background()
	if len(request.Files) == 1 && !request.Sync {
		// Listening for signals takes two threads. Until its one file is written, this has nothing to wind up.
		request.BeforeWrite = func() { signal.Ignore(os.Interrupt, syscall.SIGTERM) }
	} else {
		ctx, _ = console.Interruptible(os.Stderr)
	}
	os.Exit(console.Conclude(os.Stderr, request.Run(ctx, os.Stdout, os.Stderr)))
}

func hasWildcard(word string) bool { return strings.ContainsAny(word, "*?") }
