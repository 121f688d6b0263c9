package profile

import "slices"

// This file mirrors the profile file; docs/profile-reference.md explains each key.

// formatVersion is the newest profile format that this build reads.
const formatVersion = 1

// spec is a profile file laid over the files that it extends.
type spec struct {
	settings
	source *source // the last file laid
	// files are the paths of those that are not built in, and of their code tables.
	files []string
	// Types and fields that a later file removed may still be named by an earlier one.
	typesNamed, fieldsNamed map[string]bool

	groups section[labels]
	codes  section[codesSpec]
	fields section[fieldSpec]
	types  section[typeSpec]
	rules  section[ruleSpec]
}

type labels struct {
	Label   string `toml:"label"`
	LabelFR string `toml:"label_fr"`
}

type settings struct {
	labels
	DefaultType string         `toml:"default_type"`
	UserFields  string         `toml:"user_fields"`
	Encoding    Encoding       `toml:"encoding"`
	Input       inputSpec      `toml:"input"`
	Prints      printsSpec     `toml:"prints"`
	Attachments map[string]int `toml:"attachments"`
}

type inputSpec struct {
	Text    string `toml:"text"`
	Dates   string `toml:"dates"`
	Names   string `toml:"names"`
	Heights string `toml:"heights"`
}

// The values of inputSpec.
const (
	upperASCII, anyText     = "upper-ascii", "unicode"
	monthFirst, dayFirst    = "month-first", "day-first"
	commaNames, slashNames  = "comma", "slash"
	feetInches, unitLetters = "feet-inches", "unit-letter"
)

type printsSpec struct {
	Rolled        [2]int   `toml:"rolled"`
	Thumb         [2]int   `toml:"thumb"`
	Slap          [2]int   `toml:"slap"`
	RefuseLarger  bool     `toml:"refuse_larger"`
	RefuseMix     bool     `toml:"refuse_mix"`
	RefuseUPImage bool     `toml:"refuse_up_with_image"`
	FlatsNeed     []string `toml:"flats_need"`
}

// newSpec returns what holds where no file says otherwise. The sizes are those of
// ANSI/NIST-ITL 1-2007, Table 12.
func newSpec() *spec {
	return &spec{typesNamed: map[string]bool{}, fieldsNamed: map[string]bool{}, settings: settings{
		Encoding: Encoding{
			Version: "0400", HeaderTagDigits: 3, Resolution: "19.69", UnusedResolution: "00.00", TCN: DatedTCN,
		},
		Input:  inputSpec{Text: anyText, Dates: monthFirst, Names: commaNames, Heights: feetInches},
		Prints: printsSpec{Rolled: [2]int{800, 750}, Thumb: [2]int{500, 1000}, Slap: [2]int{1600, 1500}},
	}}
}

type codesSpec struct {
	List   [][]string `toml:"list"`
	File   string     `toml:"file"`
	Groups []string   `toml:"groups"`

	text string // of the file
}

type itemSpec struct {
	labels
	Mnemonic    string `toml:"mnemonic"`
	Hint        string `toml:"hint"`
	HintFR      string `toml:"hint_fr"`
	Kind        Kind   `toml:"kind"`
	Required    bool   `toml:"required"`
	Chars       string `toml:"chars"`
	Specials    string `toml:"specials"`
	Forbid      string `toml:"forbid"`
	Strip       string `toml:"strip"`
	Blank       string `toml:"blank"`
	Multiline   bool   `toml:"multiline"`
	KeepCase    bool   `toml:"keep_case"`
	Min         int    `toml:"min"`
	Max         int    `toml:"max"`
	Numbers     string `toml:"numbers"`
	Pattern     string `toml:"pattern"`
	Codes       string `toml:"codes"`
	PrefixCodes string `toml:"prefix_codes"`
	Omit        string `toml:"omit"`
	Unknown     string `toml:"unknown"`
	Future      bool   `toml:"future"`
	Default     string `toml:"default"`
	Suggest     string `toml:"suggest"`
}

type fieldSpec struct {
	itemSpec
	Group      string     `toml:"group"`
	Rare       bool       `toml:"rare"`
	Role       Role       `toml:"role"`
	Repeat     int        `toml:"repeat"`
	PerImage   bool       `toml:"per_image"`
	Padded     bool       `toml:"padded"`
	Items      []itemSpec `toml:"items"`
	MoreItems  bool       `toml:"more_items"`
	RequiredIn []string   `toml:"required_in"`
	OptionalIn []string   `toml:"optional_in"`
}

type typeSpec struct {
	labels
	Test      string            `toml:"test"`
	Response  Response          `toml:"response"`
	Prints    Need              `toml:"prints"`
	Partial   bool              `toml:"partial"`
	Latents   bool              `toml:"latents"`
	Layouts   []Layout          `toml:"layouts"`
	Records   map[string][2]int `toml:"records"`
	AnyRecord []int             `toml:"any_record"`
	Required  []string          `toml:"required"`
	Optional  []string          `toml:"optional"`
	Prominent []string          `toml:"prominent"`
	Repeat    map[string]int    `toml:"repeat"`
	Suggest   map[string]string `toml:"suggest"`
}

// The occurrences whose values a rule checks.
const firstEntry, laterEntries, everyEntry = "first", "later", "every"

type ruleSpec struct {
	Types          []string `toml:"types"`
	ExceptTypes    []string `toml:"except_types"`
	Field          string   `toml:"field"`
	Is             []string `toml:"is"`
	Unless         []string `toml:"unless"`
	WithRecords    []int    `toml:"with_records"`
	WithoutRecords []int    `toml:"without_records"`
	Waives         []string `toml:"waives"`
	Entries        [2]int   `toml:"entries"`
	Checks         string   `toml:"checks"`
	NotPattern     string   `toml:"not_pattern"`
	Needs          []string `toml:"needs"`
	Excludes       []string `toml:"excludes"`
	OneOf          []string `toml:"one_of"`
	Absent         bool     `toml:"absent"`
	Values         []string `toml:"values"`
	NotBefore      string   `toml:"not_before"`
	NotAfter       string   `toml:"not_after"`
	GraceDays      int      `toml:"grace_days"`
	Pattern        string   `toml:"pattern"`
	PrefixCodes    string   `toml:"prefix_codes"`
	Warning        bool     `toml:"warning"`
	Code           string   `toml:"code"`
	Message        string   `toml:"message"`
	MessageFR      string   `toml:"message_fr"`
}

// section is the entries of one kind, in the order of the files.
type section[T any] []*entry[T]

type entry[T any] struct {
	key   string
	value T
	place place
}

func (s section[T]) find(key string) *entry[T] {
	if i := slices.IndexFunc(s, func(e *entry[T]) bool { return e.key == key }); i >= 0 {
		return s[i]
	}
	return nil
}

func (s *section[T]) remove(key string) {
	*s = slices.DeleteFunc(*s, func(e *entry[T]) bool { return e.key == key })
}
