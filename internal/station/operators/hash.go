package operators

import (
	"crypto/rand"
	"crypto/subtle"

	"golang.org/x/crypto/argon2"
	"golang.org/x/text/unicode/norm"
)

const (
	algorithm = "argon2id"
	memoryKiB = 19 << 10
	passes    = 2
	saltSize  = 16
	sumSize   = 32
)

// hash is a stored password. It carries its own costs, so that they can be raised for new ones.
type hash struct {
	Algorithm string `json:"algorithm"`
	MemoryKiB uint32 `json:"memory_kib"`
	Passes    uint32 `json:"passes"`
	Salt      []byte `json:"salt"`
	Sum       []byte `json:"sum"`
}

func newHash(password string) hash {
	h := hash{Algorithm: algorithm, MemoryKiB: memoryKiB, Passes: passes, Salt: make([]byte, saltSize)}
	rand.Read(h.Salt)
	h.Sum = h.sum(password)
	return h
}

// sum normalizes first, because keyboards differ in how they type an accented letter.
func (h hash) sum(password string) []byte {
	return argon2.IDKey([]byte(norm.NFKC.String(password)), h.Salt, h.Passes, h.MemoryKiB, 1, sumSize)
}

func (h hash) matches(password string) bool {
	return subtle.ConstantTimeCompare(h.sum(password), h.Sum) == 1
}

func (h hash) outOfBounds() bool {
	return h.Algorithm != algorithm || h.MemoryKiB > 1<<20 || h.Passes < 1 || h.Passes > 20 || len(h.Sum) != sumSize
}
