package wsqcmd

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"livescan/internal/cli/console"
	"livescan/internal/sys/atomicfile"
	"livescan/internal/sys/parallel"
)

// conversion is one file of a batch, and what became of it.
type conversion struct {
	File    string `json:"file"`
	Output  string `json:"output,omitempty"`
	Bytes   int    `json:"bytes,omitempty"`
	Error   string `json:"error,omitempty"`
	Warning string `json:"warning,omitempty"`
	err     error
}

// scratch is the memory that one conversion leaves to the next.
type scratch struct {
	input, pixels, output []byte
	warning               string // about the file just converted
}

// A converter reads a file and leaves the converted one in s.output. Its errors name the file.
type converter func(path string, s *scratch) error

// refusal is the failure of an image that was read but is beyond the codec's limits.
type refusal struct{ error }

func (r refusal) Unwrap() error { return r.error }
func (refusal) Refused()        {}

// convertFiles writes what convert makes of each file to <folder>/<name><extension>,
// on all cores. One bad file does not stop a long batch; each is reported at the end.
func (r *Request) convertFiles(ctx context.Context, extension string, convert converter) ([]conversion, error) {
	batch, err := planConversions(r.Files, r.Folder, extension)
	if err != nil {
		return nil, err
	}
	if len(batch) == 1 {
		batch[0].run(convert, new(scratch), r) // here, which saves starting a thread
		return batch, nil
	}
	order := largestFirst(r.Files)
	scratches := sync.Pool{New: func() any { return new(scratch) }}
	err = parallel.For(len(batch), func(i int) error {
		if ctx.Err() != nil {
			return errors.New("Stopped before all the files were converted. Those written so far are complete.")
		}
		s := scratches.Get().(*scratch)
		defer scratches.Put(s)
		batch[order[i]].run(convert, s, r)
		return nil
	})
	return batch, err
}

// planConversions names the outputs, and refuses a batch in which one would replace another, or its own input.
func planConversions(paths []string, dir, extension string) ([]conversion, error) {
	if len(paths) == 0 {
		return nil, errors.New("No file is named. Name the files to convert.")
	}
	if dir == "" {
		return nil, errors.New("No output folder is named. Add -o DIR.")
	}
	batch := make([]conversion, len(paths))
	sources := make(map[string]string, len(paths))
	for i, path := range paths {
		name := strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)) + extension
		output := filepath.Join(dir, name)
		folded := strings.ToLower(name) // Windows and memory sticks ignore case
		if other, taken := sources[folded]; taken {
			return nil,
				fmt.Errorf("%s and %s would both be written to %s. Rename one, or convert them into different folders.",
					other, path, output)
		}
		if console.ReplacesInput(output, path) {
			return nil, fmt.Errorf("%s would be replaced by its own output. Choose another folder with -o.", path)
		}
		sources[folded], batch[i] = path, conversion{File: path, Output: output}
	}
	return batch, nil
}

// largestFirst returns the order of work in which buffers grow least and the cores finish together.
func largestFirst(paths []string) []int {
	order, sizes := make([]int, len(paths)), make([]int64, len(paths))
	for i, path := range paths {
		order[i] = i
		if info, err := os.Stat(path); err == nil {
			sizes[i] = info.Size()
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(sizes[b], sizes[a]) })
	return order
}

func (c *conversion) run(convert converter, s *scratch, r *Request) {
	s.warning = ""
	err := convert(c.File, s)
	if err == nil {
		err = r.write(c.Output, s.output)
	}
	if err != nil {
		*c = conversion{File: c.File, Error: err.Error(), err: err}
		return
	}
	c.Bytes, c.Warning = len(s.output), s.warning
}

// write makes the folder only now, so that a command that converts nothing leaves nothing.
func (r *Request) write(path string, data []byte) error {
	if r.BeforeWrite != nil {
		r.BeforeWrite()
	}
	if err := os.MkdirAll(r.Folder, 0o755); err != nil {
		return fmt.Errorf("Cannot make the folder %s: %w. Choose another with -o.", r.Folder, errors.Unwrap(err))
	}
	if r.Sync {
		return atomicfile.Write(path, data, atomicfile.Shared)
	}
	return atomicfile.WriteUnsynced(path, data, atomicfile.Shared)
}

// reportConversions names each failure. The result is a refusal only if every failure is one.
func reportConversions(stderr io.Writer, batch []conversion) error {
	for _, c := range batch {
		if c.Warning != "" {
			console.Say(stderr, "livescan: warning: %s: %s", c.File, c.Warning)
		}
	}
	if len(batch) == 1 {
		return batch[0].err
	}
	failed, refused := 0, 0
	for _, c := range batch {
		if c.err == nil {
			continue
		}
		console.Say(stderr, "%v", c.err)
		failed++
		if _, ok := errors.AsType[refusal](c.err); ok {
			refused++
		}
	}
	if failed == 0 {
		return nil
	}
	summary := fmt.Errorf("%d of the %d files could not be converted, for the reasons above.", failed, len(batch))
	if refused == failed {
		return refusal{summary}
	}
	return summary
}
