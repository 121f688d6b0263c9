// Package textfile reads text files however people's editors and spreadsheets saved them.
package textfile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"io/fs"
	"os"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"livescan/internal/sys/lazy"
	"livescan/internal/sys/message"
)

var (
	errNotText  = errors.New("This is not a text file. Save it as plain text (UTF-8) and try again.")
	errUTF32    = errors.New("The file is saved as UTF-32. Save it as UTF-8 and try again.")
	errCodePage = errors.New("The file is in an old encoding that cannot be read for sure. " +
		"Save it as UTF-8 and try again.")
	errDamaged = errors.New("The file's text is damaged or mixes two encodings. Save it as UTF-8 and try again.")
)

const byteOrderMark = "\uFEFF"

// Decode returns the text of a file saved as UTF-8, UTF-16 or Windows-1252, with or
// without a byte-order mark. Line ends are left as they are.
func Decode(data []byte) (string, error) {
	text, err := decode(data)
	if err != nil {
		return "", err
	}
	if strings.ContainsRune(text, 0) {
		return "", errNotText
	}
	// DOS tools end a file with Ctrl-Z.
	return strings.TrimSuffix(strings.TrimLeft(text, byteOrderMark), "\x1a"), nil
}

// Read returns the text of the file at path, refusing one of more than limit bytes.
func Read(path string, limit int) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, int64(limit)+1))
	if err != nil {
		return "", err
	}
	if len(data) > limit {
		return "", message.Errorf("The file is larger than the limit of %d KB. Check that it is the right file.",
			limit>>10)
	}
	return Decode(data)
}

// Named returns an error of Read as a message that says which file it was, and what to do.
func Named(path string, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return message.Errorf("Cannot read %s: %w. Check the name, and that you may open it.", path, pathErr.Err)
	}
	return message.Errorf("%s: %w", path, err)
}

func decode(data []byte) (string, error) {
	if bytes.HasPrefix(data, []byte("\xff\xfe\x00\x00")) || bytes.HasPrefix(data, []byte("\x00\x00\xfe\xff")) {
		return "", errUTF32
	}
	if order := utf16Order(data); order != nil {
		return decodeUTF16(data, order)
	}
	if utf8.Valid(data) {
		return string(data), nil
	}
	if bytes.Contains(data, []byte{0}) {
		return "", errNotText
	}
	if bytes.HasPrefix(data, []byte(byteOrderMark)) || holdsUTF8(data) {
		invalid := len(data) - len(afterValid(data))
		return "", message.Errorf("Line %d: %w", lineAt(data, invalid), errDamaged)
	}
	text, err := charmap.Windows1252.NewDecoder().String(string(data))
	if at := otherCodePage().FindStringIndex(text); at != nil {
		return "", message.Errorf("Line %d: %w", lineAt([]byte(text), at[1]-1), errCodePage)
	}
	return text, err
}

// otherCodePage is what DOS or Macintosh accents, or another script, become when they are read as Windows-1252.
var otherCodePage = lazy.Regexp(`[\x{fffd}\x{81}\x{8d}\x{8f}\x{90}\x{9d}ƒˆ˜‡‰]|\pL[‚„†‹›¡¢£¤¥]\pL|` +
	`\p{Ll}[‚ŽŠŒŸ]|[¡-ÿ]{4}`)

// holdsUTF8 reports whether data has a sequence that is far likelier UTF-8 than two or three Windows-1252
// characters: a Latin letter, a common sign, or two letters of another script.
func holdsUTF8(data []byte) bool {
	afterWide := false
	for _, r := range string(data) {
		wide := r >= utf8.RuneSelf && r != utf8.RuneError
		if wide && (afterWide || r <= 'ž' || r >= 'Ḁ' && r <= '™') {
			return true
		}
		afterWide = wide
	}
	return false
}

// afterValid returns data from its first byte that is not UTF-8.
func afterValid(data []byte) []byte {
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if r == utf8.RuneError && size == 1 {
			break
		}
		data = data[size:]
	}
	return data
}

func lineAt(data []byte, offset int) int {
	before := data[:offset]
	return 1 + max(bytes.Count(before, []byte("\n")), bytes.Count(before, []byte("\r")))
}

// utf16Order returns nil unless data is UTF-16. Without a byte-order mark, UTF-16 shows
// in the zero high bytes of its ASCII characters.
func utf16Order(data []byte) binary.ByteOrder {
	var zeros [2]int
	sample := data[:min(len(data), 512)]
	for i, b := range sample {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch half := len(sample) / 4; {
	case bytes.HasPrefix(data, []byte("\xff\xfe")):
		return binary.LittleEndian
	case bytes.HasPrefix(data, []byte("\xfe\xff")), zeros[0] > half && zeros[1] <= half/4:
		return binary.BigEndian
	case zeros[1] > half && zeros[0] <= half/4:
		return binary.LittleEndian
	}
	return nil
}

func decodeUTF16(data []byte, order binary.ByteOrder) (string, error) {
	if len(data)%2 != 0 {
		return "", errDamaged
	}
	units := make([]uint16, len(data)/2)
	for i := range units {
		units[i] = order.Uint16(data[2*i:])
	}
	text := string(utf16.Decode(units))
	if strings.ContainsRune(text, utf8.RuneError) {
		return "", errDamaged
	}
	return text, nil
}
