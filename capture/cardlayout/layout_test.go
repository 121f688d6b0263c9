package cardlayout

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"livescan/nistbuild/finger"
)

func TestBuiltInLayoutsPutTheLeftHandFirstInThePlainRow(t *testing.T) {
	for _, name := range Names() {
		layout, err := Load(strings.ToUpper(name))
		if err != nil {
			t.Fatal(err)
		}
		edge := layout.Box(1).X[0]
		for _, p := range []finger.Position{14, 12, 11, 13} {
			if layout.Box(p).X[0] != edge {
				t.Errorf("%s: box %d starts at %v, want %v", name, p, layout.Box(p).X[0], edge)
			}
			edge = layout.Box(p).X[1]
		}
		want := Rect{Span{layout.Box(1).X[0], edge}, Span{layout.Box(1).Y[0], layout.Box(13).Y[1]}}
		if layout.PrintArea() != want {
			t.Errorf("%s: print area %v", name, layout.PrintArea())
		}
	}
}

func builtIn(tb testing.TB) string {
	data, err := Source(FD258)
	if err != nil {
		tb.Fatal(err)
	}
	return string(data)
}

func TestLoadsAnAgencysFileAsWindowsSavesIt(t *testing.T) {
	path := filepath.Join(t.TempDir(), "state.toml")
	text := "\ufeff" + strings.NewReplacer("\n", "\r\n", `"fd-258"`, `"state"`).Replace(builtIn(t))
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	layout, err := Load(path)
	if err != nil || layout.Name != "state" || layout.Grid[1].Width != ThinRule || layout.Ink != (Color{1, 173, 233}) {
		t.Fatalf("%+v, %v", layout, err)
	}
}

func TestFaultyLayoutsAreRefusedWithTheCause(t *testing.T) {
	for _, c := range []struct{ from, to, want string }{
		{"version = 1", "version = 2", "Update livescan"},
		{"version = 1", "", "version = 1"},
		{"width = 8.0", "width = 203", "in inches"},
		{"width = 8.0", "width = nan", "in inches"},
		{"width = 8.0", "width = 8,0", "line"},
		{"width = 8.0", "width = 8.0\nwdith = 1", `"wdith"`},
		{"position = 2,", "position = 1,", "exactly one box"},
		{"position = 2, x = [1.61", "position = 2, x = [1.00", "1 and 2 overlap"},
		{"position = 5, x = [6.43, 8.00", "position = 5, x = [6.43, 9.00", "Box 5"},
		{"y = [4.46, 4.46]", "y = [4.46, 4.50]", "level or upright"},
		{"#01ade9", "blue", "not a color"},
		{"entry = {x = [3.06,", "entry = {x = [2.06,", "entry that lies within"},
		{"columns = [7.00, ", "columns = [", "three columns"},
		{`shows = "test"`, `shows = "juvenile"`, "show one of"},
		{`fields = ["sex"]`, `fields = ["sex"], tick = true`, "needs an entry"},
		{`fields = ["address"]`, `fields = ["address"], part = "zip"`, "city or state"},
	} {
		_, err := Parse([]byte(strings.Replace(builtIn(t), c.from, c.to, 1)))
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q: got %v, want %q", c.to, err, c.want)
		}
	}
	if _, err := Load("fd-999"); err == nil || !strings.Contains(err.Error(), FD249) {
		t.Errorf("an unknown name gave %v", err)
	}
}

func FuzzParse(f *testing.F) {
	f.Add(builtIn(f))
	f.Fuzz(func(t *testing.T, text string) {
		if layout, err := Parse([]byte(text)); err == nil && !layout.holds(layout.PrintArea()) {
			t.Error("accepted boxes off the card")
		}
	})
}
