package mount

import (
	"os"
	"path/filepath"
	"testing"
)

func TestMissing(t *testing.T) {
	table := parse(`/dev/a / ext4 rw 0 0
/dev/b /home ext4 rw 0 0
/dev/c /data ext4 rw 0 0
//state/in /shares/state\040police cifs rw 0 0
systemd-1 /shares/auto autofs rw 0 0
`, `# //old/in /shares/old cifs defaults
//state/in /shares/state\040police/ cifs defaults
county:/in /shares/county nfs4
/dev/d /stick vfat user,noauto
/dev/e /plain ext4 defaults 0 2
/swap none swap sw
`, "[Mount]\r\nWhere=/shares/auto\r\n")
	for _, c := range []struct{ path, earlier, holding, missing string }{
		{"/shares/state police/in", "/shares/state police", "/shares/state police", ""},
		{"/shares/county", "", "", "/shares/county"},
		{"/shares/county/in/", "", "", "/shares/county"},
		{"/shares/county2", "", "", ""},
		{"/shares/auto/in", "", "", "/shares/auto"},
		{"/stick", "", "", "/stick"},
		{"/shares/old", "", "", ""},
		{"/plain/in", "", "", ""},
		{"/home/pd/share", "", "", ""},
		{"/home/pd/share", "/home/pd/share", "", "/home/pd/share"},
		{"/data/share/in", "/data/share", "/data", "/data/share"},
		{"/data/moved", "/elsewhere", "/data", ""},
	} {
		if holding, missing := table.Holding(c.path), table.Missing(c.path, c.earlier); holding != c.holding ||
			missing != c.missing {
			t.Errorf("%+v: held by %q, missing %q", c, holding, missing)
		}
	}
	if got := (Table{}).Missing("/shares/county", "/shares/county"); got != "" {
		t.Errorf("a system with no table misses %s", got)
	}
}

func TestALinkLeadsToItsShare(t *testing.T) {
	share, link := resolve(t.TempDir()), filepath.Join(t.TempDir(), "link")
	if err := os.Symlink(share, link); err != nil {
		t.Fatal(err)
	}
	if got := (Table{mounted: []string{"/"}, declared: []string{share}}).Missing(link+"/new/in", ""); got != share {
		t.Errorf("missing %q", got)
	}
}

func FuzzParse(f *testing.F) {
	f.Add("a /b cifs\n#\n")
	f.Fuzz(func(t *testing.T, text string) {
		table := parse(text, text, "")
		for _, point := range append(table.mounted, table.declared...) {
			if !filepath.IsAbs(point) {
				t.Errorf("the mount point %q", point)
			}
		}
	})
}
