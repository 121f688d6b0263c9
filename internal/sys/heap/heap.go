// Package heap prepares the Go heap for work on images, once imported. Without
// it, page faults and needless collections take a third of a short command's time.
//
// It imports nothing that waits for package os, so it is initialised before
// the libraries are, and what they allocate gains too.
package heap

// headroom is how much garbage may gather however little is live. The
// runtime's own 4 MB would start a collection for every print.
const headroom = 32 << 20

// ballast counts as live memory. It is never touched, so it takes none.
var ballast []byte //nolint:unused // holding it is its use

func makeHeadroom() { ballast = make([]byte, headroom) }
