package operators

import (
	"crypto/fips140"
	"crypto/pbkdf2"
	"crypto/rand"
	"crypto/sha256"
	"crypto/subtle"

	"golang.org/x/crypto/argon2"
	"golang.org/x/text/unicode/norm"
)

const (
	argon2id     = "argon2id"
	pbkdf2SHA256 = "pbkdf2-sha256"

	memoryKiB    = 19 << 10
	argon2Passes = 2
	saltSize     = 16
	sumSize      = 32
)

// pbkdf2Passes is OWASP's figure for SHA-256. Tests lower it.
var pbkdf2Passes uint32 = 600_000

// hash is a stored password or recovery code. It carries its own costs, so that they can be raised for new ones.
type hash struct {
	Algorithm string `json:"algorithm"`
	MemoryKiB uint32 `json:"memory_kib,omitempty"`
	Passes    uint32 `json:"passes"`
	Salt      []byte `json:"salt"`
	Sum       []byte `json:"sum"`
}

// newHash prefers Argon2id, which costs a guesser more, but which FIPS 140-3 does not approve.
func newHash(password string) hash {
	if fips140.Enabled() {
		return hash{Algorithm: pbkdf2SHA256, Passes: pbkdf2Passes}.of(password)
	}
	return hash{Algorithm: argon2id, MemoryKiB: memoryKiB, Passes: argon2Passes}.of(password)
}

func (h hash) of(secret string) hash {
	h.Salt = make([]byte, saltSize)
	rand.Read(h.Salt)
	h.Sum = h.sum(secret)
	return h
}

// sum normalizes first, because keyboards differ in how they type an accented letter.
func (h hash) sum(secret string) []byte {
	secret = norm.NFKC.String(secret)
	if h.Algorithm == argon2id {
		return argon2.IDKey([]byte(secret), h.Salt, h.Passes, h.MemoryKiB, 1, sumSize)
	}
	sum, _ := pbkdf2.Key(sha256.New, secret, h.Salt, int(h.Passes), sumSize) // it refuses only what is out of bounds
	return sum
}

func (h hash) matches(secret string) bool {
	return subtle.ConstantTimeCompare(h.sum(secret), h.Sum) == 1
}

// unapproved reports whether the mode that is on calls for another algorithm.
func (h hash) unapproved() bool { return fips140.Enabled() && h.Algorithm != pbkdf2SHA256 }

func (h hash) outOfBounds() bool {
	bearable := h.Algorithm == argon2id && h.MemoryKiB <= 1<<20 && h.Passes <= 20 ||
		h.Algorithm == pbkdf2SHA256 && h.Passes <= 10_000_000 && len(h.Salt) >= saltSize
	return !bearable || h.Passes < 1 || len(h.Sum) != sumSize
}
