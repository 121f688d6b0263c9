package flatbed

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"image"
	"math"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"livescan/internal/format/imagefile"
	"livescan/internal/pixel/gray"
	"livescan/internal/testkit"
	"livescan/internal/testkit/escltest"
)

func init() { busyPause = time.Millisecond }

func wantSheet(t *testing.T, file []byte, sheet int) {
	t.Helper()
	page, err := imagefile.Decode(file)
	if err != nil || math.Round(page.PPI) != 600 ||
		!bytes.Equal(page.Gray.Pix, escltest.Pattern(sheet, 600, 900, 600).Pix) {
		t.Errorf("sheet %d did not come pixel for pixel at 600 ppi: %v ppi, %v", sheet, page.PPI, err)
	}
}

func onPath(suffix string, answer http.HandlerFunc) func(http.ResponseWriter, *http.Request) bool {
	return func(w http.ResponseWriter, r *http.Request) bool {
		if strings.HasSuffix(r.URL.Path, suffix) {
			answer(w, r)
		}
		return strings.HasSuffix(r.URL.Path, suffix)
	}
}

func status(code int) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(code) }
}

// The other client shows that our server speaks eSCL, and not merely what our own client does.
func TestAirscanAndWeGetTheSamePagesFromOurServer(t *testing.T) {
	testkit.SANE(t)
	for _, client := range []string{"ours", "airscan"} {
		server := escltest.Scanner{Sheets: 2}.Start(t)
		device := "escl:" + server.URL
		if client == "airscan" {
			config := os.Getenv("SANE_CONFIG_DIR")
			t.Setenv("DBUS_SYSTEM_BUS_ADDRESS", "unix:path="+filepath.Join(config, "no-bus"))
			for name, text := range map[string]string{"dll.conf": "airscan\n", "airscan.conf": fmt.Sprintf(
				"[devices]\nloop = %s/eSCL, eSCL\n[options]\ndiscovery = disable\nws-discovery = off\n", server.URL)} {
				if err := os.WriteFile(filepath.Join(config, name), []byte(text), 0o600); err != nil {
					t.Fatal(err)
				}
			}
			device = "airscan:e0:loop"
		}
		dir := t.TempDir()
		for _, feeder := range []bool{false, true} {
			_, warnings, err := Request{Device: device, Feeder: feeder}.ScanInto(t.Context(), dir)
			if err != nil || warnings != nil {
				t.Fatal(client, warnings, err)
			}
		}
		files, _ := filepath.Glob(filepath.Join(dir, "*"))
		if len(files) != 3 || !server.Idle() {
			t.Fatal(client, files, server.Idle())
		}
		for sheet, path := range files {
			file, _ := os.ReadFile(path)
			wantSheet(t, file, sheet)
		}
	}
}

