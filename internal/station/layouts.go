package station

import (
	"os"
	"path/filepath"
	"strings"

	"livescan/capture/cardlayout"
)

// LayoutNames returns the built-in card layouts, then the paths of those in the station's layouts folder.
func (s *Station) LayoutNames() []string {
	names := []string{cardlayout.FD258, cardlayout.FD249, cardlayout.European}
	entries, _ := os.ReadDir(filepath.Join(s.Home, "layouts")) // most stations have none
	for _, entry := range entries {
		if name := entry.Name(); strings.EqualFold(filepath.Ext(name), ".toml") && !strings.HasPrefix(name, ".") {
			names = append(names, filepath.Join(s.Home, "layouts", name))
		}
	}
	return names
}

// ScanLayouts returns the layouts to look for in a scan: the one named, or else
// the built-in ones and the agency's own in the station's layouts folder.
func (s *Station) ScanLayouts(nameOrPath string) ([]*cardlayout.Layout, error) {
	names := []string{nameOrPath}
	if nameOrPath == "" {
		names = s.LayoutNames()
	}
	layouts := make([]*cardlayout.Layout, len(names))
	for i, name := range names {
		var err error
		if layouts[i], err = cardlayout.Load(name); err != nil {
			return nil, err
		}
	}
	return layouts, nil
}
