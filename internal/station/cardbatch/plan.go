package cardbatch

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"golang.org/x/text/unicode/norm"

	"livescan/internal/format/imagefile"
	"livescan/internal/sys/parallel"
	"livescan/nistbuild/finding"
)

// Codes of the findings about how rows and scans pair up.
const (
	codeNoScan     = "no-scan"
	codeNoRow      = "no-row"
	codeRepeated   = "repeated"
	codeUnreadable = "unreadable"
)

// scanFile is one file of the folder. It is in memory only while its cards are being done.
type scanFile struct {
	name, path string
	// digest identifies the content, whatever the file is called.
	digest string
	pages  []int // those that rows name
	fault  error

	mutex   sync.Mutex
	doc     *imagefile.Document
	waiting atomic.Int32
}

func (f *scanFile) open() (doc *imagefile.Document, err error) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	if f.doc == nil {
		f.doc, err = imagefile.Open(f.path)
	}
	return f.doc, err
}

func (f *scanFile) release() {
	if f.waiting.Add(-1) == 0 {
		f.doc = nil
	}
}

// job is one card: a row and its scan. A scan or page that no row names has line 0.
type job struct {
	row
	scan   *scanFile
	output string
}

func (j *job) fail(code, format string, args ...any) {
	j.findings = append(j.findings, finding.Errorf(code, format, args...))
}

func fold(name string) string { return strings.ToLower(norm.NFC.String(name)) }

func stem(name string) string { return strings.TrimSuffix(name, filepath.Ext(name)) }

// folder finds scans as people name them: in any letter case, with or without the extension.
type folder struct {
	files  []*scanFile
	byName map[string][]*scanFile
}

func listFolder(dir string) (folder, error) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return folder{}, fmt.Errorf("The folder of scans cannot be read (%w). Check its name.", err)
	}
	f := folder{byName: map[string][]*scanFile{}}
	for _, entry := range entries {
		name := entry.Name()
		if entry.IsDir() || strings.HasPrefix(name, ".") || !imagefile.HasDocumentExtension(name) {
			continue
		}
		file := &scanFile{name: name, path: filepath.Join(dir, name)}
		f.files = append(f.files, file)
		for _, key := range []string{fold(name), fold(stem(name))} {
			f.byName[key] = append(f.byName[key], file)
		}
	}
	return f, nil
}

func (f folder) pair(r row) job {
	j := job{row: r}
	switch matches := f.byName[fold(r.file)]; {
	case r.file == "":
		j.fail(codeNoScan, "This row names no scan. Type the scan's name in the file column.")
	case len(matches) == 0:
		j.fail(codeNoScan, "The folder holds no scan of this name. Correct the name, or scan the card.")
	case len(matches) > 1:
		j.fail(codeNoScan, "This could be %s or %s. Give the whole name, or rename one of them.",
			matches[0].name, matches[1].name)
	default:
		j.scan, j.file = matches[0], matches[0].name
		j.scan.pages = append(j.scan.pages, r.page)
		j.output = stem(j.file)
		if len(f.byName[fold(j.output)]) > 1 {
			j.output = j.file
		}
		if r.page > 0 {
			j.output += fmt.Sprintf(".page-%d", r.page)
		}
		j.output += ".eft"
	}
	return j
}

// plan pairs rows with scans, and adds a job for each scan or page that is left over. A file's jobs stay together.
func plan(ctx context.Context, dir string, rows []row) ([]job, error) {
	scans, err := listFolder(dir)
	if err != nil {
		return nil, err
	}
	var jobs []job
	for _, r := range rows {
		jobs = append(jobs, scans.pair(r))
	}
	leftOver := make([][]job, len(scans.files))
	err = parallel.For(len(scans.files), func(i int) error {
		if ctx.Err() == nil {
			leftOver[i] = scans.files[i].survey()
		}
		return ctx.Err()
	})
	refuseRepeats(jobs)
	jobs = append(jobs, slices.Concat(leftOver...)...)
	slices.SortStableFunc(jobs, func(a, b job) int {
		return cmp.Or(cmp.Compare(a.file, b.file), cmp.Compare(a.page, b.page))
	})
	for _, j := range jobs {
		if j.scan != nil {
			j.scan.waiting.Add(1)
		}
	}
	return jobs, err
}

// survey takes the file's digest, and returns jobs for what no row names.
func (f *scanFile) survey() (unnamed []job) {
	if len(f.pages) == 0 {
		return []job{{row: row{file: f.name}, scan: f}}
	}
	if f.digest, f.fault = digestOf(f.path); f.fault != nil || slices.Contains(f.pages, 0) {
		return nil
	}
	doc, err := imagefile.Open(f.path)
	if f.fault = err; err != nil {
		return nil
	}
	for page := 1; page <= doc.Pages(); page++ {
		if !slices.Contains(f.pages, page) {
			unnamed = append(unnamed, job{row: row{file: f.name, page: page}, scan: f})
		}
	}
	return unnamed
}

func digestOf(path string) (string, error) {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() || info.Size() > imagefile.MaxFileBytes {
		return "", fmt.Errorf("%s is not an ordinary file of at most %d MB. Scan the card again.",
			path, imagefile.MaxFileBytes>>20)
	}
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	sum := sha256.New()
	_, err = io.Copy(sum, file)
	return hex.EncodeToString(sum.Sum(nil)), err
}

// refuseRepeats stops every row that shares its card with another, since either text may be the wrong person's.
func refuseRepeats(jobs []job) {
	byContent := map[string][]*job{}
	for i := range jobs {
		j := &jobs[i]
		if j.scan == nil || j.scan.fault != nil {
			continue
		}
		earlier := byContent[j.scan.digest]
		if at := slices.IndexFunc(earlier, func(e *job) bool {
			return e.page == j.page || e.page == 0 || j.page == 0
		}); at >= 0 {
			const format = "Line %d of the sheet gives the same card (%s). Keep the right row, or give each its page."
			if j.fail(codeRepeated, format, earlier[at].line, earlier[at].file); !earlier[at].findings.HasErrors() {
				earlier[at].fail(codeRepeated, format, j.line, j.file)
			}
		}
		byContent[j.scan.digest] = append(earlier, j)
	}
}
