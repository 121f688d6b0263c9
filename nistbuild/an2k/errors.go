package an2k

import (
	"errors"

	"livescan/internal/sys/message"
)

// Limits on what is read and written. They lie far above real use.
const (
	MaxFileSize = 512 << 20 // bytes in a file, and so in a record
	MaxRecords  = 10_000    // records in a file
	MaxText     = 16 << 20  // bytes of text in a file
	MaxItems    = 300_000   // items of text in a file
)

var (
	// ErrNotTransaction says that the data does not begin with a Type-1 record.
	ErrNotTransaction = errors.New("This is not an ANSI/NIST transaction: it does not begin with field 1.001. " +
		"Choose a transaction file (.eft, .an2 or .nist).")
	// ErrTooLarge matches, with errors.Is, every error about one of the limits.
	ErrTooLarge = errors.New("the transaction exceeds a limit")
)

// FormatError says where a file is damaged, or passes a limit.
type FormatError struct {
	Record  int // counted from 1, which is Type-1
	Type    int // 0 if unknown
	Offset  int // bytes before the place
	Message string

	wording  string
	tooLarge bool
}

func (e *FormatError) Error() string { return e.Message }

// Unwrap returns the message with its format and arguments, for translation.
func (e *FormatError) Unwrap() error { return message.Unpack(e.Message, e.wording).Err() }

// Is reports whether target is ErrTooLarge and e is about a limit.
func (e *FormatError) Is(target error) bool { return e.tooLarge && target == ErrTooLarge }

func errFileSize() *FormatError {
	text := message.Sprintf("The file is larger than the limit of %d MB. Split the transaction or compress its images.",
		MaxFileSize>>20)
	return &FormatError{Message: text.English, wording: text.Pack(), tooLarge: true}
}

// Each format takes the record's number, its type and the byte offset first.
const (
	missingRecord = "Record %d (Type-%d) is missing: field 1.003 lists it, but the file ends at byte %d. " +
		"Ask the sender for the whole file."
	noRecord = "Record %d (Type-%d) should begin at byte %d, but no record begins there. " +
		"Ask the sender for an undamaged file."
	cutShort = "Record %d (Type-%d) at byte %d is cut short: it states %d bytes, but the file holds only %d " +
		"more. Ask the sender for the whole file."
	wrongLength = "Record %d (Type-%d) at byte %d states a length of %d bytes, but does not end there. " +
		"Ask the sender for an undamaged file."
	noLength = "Record %d (Type-%d) at byte %d does not begin with a usable length. " +
		"Ask the sender for an undamaged file."
	recordLimit = "Record %d (Type-%d) at byte %d states a length above the limit of %d MB. " +
		"Ask the sender for an undamaged file."
	countLimit = "Record %d (Type-%d) at byte %d takes the file past the limit of %d records. Split the transaction."
	textLimit  = "Record %d (Type-%d) at byte %d takes the file past the limit of %d MB of text or %d items. " +
		"Split the transaction."
)
