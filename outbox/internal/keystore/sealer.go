package keystore

import (
	"crypto/aes"
	"crypto/cipher"
	"crypto/hkdf"
	"crypto/hmac"
	"crypto/sha256"
)

// Sealer encrypts with AES-256-GCM and makes look-up keys that reveal nothing.
type Sealer struct {
	aead     cipher.AEAD
	indexKey []byte
}

// NewSealer derives the two working keys from a master key.
func NewSealer(master []byte) (*Sealer, error) {
	keys, err := hkdf.Key(sha256.New, master, nil, "livescan outbox 1", 2*KeySize)
	if err != nil {
		return nil, err
	}
	block, err := aes.NewCipher(keys[:KeySize])
	if err != nil {
		return nil, err
	}
	aead, err := cipher.NewGCMWithRandomNonce(block)
	if err != nil {
		return nil, err
	}
	return &Sealer{aead: aead, indexKey: keys[KeySize:]}, nil
}

// Seal encrypts plain for one place, so that a value moved elsewhere does not open.
func (s *Sealer) Seal(place, plain []byte) []byte { return s.aead.Seal(nil, nil, plain, place) }

// Open undoes Seal. It fails if any bit, the place or the key differs.
func (s *Sealer) Open(place, sealed []byte) ([]byte, error) {
	return s.aead.Open(nil, nil, sealed, place)
}

// Index returns a keyed hash of data to file it under.
func (s *Sealer) Index(data []byte) []byte {
	mac := hmac.New(sha256.New, s.indexKey)
	mac.Write(data)
	return mac.Sum(nil)[:16]
}