func TestNetworkFaultsAreNamedAndKeepTheWholePages(t *testing.T) {
	type scanner = escltest.Scanner
	cutOff := func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Length", "1000")
		fmt.Fprint(w, "\x89PNG")
	}
	huge := func(w http.ResponseWriter, _ *http.Request) { w.Header().Set("Content-Length", "9000000000") }
	webPage := func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, "<html>Welcome</html>") }
	for name, c := range map[string]struct {
		scanner
		feeder bool
		pages  int
		says   string
	}{
		"warming up":     {scanner{Busy: 3}, false, 1, ""},
		"absent if busy": {scanner{Model: "Xerox B215", Sheets: 2, Busy: 2, BusyStatus: 410}, true, 2, ""},
		"always busy":    {scanner{Busy: 1000}, false, 0, "busy"},
		"in use":         {scanner{Meddle: onPath("ScanJobs", status(503))}, false, 0, "busy"},
		"jam":            {scanner{Sheets: 5, JamAt: 3}, true, 2, "jammed"},
		"jam at once":    {scanner{Sheets: 5, JamAt: 1}, true, 0, "jammed"},
		"empty":          {scanner{}, true, 0, "feeder is empty"},
		"no feeder":      {scanner{NoFeeder: true}, true, 0, "no feeder"},
		"endless":        {scanner{Sheets: 99, Width: 20, Height: 20}, true, maxHeldPages, "first 25 cards"},
		"too coarse":     {scanner{Resolutions: []int{200, 300}}, false, 0, "500 ppi or more"},
		"secretly 300":   {scanner{ReallyAt: 300}, false, 0, "about 300 ppi"},
		"secretly 1200":  {scanner{ReallyAt: 1200, Sheets: 1}, true, 0, "about 1200 ppi"},
		"password":       {scanner{Meddle: onPath("Capabilities", status(401))}, false, 0, "password"},
		"no scanner":     {scanner{Meddle: onPath("Capabilities", webPage)}, false, 0, "not an eSCL scanner"},
		"no image":       {scanner{Meddle: onPath("NextDocument", webPage)}, false, 0, "cannot be read"},
		"cut off":        {scanner{Meddle: onPath("NextDocument", cutOff)}, false, 0, "does not answer"},
		"huge":           {scanner{Meddle: onPath("NextDocument", huge)}, false, 0, "over 512 MB"},
		"no page":        {scanner{Meddle: onPath("NextDocument", status(404))}, false, 0, "HTTP 404"},
	} {
		server := c.Start(t)
		pages, err := Request{Device: "escl:" + server.URL, Feeder: c.feeder}.Scan(t.Context())
		if len(pages) != c.pages || (err == nil) != (c.says == "") || !strings.Contains(fmt.Sprint(err), c.says) ||
			!server.Idle() {
			t.Errorf("%s: %d pages, idle %v, %v", name, len(pages), server.Idle(), err)
		}
	}
}

func TestANetworkPageInJPEGIsWarnedOf(t *testing.T) {
	server := escltest.Scanner{OnlyJPEG: true}.Start(t)
	pages, err := Request{Device: server.URL}.Scan(t.Context())
	if err != nil || len(pages[0].Warnings) != 1 || pages[0].Warnings[0].Code != codeLossy {
		t.Fatal(len(pages), err)
	}
}

func TestATrimmedPageIsGivenNoResolutionThatItDoesNotShow(t *testing.T) {
	asked := ticket{feeder: true, width: 255, height: 420, ppi: 600}
	for _, c := range []struct {
		width, height int
		stated, want  float64
		refused       bool
	}{
		{510, 840, 72, 600, false}, {510, 480, 0, 600, false}, {480, 480, 600, 600, false}, {480, 480, 0, 0, false},
		{240, 240, 300, 0, true}, {255, 420, 600, 0, true},
	} {
		got, err := asked.resolutionOf(imagefile.Image{Gray: gray.Filled(c.width, c.height, 0), PPI: c.stated})
		if got != c.want || (err != nil) != c.refused {
			t.Errorf("%+v: %v, %v", c, got, err)
		}
	}
}

// relocating rewrites the Location of a new job.
type relocating struct {
	http.ResponseWriter
	to string
}

func (r relocating) WriteHeader(code int) {
	r.Header().Set("Location", r.to)
	r.ResponseWriter.WriteHeader(code)
}

func TestOnlyTheTypedHostIsSpokenTo(t *testing.T) {
	var strayed atomic.Bool
	other := escltest.Scanner{Meddle: onPath("", func(http.ResponseWriter, *http.Request) { strayed.Store(true) })}.
		Start(t)
	for _, location := range []string{other.URL + "/eSCL/ScanJobs/7", "http://[/eSCL/ScanJobs/7/", "ScanJobs/7"} {
		server := escltest.Scanner{Server: "HP_Compact_Server"}.Start(t)
		server.Meddle = func(w http.ResponseWriter, r *http.Request) bool {
			if r.Method != http.MethodPost || r.Host != "localhost" {
				return r.Method == http.MethodPost
			}
			r.Host, server.Meddle = "", nil
			server.ServeHTTP(relocating{w, location}, r)
			return true
		}
		if pages, err := (Request{Device: server.URL}).Scan(t.Context()); err != nil || len(pages) != 1 {
			t.Error(location, err)
		}
	}
	sender := escltest.Scanner{Meddle: onPath("", http.RedirectHandler(other.URL, http.StatusFound).ServeHTTP)}.Start(t)
	if _, err := Probe(t.Context(), sender.URL); err == nil || strayed.Load() {
		t.Error(err, strayed.Load())
	}
}

