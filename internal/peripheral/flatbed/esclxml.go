package flatbed

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
)

// unitsPerInch is eSCL's measure of length.
const unitsPerInch = 300

// The wishes, best first.
var (
	wantedFormats = []string{"image/png", "image/tiff", "image/jpeg", "application/pdf"}
	wantedModes   = []string{"Grayscale8", "RGB24"}
)

var errNoFeeder = errors.New("This scanner has no feeder. Lay the card on the glass instead.")

type capabilities struct {
	XMLName     xml.Name     `xml:"ScannerCapabilities"`
	Model       string       `xml:"MakeAndModel"`
	Glass       *paperSource `xml:"Platen>PlatenInputCaps"`
	Feeder      *paperSource `xml:"Adf>AdfSimplexInputCaps"`
	Compression *int         `xml:"CompressionFactorSupport>Min"`
	// Profiles are shared by the sources that name them.
	Profiles []settingProfile `xml:"SettingProfiles>SettingProfile"`
}

type paperSource struct {
	Width    int              `xml:"MaxWidth"`
	Height   int              `xml:"MaxHeight"`
	Profiles []settingProfile `xml:"SettingProfiles>SettingProfile"`
}

type settingProfile struct {
	Name       string   `xml:"name,attr"`
	Ref        string   `xml:"ref,attr"`
	Modes      []string `xml:"ColorModes>ColorMode"`
	Formats    []string `xml:"DocumentFormats>DocumentFormat"`
	ExtFormats []string `xml:"DocumentFormats>DocumentFormatExt"`
	Listed     []struct {
		X int `xml:"XResolution"`
		Y int `xml:"YResolution"`
	} `xml:"SupportedResolutions>DiscreteResolutions>DiscreteResolution"`
	Range struct {
		span
		X *span `xml:"XResolutionRange"`
		Y *span `xml:"YResolutionRange"`
	} `xml:"SupportedResolutions>ResolutionRange"`
}

type span struct{ Min, Max, Step int }

func (s span) has(ppi int) bool {
	return s.Min <= ppi && ppi <= s.Max && (ppi-s.Min)%max(s.Step, 1) == 0
}

// takes reports whether the scanner offers a resolution both across and down.
func (p settingProfile) takes(ppi int) bool {
	for _, listed := range p.Listed {
		if listed.X == ppi && listed.Y == ppi {
			return true
		}
	}
	if r := p.Range; r.X != nil && r.Y != nil {
		return r.X.has(ppi) && r.Y.has(ppi)
	}
	return p.Range.has(ppi)
}

type scannerStatus struct {
	XMLName xml.Name `xml:"ScannerStatus"`
	State   string   `xml:"State"`
	Feeder  string   `xml:"AdfState"`
}

// feederFault returns what the scanner says is wrong with its feeder, or nil.
func (s scannerStatus) feederFault() error {
	return map[string]error{
		"Empty": ErrNoPaper, "Jam": ErrJammed, "Mispick": ErrJammed, "MultipickDetected": ErrJammed,
		"DoorOpen": ErrCoverOpen, "HatchOpen": ErrCoverOpen,
	}[strings.TrimPrefix(strings.TrimSpace(s.Feeder), "ScannerAdf")]
}

func decodeXML[V capabilities | scannerStatus](text []byte) (value V, err error) {
	decoder := xml.NewDecoder(bytes.NewReader(text))
	// All that matters is ASCII, whatever character set a scanner declares.
	decoder.CharsetReader = func(_ string, input io.Reader) (io.Reader, error) { return input, nil }
	err = decoder.Decode(&value)
	return value, err
}

// ticket is what a scanner is asked for. Its texts are our own constants, never the scanner's.
type ticket struct {
	feeder             bool
	width, height, ppi int
	mode, format       string
	extFormat          bool
	compression        *int
}

func (c capabilities) ticketFor(r Request) (ticket, error) {
	const finestPPI, longest = 2400, longestSide * unitsPerInch * 10 / 254
	source := c.Glass
	if r.Feeder {
		source = c.Feeder
	}
	switch {
	case source == nil && r.Feeder:
		return ticket{}, errNoFeeder
	case source == nil:
		return ticket{}, errors.New("This scanner has no glass. Put the card in its feeder instead.")
	case source.Width <= 0 || source.Height <= 0:
		return ticket{}, r.unfit()
	}
	profiles := source.Profiles
	for _, shared := range c.Profiles {
		if slices.ContainsFunc(source.Profiles, func(p settingProfile) bool { return p.Ref == shared.Name }) {
			profiles = append(slices.Clip(profiles), shared)
		}
	}
	for ppi := r.leastPPI(); ppi <= finestPPI; ppi++ {
		for _, p := range profiles {
			if !p.takes(ppi) {
				continue
			}
			mode, format := firstOffered(wantedModes, p.Modes), firstOffered(wantedFormats, p.Formats, p.ExtFormats)
			if mode != "" && format != "" {
				return ticket{r.Feeder, min(source.Width, longest), min(source.Height, longest), ppi, mode, format,
					len(p.ExtFormats) > 0, c.Compression}, nil
			}
		}
	}
	return ticket{}, r.unfit()
}

func firstOffered(wishes []string, offers ...[]string) string {
	for _, wish := range wishes {
		if slices.ContainsFunc(slices.Concat(offers...), func(offer string) bool {
			return strings.EqualFold(strings.TrimSpace(offer), wish)
		}) {
			return wish
		}
	}
	return ""
}

// xml writes the elements by hand: scanners need these very prefixes, in this order.
func (t ticket) xml() []byte {
	source := "Platen"
	if t.feeder {
		source = "Feeder"
	}
	text := fmt.Appendf([]byte(xml.Header), `<scan:ScanSettings `+
		`xmlns:scan="http://schemas.hp.com/imaging/escl/2011/05/03" xmlns:pwg="http://www.pwg.org/schemas/2010/12/sm">
<pwg:Version>2.0</pwg:Version>
<pwg:ScanRegions><pwg:ScanRegion>
<pwg:ContentRegionUnits>escl:ThreeHundredthsOfInches</pwg:ContentRegionUnits>
<pwg:XOffset>0</pwg:XOffset><pwg:YOffset>0</pwg:YOffset><pwg:Width>%d</pwg:Width><pwg:Height>%d</pwg:Height>
</pwg:ScanRegion></pwg:ScanRegions>
<pwg:InputSource>%s</pwg:InputSource>
`, t.width, t.height, source)
	if t.compression != nil {
		text = fmt.Appendf(text, "<scan:CompressionFactor>%d</scan:CompressionFactor>\n", *t.compression)
	}
	text = fmt.Appendf(text, "<scan:ColorMode>%s</scan:ColorMode>\n<pwg:DocumentFormat>%s</pwg:DocumentFormat>\n",
		t.mode, t.format)
	if t.extFormat {
		text = fmt.Appendf(text, "<scan:DocumentFormatExt>%s</scan:DocumentFormatExt>\n", t.format)
	}
	text = fmt.Appendf(text, "<scan:XResolution>%d</scan:XResolution><scan:YResolution>%[1]d</scan:YResolution>\n",
		t.ppi)
	if t.feeder {
		text = append(text, "<scan:Duplex>false</scan:Duplex>\n"...)
	}
	return append(text, "</scan:ScanSettings>\n"...)
}
