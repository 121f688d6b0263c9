// Package escltest is a network scanner on the loopback interface. It shares no code with the client that it tests,
// and refuses a job that it has not offered.
package escltest

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"fmt"
	"image"
	"image/jpeg"
	"image/png"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"sync"
	"testing"
)

// Scanner says how the scanner behaves. The zero Scanner has a glass and an empty feeder, both of 1 by 1.5 inches,
// and offers 300 and 600 ppi as PNG or JPEG.
type Scanner struct {
	Model, Server string
	// Width and Height are in 300ths of an inch.
	Width, Height int
	Resolutions   []int
	OnlyJPEG, TLS bool
	NoFeeder      bool
	// Sheets lie in the feeder. It jams at the sheet JamAt, counted from 1.
	Sheets, JamAt int
	// Busy is how often each page is first answered with BusyStatus, 503 by default.
	Busy, BusyStatus int
	// ReallyAt is the resolution that it uses, whatever it is asked for.
	ReallyAt int
	// Draw makes a sheet's picture. The glass is sheet 0. The default is Pattern.
	Draw func(sheet, width, height, ppi int) *image.Gray
	// Meddle sees each request first, and returns true if it has answered it.
	Meddle func(http.ResponseWriter, *http.Request) bool
}

// Server is a running Scanner.
type Server struct {
	*httptest.Server
	Scanner

	mutex       sync.Mutex
	job         *job
	fed, waited int
}

// Start starts the scanner until the test ends.
func (s Scanner) Start(tb testing.TB) *Server {
	s.Model, s.Width, s.Height = cmp.Or(s.Model, "Loopback Flatbed"), cmp.Or(s.Width, 300), cmp.Or(s.Height, 450)
	if s.Resolutions == nil {
		s.Resolutions = []int{300, 600}
	}
	if s.Draw == nil {
		s.Draw = Pattern
	}
	server := &Server{Scanner: s}
	if server.Server = httptest.NewUnstartedServer(server); s.TLS {
		server.StartTLS()
	} else {
		server.Server.Start()
	}
	tb.Cleanup(server.Close)
	return server
}

// Pattern has no symmetry: a black half inch at the top left, on a texture that differs with the sheet.
func Pattern(sheet, width, height, ppi int) *image.Gray {
	img := image.NewGray(image.Rect(0, 0, width, height))
	for i := range img.Pix {
		if x, y := i%width, i/width; x >= ppi/2 || y >= ppi/2 {
			img.Pix[i] = uint8(100 + (x*x/7+y*x/5+y*y/3+sheet*9)%131)
		}
	}
	return img
}

// Idle reports whether no job has been left open.
func (s *Server) Idle() bool {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.job == nil
}

const (
	namespaces = `xmlns:scan="http://schemas.hp.com/imaging/escl/2011/05/03" ` +
		`xmlns:pwg="http://www.pwg.org/schemas/2010/12/sm"`
	jobPath = "/eSCL/ScanJobs/7"
)

func (s *Server) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	if s.Meddle != nil && s.Meddle(w, r) {
		return
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	w.Header().Set("Server", cmp.Or(s.Scanner.Server, "loopback"))
	switch r.Method + " " + r.URL.Path {
	case "GET /eSCL/ScannerCapabilities":
		fmt.Fprint(w, s.Capabilities())
	case "GET /eSCL/ScannerStatus":
		fmt.Fprintf(w, `%s<scan:ScannerStatus %s><pwg:Version>2.0</pwg:Version><pwg:State>Idle</pwg:State>`+
			`<scan:AdfState>ScannerAdf%s</scan:AdfState></scan:ScannerStatus>`, xml.Header, namespaces, s.feeder())
	case "POST /eSCL/ScanJobs":
		w.WriteHeader(s.begin(w.Header(), r))
	case "GET " + jobPath + "/NextDocument":
		s.nextDocument(w)
	case "DELETE " + jobPath:
		s.job = nil
	default:
		http.NotFound(w, r)
	}
}

func (s *Server) feeder() string {
	switch {
	case s.fed+1 == s.JamAt:
		return "Jam"
	case s.fed == s.Sheets:
		return "Empty"
	}
	return "Loaded"
}

func (s Scanner) formats() []string {
	if s.OnlyJPEG {
		return []string{"image/jpeg"}
	}
	return []string{"image/jpeg", "image/png"}
}

