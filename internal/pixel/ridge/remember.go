package ridge

import (
	"hash/maphash"
	"image"
	"runtime"
	"sync"
	"weak"

	"livescan/internal/pixel/gray"
)

// A print goes to several public functions that each take an image and cannot take a Map: for its gray
// range on a card, its fingertips, its crop and its score. So each image's map is kept while the image lives.
var (
	memos sync.Map // from weak.Pointer[image.Gray] to memo
	seed  = maphash.MakeSeed()
)

// memo has a hash of the pixels, which costs a fortieth of the analysis, since a caller may change them.
type memo struct {
	hash   uint64
	ridges *Map
}

// Analyze returns the map of img: the one that it made before, if the pixels are the same.
// The caller must not change the map.
func Analyze(img *image.Gray) *Map {
	key, hash := weak.Make(img), hashOf(img)
	if kept, ok := memos.Load(key); ok && kept.(memo).hash == hash && kept.(memo).ridges.Bounds == img.Rect {
		return kept.(memo).ridges
	}
	ridges := analyze(img)
	if _, replaced := memos.Swap(key, memo{hash, ridges}); !replaced {
		runtime.AddCleanup(img, func(key weak.Pointer[image.Gray]) { memos.Delete(key) }, key)
	}
	return ridges
}

func hashOf(img *image.Gray) (hash uint64) {
	if img.Stride == img.Rect.Dx() {
		return maphash.Bytes(seed, img.Pix)
	}
	for y := range img.Rect.Dy() {
		hash = maphash.Comparable(seed, [2]uint64{hash, maphash.Bytes(seed, gray.Row(img, y))})
	}
	return hash
}
