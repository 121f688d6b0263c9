// Package pdfscan finds the images on the pages of a PDF that a scanner wrote.
// It renders nothing: it hands over each image as stored, with its place on the page.
package pdfscan

import (
	"bytes"
	"errors"
	"io"
	"strconv"

	"livescan/internal/sys/lazy"
)

// ErrEncrypted reports a file that is locked with a password.
var ErrEncrypted = errors.New("it is encrypted")

var errTooComplex = errors.New("it is too complex for a scan")

type file struct {
	objects map[int]object
	root    object
	budget  *int
}

// landmark matches the start of an object or of a trailer.
var landmark = lazy.Regexp(`(\d{1,9})\s+\d{1,5}\s+obj|trailer`)

// Pages returns the pages of a PDF file in order: at least one, or an error.
func Pages(data []byte) ([]Page, error) {
	f := &file{objects: map[int]object{}, budget: newBudget()}
	if err := f.readObjects(data); err != nil {
		return nil, err
	}
	pages := f.pagesUnder(f.get(f.root, "Pages"), Page{file: f}, 0)
	switch {
	case *f.budget <= 0:
		return nil, errTooComplex
	case len(pages) == 0:
		return nil, io.ErrUnexpectedEOF
	}
	return pages, nil
}

// readObjects walks the file from start to end instead of trusting its index,
// which scanners often get wrong. A later object replaces an earlier one, as an update does.
func (f *file) readObjects(data []byte) error {
	p := parser{data, f.budget}
	for !p.done() {
		found := landmark().FindSubmatchIndex(p.rest)
		if found == nil {
			break
		}
		id := -1
		if found[2] >= 0 {
			id, _ = strconv.Atoi(string(p.rest[found[2]:found[3]]))
		}
		p.rest = p.rest[found[1]:]
		value := p.next(0)
		if p.skip("stream") {
			value.stream = bytes.TrimPrefix(bytes.TrimPrefix(p.rest, []byte("\r")), []byte("\n"))
			p.rest = value.stream[len(f.streamData(value)):]
		}
		f.objects[id] = value
		if value.entries["Encrypt"].kind != null {
			return ErrEncrypted
		}
		if root := value.entries["Root"]; root.kind == reference {
			f.root = root
		}
		if value.entries["Type"].word == "ObjStm" {
			if err := f.unpack(value); err != nil {
				return err
			}
		}
	}
	return nil
}

// unpack reads the objects that a compressed object stream holds.
func (f *file) unpack(container object) error {
	data, err := f.plainData(container)
	if err != nil {
		return err
	}
	first := f.whole(container, "First")
	if first < 0 || first > len(data) {
		return io.ErrUnexpectedEOF
	}
	for index := (parser{data[:first], f.budget}); !index.done(); {
		id, offset := int(index.next(0).number), int(index.next(0).number)
		if offset >= 0 && offset < len(data)-first {
			f.objects[id] = (&parser{data[first+offset:], f.budget}).next(0)
		}
	}
	return nil
}

func (f *file) resolve(value object) object {
	if value.kind == reference {
		return f.objects[int(value.number)]
	}
	return value
}

func (f *file) get(from object, key string) object { return f.resolve(f.resolve(from).entries[key]) }

func (f *file) whole(from object, key string) int { return int(f.get(from, key).number) }

// list returns the items of an array, or a lone value as one item.
func (f *file) list(from object, key string) []object { return f.items(f.get(from, key)) }

func (f *file) items(value object) []object {
	if value.kind != array && value.kind != null {
		return []object{value}
	}
	items := make([]object, len(value.items))
	for i, item := range value.items {
		items[i] = f.resolve(item)
	}
	return items
}

// pagesUnder walks the page tree; inherited holds what the nodes above have set.
func (f *file) pagesUnder(node object, inherited Page, depth int) []Page {
	if *f.budget--; *f.budget <= 0 || depth > maxNesting || node.kind != dictionary {
		return nil
	}
	if resources := f.get(node, "Resources"); resources.kind != null {
		inherited.resources = resources
	}
	if f.get(node, "Kids").kind == null {
		inherited.node = node
		return []Page{inherited}
	}
	var pages []Page
	for _, kid := range f.list(node, "Kids") {
		pages = append(pages, f.pagesUnder(kid, inherited, depth+1)...)
	}
	return pages
}
