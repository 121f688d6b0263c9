//go:build !amd64 || purego

package entropy

func (b *Block) addShort(from, next int) (int, int) { return b.addShortPlain(from, next) }
