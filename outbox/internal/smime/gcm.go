package smime

import (
	"bytes"
	"crypto"
	"crypto/aes"
	"crypto/cipher"
	"crypto/rand"
	"crypto/rsa"
	"crypto/x509/pkix"
	"encoding/asn1"
	"slices"

	"github.com/smallstep/pkcs7"
)

// authEnvelope is a message encrypted with AES-GCM (RFC 5083 and 5084), which the library does not read.
type authEnvelope struct {
	Kind    asn1.ObjectIdentifier
	Content struct {
		Version    int
		Recipients []recipient `asn1:"set"`
		Encrypted  struct {
			Kind   asn1.ObjectIdentifier
			Cipher struct {
				Kind       asn1.ObjectIdentifier
				Parameters struct{ Nonce []byte }
			}
			Data asn1.RawValue `asn1:"tag:0"`
		}
		Tag []byte
	} `asn1:"explicit,tag:0"`
}

var oidAuthEnvelope = asn1.ObjectIdentifier{1, 2, 840, 113549, 1, 9, 16, 1, 23}

func parseAuthEnvelope(der []byte) (e authEnvelope, is bool) {
	_, err := asn1.Unmarshal(der, &e)
	return e, err == nil && e.Kind.Equal(oidAuthEnvelope)
}

func (e authEnvelope) decrypt(own identity) ([]byte, error) {
	i := slices.IndexFunc(e.Content.Recipients, func(r recipient) bool {
		return bytes.Equal(r.Certificate.Issuer.FullBytes, own.certificate.RawIssuer) &&
			r.Certificate.Serial.Cmp(own.certificate.SerialNumber) == 0
	})
	if i < 0 {
		return nil, ErrForAnother
	}
	r, encrypted := e.Content.Recipients[i], e.Content.Encrypted
	key, err := anyMask{own.key}.Decrypt(rand.Reader, r.EncryptedKey, r.Algorithm.options())
	if err != nil {
		return nil, err
	}
	block, err := aes.NewCipher(key)
	if err != nil {
		return nil, err
	}
	// This form, which takes the nonce ahead of the data, is the one that FIPS 140-only mode allows.
	gcm, err := cipher.NewGCMWithRandomNonce(block)
	if err != nil {
		return nil, err
	}
	sealed, pieces := encrypted.Cipher.Parameters.Nonce, encrypted.Data.Bytes
	for sealed = slices.Clone(sealed); encrypted.Data.IsCompound && len(pieces) > 0; {
		var piece []byte
		if pieces, err = asn1.Unmarshal(pieces, &piece); err != nil {
			return nil, err
		}
		sealed = append(sealed, piece...)
	}
	return gcm.Open(nil, nil, slices.Concat(sealed, pieces, e.Content.Tag), nil)
}

// options says how a content key was encrypted. Nil stands for PKCS #1 v1.5.
func (a keyAlgorithm) options() crypto.DecrypterOpts {
	if !a.Kind.Equal(pkcs7.OIDEncryptionAlgorithmRSAESOAEP) {
		return nil
	}
	var parameters struct {
		Hash pkix.AlgorithmIdentifier `asn1:"optional,explicit,tag:0"`
	}
	_, _ = asn1.Unmarshal(a.Parameters.FullBytes, &parameters) // with the wrong hash, decrypting fails
	switch hash := parameters.Hash.Algorithm; {
	case hash.Equal(pkcs7.OIDDigestAlgorithmSHA256):
		return &rsa.OAEPOptions{Hash: crypto.SHA256}
	case hash.Equal(pkcs7.OIDDigestAlgorithmSHA384):
		return &rsa.OAEPOptions{Hash: crypto.SHA384}
	case hash.Equal(pkcs7.OIDDigestAlgorithmSHA512):
		return &rsa.OAEPOptions{Hash: crypto.SHA512}
	}
	return &rsa.OAEPOptions{Hash: crypto.SHA1}
}
