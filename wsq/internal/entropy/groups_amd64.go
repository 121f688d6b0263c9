//go:build !purego

package entropy

import "livescan/wsq/internal/kernel"

// A recipe turns a group of indices into its tokens, from the first marked index to the last.
type recipe struct {
	pick       [groupLen]byte // the index that each token takes, or for none a byte with its top bit set
	add        [groupLen]byte // indexBias to an index; or a run's length
	size       uint64
	first, end uint32 // the first marked index, and one past the last
}

// recipes has one for each byte of marks.
var recipes = func() (all [256]recipe) {
	for marks := range all {
		r := &all[marks]
		for i := range r.pick {
			r.pick[i] = 0x80
		}
		for i := range uint32(groupLen) {
			if marks>>i&1 == 0 {
				continue
			}
			if r.size == 0 {
				r.first = i
			} else if i > r.end {
				r.add[r.size] = byte(i - r.end)
				r.size++
			}
			r.pick[r.size], r.add[r.size] = byte(i), indexBias
			r.size, r.end = r.size+1, i+1
		}
	}
	return all
}()

func (b *Block) addShort(from, next int) (int, int) {
	if kernel.Vector {
		return addShortAVX2(b, &recipes, from, next)
	}
	return b.addShortPlain(from, next)
}

// addShortAVX2 is the twin of addShortPlain. It takes a group at a time, unmarks
// it, and stops before one that may need an escape.
//
//go:noescape
func addShortAVX2(b *Block, all *[256]recipe, from, next int) (at, newNext int)
