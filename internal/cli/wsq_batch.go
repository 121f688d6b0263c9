package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/spf13/cobra"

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

// outputFolder is where a batch goes, and how.
type outputFolder struct {
	dir    string
	synced bool
}

func (o *outputFolder) declare(command *cobra.Command) {
	command.Flags().StringVarP(&o.dir, "output", "o", "", "the folder to write to; it is made if need be")
	command.Flags().BoolVar(&o.synced, "sync", false,
		"wait until each file is on the disk: slower, and needed before deleting the originals")
}

// convertFiles writes what convert makes of each file to <folder>/<name><extension>,
// on all cores. One bad file does not stop a long batch; each is reported at the end.
func (e *env) convertFiles(ctx context.Context, paths []string, out outputFolder, extension string,
	convert converter) error {
	batch, err := planConversions(paths, out.dir, extension)
	if err != nil {
		return err
	}
	order := largestFirst(paths)
	scratches := sync.Pool{New: func() any { return new(scratch) }}
	err = parallel.For(len(batch), func(i int) error {
		if ctx.Err() != nil {
			return errors.New("Stopped before all the files were converted. Those written so far are complete.")
		}
		s := scratches.Get().(*scratch)
		defer scratches.Put(s)
		batch[order[i]].run(convert, s, out)
		return nil
	})
	if err != nil {
		return err
	}
	if err := e.printJSON(batch); err != nil {
		return err
	}
	return e.reportConversions(batch)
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
		if replacesInput(output, path) {
			return nil, fmt.Errorf("%s would be replaced by its own output. Choose another folder with -o.", path)
		}
		sources[folded], batch[i] = path, conversion{File: path, Output: output}
	}
	return batch, nil
}

func replacesInput(output, input string) bool {
	outputInfo, err := os.Stat(output)
	if err != nil {
		return false
	}
	inputInfo, err := os.Stat(input)
	return err == nil && os.SameFile(outputInfo, inputInfo)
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

func (c *conversion) run(convert converter, s *scratch, out outputFolder) {
	s.warning = ""
	err := convert(c.File, s)
	if err == nil {
		err = out.write(c.Output, s.output)
	}
	if err != nil {
		*c = conversion{File: c.File, Error: err.Error(), err: err}
		return
	}
	c.Bytes, c.Warning = len(s.output), s.warning
}

// write makes the folder only now, so that a command that converts nothing leaves nothing.
func (o outputFolder) write(path string, data []byte) error {
	if err := os.MkdirAll(o.dir, 0o755); err != nil {
		return fmt.Errorf("Cannot make the folder %s: %w. Choose another with -o.", o.dir, errors.Unwrap(err))
	}
	if o.synced {
		return atomicfile.Write(path, data, atomicfile.Shared)
	}
	return atomicfile.WriteUnsynced(path, data, atomicfile.Shared)
}

// reportConversions names each failure. The result is a refusal only if every failure is one.
func (e *env) reportConversions(batch []conversion) error {
	for _, c := range batch {
		if c.Warning != "" {
			e.say("livescan: warning: %s: %s", c.File, c.Warning)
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
		e.say("%v", c.err)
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