func TestAnUnknownCertificateMustBePinned(t *testing.T) {
	testkit.SANE(t)
	server := escltest.Scanner{TLS: true}.Start(t)
	pin := "#sha256=" + fingerprint(server.Certificate().Raw)
	for _, wrong := range []string{"", "#sha256=" + strings.Repeat("0", 64)} {
		if _, err := (Request{Device: server.URL + wrong}).Scan(t.Context()); !strings.HasSuffix(fmt.Sprint(err), pin) {
			t.Error(wrong, err)
		}
	}
	if found, err := Probe(t.Context(), server.URL+pin); err != nil || found.Name != "Loopback Flatbed" {
		t.Error(found, err)
	}
}

func TestAnInterruptedJobIsEnded(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	server := escltest.Scanner{Sheets: 9, Draw: func(sheet, width, height, ppi int) *image.Gray {
		cancel()
		return escltest.Pattern(sheet, width, height, ppi)
	}}.Start(t)
	if _, err := (Request{Device: server.URL, Feeder: true}).Scan(ctx); !errors.Is(err, context.Canceled) ||
		!server.Idle() {
		t.Error(err, server.Idle())
	}
}

func TestTypedAddresses(t *testing.T) {
	for typed, want := range map[string]string{
		" scanner.example ":                               "escl:http://scanner.example/eSCL",
		"ESCL://scanner.example:8080/":                    "escl:http://scanner.example:8080/eSCL",
		"escl:HTTPS://[::1]:443":                          "escl:https://[::1]:443/eSCL",
		"http://scanner.example/eSCL/ScannerCapabilities": "escl:http://scanner.example/eSCL",
		"scanner.example/scan/":                           "escl:http://scanner.example/scan",

		"": "", "escl:": "", "ftp://scanner.example": "", "front desk": "", "a:b@scanner.example": "", "::1": "",
		"scanner.example:99999": "", "https://scanner.example#sha256=12": "", "epson2:libusb:001:004": "",
	} {
		if got, err := NetworkID(typed); got != want || (err != nil) != (want == "") {
			t.Errorf("%q: %q, %v", typed, got, err)
		}
	}
}

const rangedCapabilities = `<?xml version="1.0" encoding="ISO-8859-1"?><ScannerCapabilities>
<SettingProfiles><SettingProfile name="p"><ColorModes><ColorMode>RGB24</ColorMode></ColorModes>
<DocumentFormats><DocumentFormat>application/pdf</DocumentFormat></DocumentFormats>
<SupportedResolutions><ResolutionRange><XResolutionRange><Min>75</Min><Max>1200</Max><Step>75</Step></XResolutionRange>
<YResolutionRange><Min>75</Min><Max>1200</Max><Step>25</Step></YResolutionRange></ResolutionRange>
</SupportedResolutions></SettingProfile></SettingProfiles>
<Platen><PlatenInputCaps><MaxWidth>2550</MaxWidth><MaxHeight>60000</MaxHeight>
<SettingProfiles><SettingProfile ref="p"/></SettingProfiles></PlatenInputCaps></Platen></ScannerCapabilities>`

func TestARangeOfResolutionsIsNeverRoundedDown(t *testing.T) {
	can, err := decodeXML[capabilities]([]byte(rangedCapabilities))
	got, unfit := can.ticketFor(Request{})
	if want := (ticket{width: 2550, height: 5102, ppi: 525, mode: "RGB24", format: "application/pdf"}); got != want {
		t.Error(got, err, unfit)
	}
}

func FuzzCapabilities(f *testing.F) {
	f.Add(rangedCapabilities)
	f.Add(escltest.Scanner{Width: 1, Height: 1, Resolutions: []int{600}}.Capabilities())
	f.Fuzz(func(t *testing.T, text string) {
		can, _ := decodeXML[capabilities]([]byte(text))
		if got, err := can.ticketFor(Request{}); err == nil && (got.ppi < 500 || got.width < 1 || got.height < 1) {
			t.Error(got)
		}
		if id, err := NetworkID(text); err == nil && !networkDevice().MatchString(id) {
			t.Error(id)
		}
	})
}
