package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"livescan/internal/atomicfile"
	"livescan/internal/parallel"
)

// conversion is one file of a batch, and what became of it.
type conversion struct {
	File   string `json:"file"`
	Output string `json:"output,omitempty"`
	Bytes  int    `json:"bytes,omitempty"`
	Error  string `json:"error,omitempty"`
	err    error
}

// convertFiles writes what convert makes of each file to dir/<name><extension>,
// on all cores. One bad file does not stop a long batch; each is reported at the end.
func (e *env) convertFiles(ctx context.Context, paths []string, dir, extension string, convert func(path string) ([]byte, error)) error {
	batch, err := planConversions(paths, dir, extension)
	if err != nil {
		return err
	}
	err = parallel.For(len(batch), func(i int) error {
		if ctx.Err() != nil {
			return errors.New("Stopped before all the files were converted. Those written so far are complete.")
		}
		batch[i].run(convert)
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
			return nil, fmt.Errorf("%s and %s would both be written to %s. Rename one, or convert them into different folders.", other, path, output)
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

func (c *conversion) run(convert func(path string) ([]byte, error)) {
	data, err := convert(c.File)
	if err == nil {
		err = writeConverted(c.Output, data)
	}
	if err != nil {
		*c = conversion{File: c.File, Error: err.Error(), err: err}
		return
	}
	c.Bytes = len(data)
}

// writeConverted makes the folder only now, so that a command that converts nothing leaves nothing.
func writeConverted(path string, data []byte) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		return fmt.Errorf("Cannot make the folder %s: %w. Choose another with -o.", filepath.Dir(path), errors.Unwrap(err))
	}
	return atomicfile.Write(path, data, atomicfile.Shared)
}

// reportConversions names each failure. The result is a refusal only if every failure is one.
func (e *env) reportConversions(batch []conversion) error {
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
