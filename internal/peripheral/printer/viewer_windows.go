package printer

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"time"

	"golang.org/x/sys/windows"
	"golang.org/x/sys/windows/registry"

	"livescan/internal/sys/message"
)

const userSettings = `Software\Microsoft\Windows NT\CurrentVersion\`

// list gives the names under which offsets are saved; the viewer does the choosing.
func list(context.Context) ([]Printer, error) {
	devices, err := registry.OpenKey(registry.CURRENT_USER, userSettings+"Devices", registry.QUERY_VALUE)
	if errors.Is(err, registry.ErrNotExist) {
		return nil, nil
	}
	var names []string
	if err == nil {
		defer devices.Close()
		names, err = devices.ReadValueNames(0)
	}
	if err != nil {
		return nil, message.Errorf("The printers cannot be listed (%w). Save a PDF and print that.", err)
	}
	usual := defaultName()
	printers := make([]Printer, len(names))
	for i, name := range names {
		printers[i] = Printer{Name: name, Default: name == usual}
	}
	return printers, nil
}

func defaultName() string {
	key, err := registry.OpenKey(registry.CURRENT_USER, userSettings+"Windows", registry.QUERY_VALUE)
	if err != nil {
		return ""
	}
	defer key.Close()
	device, _, _ := key.GetStringValue("Device")
	name, _, _ := strings.Cut(device, ",")
	return name
}

func send(_ context.Context, job Job) (Receipt, error) {
	path, err := spool(job)
	if err != nil {
		return Receipt{}, message.Errorf("The file for the viewer cannot be written (%w). Free some disk space.", err)
	}
	if err := windows.ShellExecute(0, windows.StringToUTF16Ptr("open"), windows.StringToUTF16Ptr(path),
		nil, nil, windows.SW_SHOWNORMAL); err != nil {
		os.Remove(path)
		return Receipt{}, message.Errorf("No PDF viewer opened (%w). Install one, or save a PDF.", err)
	}
	return Receipt{Printer: job.Printer, InViewer: true}, nil
}

// spool writes the job's file, and removes those that a viewer has long since read.
func spool(job Job) (string, error) {
	const keep = 10 * time.Minute
	if err := os.MkdirAll(job.Folder, 0o700); err != nil {
		return "", err
	}
	entries, _ := os.ReadDir(job.Folder)
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil && time.Since(info.ModTime()) > keep {
			os.Remove(filepath.Join(job.Folder, entry.Name())) // one still open goes next time
		}
	}
	file, err := os.CreateTemp(job.Folder, "print-*.pdf")
	if err != nil {
		return "", err
	}
	_, err = file.Write(job.PDF)
	return file.Name(), errors.Join(err, file.Close())
}
