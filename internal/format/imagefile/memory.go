package imagefile

import (
	"image"
	"io"
	"runtime"
	"sync"

	"livescan/internal/sys/memory"
	"livescan/internal/sys/message"
)

// MaxWorkingBytes is the most memory that decoding one image may take, however much the computer has.
const MaxWorkingBytes = 768 << 20

// smallNeed is not worth asking the system about. A letter page at 600 ppi is within it.
const smallNeed = 48 << 20

// largeWork makes large jobs take turns, so that two do not count on the same free memory.
var largeWork sync.Mutex

// withMemory runs work, which takes need bytes, if there is room for that. It must not be nested.
func withMemory(need int, work func() error) error {
	if need <= smallNeed {
		return work()
	}
	if need > MaxWorkingBytes {
		return errMemory(need, MaxWorkingBytes)
	}
	return withRoom(need, work)
}

func withRoom(need int, work func() error) error {
	const spare = 96 << 20 // for the work on the image that follows
	need += spare
	largeWork.Lock()
	defer largeWork.Unlock()
	if int64(need) > memory.Room() {
		runtime.GC()
		if room := memory.Room(); int64(need) > room {
			return errMemory(need, room)
		}
	}
	return work()
}

func errMemory(need int, room int64) error {
	return refusal{limit{message.Errorf("The image needs %d MB of memory to read, and only %d MB is available. "+
		"Scan only the card, at 500 or 600 ppi, and save it as PNG or TIFF.", need>>20, max(0, room)>>20)}}
}

// allocate returns size bytes, if there is room for them.
func allocate(size int) (data []byte, err error) {
	if size <= smallNeed {
		return make([]byte, size), nil
	}
	err = withRoom(size, func() error {
		data = make([]byte, size)
		return nil
	})
	return data, err
}

// newGray returns a black image of a size that has passed checkSize.
func newGray(width, height int) (*image.Gray, error) {
	pixels, err := allocate(width * height)
	if err != nil {
		return nil, err
	}
	return &image.Gray{Pix: pixels, Stride: width, Rect: image.Rect(0, 0, width, height)}, nil
}

// blank returns an image for rows that compressedBytes of input are to fill.
// A file too short to hold them is refused before the memory is taken.
func blank(width, height, compressedBytes int) (*image.Gray, error) {
	const bestCompression = 4096 // beyond what deflate and LZW can do
	if err := checkSize(width, height); err != nil {
		return nil, err
	}
	if width*height/bestCompression > compressedBytes {
		return nil, io.ErrUnexpectedEOF
	}
	return newGray(width, height)
}
