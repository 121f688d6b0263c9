package station

import (
	"errors"
	"io/fs"
	"os"

	"livescan/internal/sys/message"
	"livescan/outbox/transport"
)

// ReadFile reads a transaction or response, up to the size that the outbox takes.
func ReadFile(path string) ([]byte, error) {
	var data []byte
	file, err := os.Open(path)
	if err == nil {
		defer file.Close()
		data, err = transport.ReadAll(file)
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, message.Errorf("The file cannot be read (%w). Name a file that you may open.", pathErr.Err)
	}
	return data, err
}
