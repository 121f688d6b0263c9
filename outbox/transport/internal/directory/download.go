package directory

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"

	"livescan/outbox/internal/parcel"
	"livescan/outbox/transport"
)

// unfinished are the extensions of files that their writer will rename.
var unfinished = []string{".part", ".partial", ".filepart", ".tmp", ".temp"}

// List implements transport.Source. An empty file holds nothing, or nothing yet, and is left alone.
func (d *Directory) List() ([]string, error) {
	infos, err := d.files.List()
	if err != nil {
		return nil, err
	}
	present := map[string]string{}
	for _, info := range infos {
		present[strings.ToLower(info.Name)] = info.Name
	}
	d.listed, d.signals, d.fetched = map[string]Info{}, map[string]string{}, map[string][32]byte{}
	var names []string
	for _, info := range infos {
		name, extension := info.Name, strings.ToLower(path.Ext(info.Name))
		if info.Size == 0 || strings.HasPrefix(name, ".") || strings.ContainsAny(name, "/\\\r\n") ||
			slices.Contains(unfinished, extension) {
			continue
		}
		if d.signal != "" {
			d.signals[name] = present[strings.ToLower(d.signalOf(name))]
			if d.signals[name] == "" || d.signals[name] == name {
				delete(d.signals, name)
				continue
			}
		}
		d.listed[name] = info
		names = append(names, name)
	}
	slices.Sort(names)
	return names, nil
}

// Stamp implements parcel.Source.
func (d *Directory) Stamp(name string) string {
	info := d.listed[name]
	if info.Modified.IsZero() {
		return ""
	}
	return fmt.Sprintf("%s/%d/%d", name, info.Size, info.Modified.UnixNano())
}

// Inspect implements parcel.Source.
func (d *Directory) Inspect(name string) (parcel.Parcel, error) {
	info := d.listed[name]
	if info.Size > transport.MaxFileSize {
		return parcel.Parcel{}, transport.TooLarge()
	}
	data, err := d.files.Read(name)
	if err != nil {
		return parcel.Parcel{}, d.unlessGone(name, err)
	}
	if int64(len(data)) != info.Size {
		return parcel.Parcel{Growing: true}, nil
	}
	d.fetched[name] = sha256.Sum256(data)
	return parcel.Parcel{Files: []transport.File{{Name: name, Data: data}}, Written: info.Modified}, nil
}

// unlessGone drops the error about a file that another station, or the agency, has taken meanwhile.
func (d *Directory) unlessGone(name string, err error) error {
	if !refused(err) {
		return err
	}
	infos, unknown := d.files.List()
	if unknown == nil && !slices.ContainsFunc(infos, func(info Info) bool { return info.Name == name }) {
		return nil
	}
	return err
}

// Fetch implements transport.Source.
func (d *Directory) Fetch(name string) ([]transport.File, error) {
	p, err := d.Inspect(name)
	if err == nil && len(p.Files) == 0 {
		err = errors.New("It was still being written, or did not arrive whole. It will be fetched again.")
	}
	return p.Files, err
}

// Remove implements transport.Source. A signal file goes with the last file that it marks.
func (d *Directory) Remove(name string) error {
	changed, err := d.changed(name)
	if changed {
		return nil // a later response has taken the name, and awaits the next round
	}
	if err == nil {
		err = d.files.Remove(name)
	}
	if err = d.unlessGone(name, err); err != nil {
		return err
	}
	signal, signaled := d.signals[name]
	delete(d.signals, name)
	for _, other := range d.signals {
		signaled = signaled && other != signal
	}
	if signaled {
		return d.unlessGone(signal, d.files.Remove(signal))
	}
	return nil
}

// changed reads a fetched file again, since neither its size nor its time need show that it was rewritten.
func (d *Directory) changed(name string) (bool, error) {
	sum, fetched := d.fetched[name]
	if !fetched {
		size, err := d.files.Size(name)
		return err == nil && size != d.listed[name].Size, nil
	}
	data, err := d.files.Read(name)
	return err == nil && sha256.Sum256(data) != sum, err
}
