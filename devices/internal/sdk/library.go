package sdk

import (
	"bytes"
	"cmp"
	"fmt"
	"os"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/ebitengine/purego"

	"livescan/devices"
	"livescan/devices/internal/dynlib"
	"livescan/devices/internal/trace"
	"livescan/internal/sys/message"
	"livescan/nistbuild/finding"
)

// Library is a maker's library, loaded.
type Library struct {
	family  *Family
	loaded  *dynlib.Library
	log     *trace.Log
	missing string
}

// files returns the names or the path under which the library is looked for.
func (f *Family) files() []string {
	if path := os.Getenv(f.Variable); path != "" {
		return []string{path}
	}
	return f.Files[runtime.GOOS]
}

// load loads the first of files that it can.
func (f *Family) load(files []string, log *trace.Log) (API, error) {
	var failure error
	for _, file := range files {
		loaded, err := dynlib.Open(file)
		if err != nil {
			failure = cmp.Or(failure, message.Errorf("This scanner needs its maker's library %s, which could not be "+
				"loaded (%w). Install %s from %s.", file, err, f.Product, f.Maker))
			continue
		}
		library := &Library{family: f, loaded: loaded, log: log}
		api := f.Bind(library)
		if library.missing != "" {
			return nil, message.Errorf("The maker's library is too old or damaged: it has no function %s. "+
				"Install the current %s from %s.", library.missing, f.Product, f.Maker)
		}
		return api, nil
	}
	return nil, failure
}

// Bind points the variable at target to a function that the library must have. Its arguments are
// integers, strings and pointers, and it returns an int32.
func Bind[F any](l *Library, name string, target *F) {
	if !BindOptional(l, name, target) {
		l.missing = cmp.Or(l.missing, l.family.Prefix+name)
	}
}

// BindOptional is Bind for a function that some releases lack. It reports whether this one has it.
func BindOptional[F any](l *Library, name string, target *F) bool {
	name = l.family.Prefix + name
	signature := reflect.TypeFor[F]()
	// A 32-bit Windows library may add the size of the arguments to the name.
	decorated := fmt.Sprintf("%s@%d", name, 4*signature.NumIn())
	address := cmp.Or(l.loaded.Address(name), l.loaded.Address("_"+decorated), l.loaded.Address(decorated))
	if address == 0 {
		return false
	}
	reflect.ValueOf(target).Elem().Set(reflect.MakeFunc(signature, func(args []reflect.Value) []reflect.Value {
		return []reflect.Value{reflect.ValueOf(l.call(name, address, args))}
	}))
	return true
}

// call calls a function and traces it.
func (l *Library) call(name string, address uintptr, args []reflect.Value) int32 {
	var pinned runtime.Pinner
	defer pinned.Unpin()
	var shown []string
	words := make([]uintptr, len(args))
	for i, arg := range args {
		if kind := arg.Kind(); kind != reflect.Pointer && kind != reflect.Uintptr {
			shown = append(shown, fmt.Sprint(arg))
		}
		if arg.Kind() == reflect.String {
			arg = reflect.ValueOf(&append([]byte(arg.String()), 0)[0])
		}
		switch {
		case arg.CanInt():
			words[i] = uintptr(arg.Int())
		case arg.CanUint():
			words[i] = uintptr(arg.Uint())
		case !arg.IsNil():
			pinned.Pin(arg.UnsafePointer())
			words[i] = arg.Pointer()
		}
	}
	began := time.Now()
	code, _, _ := purego.SyscallN(address, words...)
	l.log.Add(devices.Call{
		At: began, Name: name + "(" + strings.Join(shown, ", ") + ")", Code: int(int32(code)), Took: time.Since(began),
	})
	return int32(code)
}

// Failure returns the error for a return code, or nil for success or a warning.
func (l *Library) Failure(code int32) error { return l.family.failure(code) }

func (f *Family) failure(code int32) error {
	if code >= 0 {
		return nil
	}
	if err, known := meaning(f.Errors, code); known {
		return err
	}
	return message.Errorf("The scanner's library reports error %d. Unplug the scanner and plug it in again.", code)
}

// warning returns the finding for a return code, if it concerns the print.
func (f *Family) warning(code int32) (finding.Finding, bool) {
	if found, known := meaning(f.Warnings, code); known || code <= 0 || slices.Contains(f.Notices, code) {
		return found, known
	}
	return finding.Warnf("scanner-warning",
		"The scanner gave warning %d with this print. Look at the print before you keep it.", code), true
}

func meaning[M comparable](table map[M][]int32, code int32) (M, bool) {
	for meant, codes := range table {
		if slices.Contains(codes, code) {
			return meant, true
		}
	}
	var none M
	return none, false
}

// Span returns the codes from low to high.
func Span(low, high int32) []int32 {
	var codes []int32
	for code := low; code <= high; code++ {
		codes = append(codes, code)
	}
	return codes
}

// Record receives a struct or a text. It is far longer than any that is known, in case a later release writes more.
type Record [4096]byte

// Text returns the NUL-terminated text in the field at an offset.
func (r *Record) Text(offset, size int) string {
	value, _, _ := bytes.Cut(r[offset:offset+size], []byte{0})
	return string(bytes.TrimSpace(bytes.ToValidUTF8(value, nil)))
}