// Capabilities returns the document in which the scanner says what it can do.
func (s Scanner) Capabilities() string {
	var formats, resolutions, feeder string
	for _, format := range s.formats() {
		formats += fmt.Sprintf("<pwg:DocumentFormat>%s</pwg:DocumentFormat>"+
			"<scan:DocumentFormatExt>%[1]s</scan:DocumentFormatExt>", format)
	}
	for _, ppi := range s.Resolutions {
		resolutions += fmt.Sprintf("<scan:DiscreteResolution><scan:XResolution>%d</scan:XResolution>"+
			"<scan:YResolution>%[1]d</scan:YResolution></scan:DiscreteResolution>", ppi)
	}
	source := fmt.Sprintf(`<scan:MinWidth>16</scan:MinWidth><scan:MaxWidth>%d</scan:MaxWidth>
<scan:MinHeight>16</scan:MinHeight><scan:MaxHeight>%d</scan:MaxHeight>
<scan:SettingProfiles><scan:SettingProfile><scan:ColorModes><scan:ColorMode>BlackAndWhite1</scan:ColorMode>
<scan:ColorMode>Grayscale8</scan:ColorMode></scan:ColorModes><scan:DocumentFormats>%s</scan:DocumentFormats>
<scan:SupportedResolutions><scan:DiscreteResolutions>%s</scan:DiscreteResolutions></scan:SupportedResolutions>
</scan:SettingProfile></scan:SettingProfiles>`, s.Width, s.Height, formats, resolutions)
	if !s.NoFeeder {
		feeder = "<scan:Adf><scan:AdfSimplexInputCaps>" + source + "</scan:AdfSimplexInputCaps></scan:Adf>"
	}
	return fmt.Sprintf(`%s<scan:ScannerCapabilities %s><pwg:Version>2.0</pwg:Version>
<pwg:MakeAndModel>%s</pwg:MakeAndModel><scan:Platen><scan:PlatenInputCaps>%s</scan:PlatenInputCaps></scan:Platen>%s
</scan:ScannerCapabilities>`, xml.Header, namespaces, s.Model, source, feeder)
}

// job names each element with its namespace, so that a wrong prefix is refused.
type job struct {
	XMLName xml.Name `xml:"http://schemas.hp.com/imaging/escl/2011/05/03 ScanSettings"`
	Units   string   `xml:"http://www.pwg.org/schemas/2010/12/sm ScanRegions>ScanRegion>ContentRegionUnits"`
	Width   int      `xml:"http://www.pwg.org/schemas/2010/12/sm ScanRegions>ScanRegion>Width"`
	Height  int      `xml:"http://www.pwg.org/schemas/2010/12/sm ScanRegions>ScanRegion>Height"`
	Source  string   `xml:"http://www.pwg.org/schemas/2010/12/sm InputSource"`
	Format  string   `xml:"http://www.pwg.org/schemas/2010/12/sm DocumentFormat"`
	Mode    string   `xml:"http://schemas.hp.com/imaging/escl/2011/05/03 ColorMode"`
	X       int      `xml:"http://schemas.hp.com/imaging/escl/2011/05/03 XResolution"`
	Y       int      `xml:"http://schemas.hp.com/imaging/escl/2011/05/03 YResolution"`

	sent int
}

func (s *Server) begin(header http.Header, r *http.Request) int {
	var j job
	switch err := xml.NewDecoder(r.Body).Decode(&j); {
	case err != nil, !strings.HasPrefix(r.Header.Get("Content-Type"), "text/xml"),
		j.Units != "escl:ThreeHundredthsOfInches", j.Width < 1, j.Width > s.Width, j.Height < 1, j.Height > s.Height,
		j.Source != "Platen" && (j.Source != "Feeder" || s.NoFeeder), j.Mode != "Grayscale8",
		!slices.Contains(s.formats(), j.Format), j.X != j.Y, !slices.Contains(s.Resolutions, j.X):
		return http.StatusBadRequest
	case s.job != nil:
		return http.StatusServiceUnavailable
	case j.Source == "Feeder" && s.feeder() != "Loaded":
		return http.StatusConflict
	}
	s.job = &j
	header.Set("Location", s.URL+jobPath)
	return http.StatusCreated
}

func (s *Server) nextDocument(w http.ResponseWriter) {
	j, sheet := s.job, 0
	switch {
	case j == nil, j.Source == "Platen" && j.sent > 0, j.Source == "Feeder" && s.feeder() != "Loaded":
		w.WriteHeader(http.StatusNotFound)
		return
	case s.waited < s.Busy:
		s.waited++
		w.WriteHeader(cmp.Or(s.BusyStatus, http.StatusServiceUnavailable))
		return
	case j.Source == "Feeder":
		s.fed++
		sheet = s.fed
	}
	j.sent, s.waited = j.sent+1, 0
	ppi := cmp.Or(s.ReallyAt, j.X)
	img := s.Draw(sheet, j.Width*ppi/300, j.Height*ppi/300, ppi)
	var file bytes.Buffer
	if j.Format == "image/png" {
		_ = (&png.Encoder{CompressionLevel: png.NoCompression}).Encode(&file, img) // a buffer takes all
	} else {
		_ = jpeg.Encode(&file, img, nil)
	}
	w.Header().Set("Content-Type", j.Format)
	_, _ = w.Write(file.Bytes()) // a client may hang up
}
