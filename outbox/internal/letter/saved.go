package letter

import (
	"bytes"

	"livescan/internal/sys/textfile"
)

// AsMailed undoes what an editor or a mail program adds to a message that it saves.
func AsMailed(saved []byte) []byte {
	if bytes.HasPrefix(saved, []byte("\xff\xfe")) || bytes.HasPrefix(saved, []byte("\xfe\xff")) {
		text, _ := textfile.Decode(saved) // what is no text holds no message
		saved = []byte(text)
	}
	saved = bytes.TrimPrefix(saved, []byte("\ufeff"))
	if !bytes.Contains(saved, []byte("\n")) {
		saved = bytes.ReplaceAll(saved, []byte("\r"), []byte("\r\n"))
	}
	if bytes.HasPrefix(saved, []byte("From ")) { // the first line of a mailbox file
		_, saved, _ = bytes.Cut(saved, []byte("\n"))
	}
	return saved
}
