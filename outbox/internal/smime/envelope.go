package smime

import (
	"bytes"
	"crypto/aes"
	"crypto/cipher"
	"crypto/rand"
	"crypto/rsa"
	"crypto/sha256"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/asn1"
	"math/big"
	"slices"

	"github.com/smallstep/pkcs7"
)

// These are the structures of RFC 5652, section 6. pkcs7.Encrypt is not used: it takes its algorithms from
// global variables, and its RSA-OAEP parameters leave out the mask's hash, so that others cannot decrypt.
type (
	envelopeInfo struct {
		Kind    asn1.ObjectIdentifier
		Content envelopedData `asn1:"explicit,tag:0"`
	}
	envelopedData struct {
		Version    int
		Recipients []recipient `asn1:"set"`
		Content    encryptedContent
	}
	recipient struct {
		Version      int
		Certificate  issuerAndSerial
		Algorithm    keyAlgorithm
		EncryptedKey []byte
	}
	issuerAndSerial struct {
		Issuer asn1.RawValue
		Serial *big.Int
	}
	keyAlgorithm struct {
		Kind       asn1.ObjectIdentifier
		Parameters asn1.RawValue `asn1:"optional"`
	}
	encryptedContent struct {
		Kind   asn1.ObjectIdentifier
		Cipher struct {
			Kind asn1.ObjectIdentifier
			IV   []byte
		}
		Data []byte `asn1:"tag:0"`
	}
	// oaepParameters is of RFC 4055, section 4.1.
	oaepParameters struct {
		Hash pkix.AlgorithmIdentifier `asn1:"explicit,tag:0"`
		Mask maskFunction             `asn1:"explicit,tag:1"`
	}
	maskFunction struct {
		Kind asn1.ObjectIdentifier
		Hash pkix.AlgorithmIdentifier
	}
)

var oidMGF1 = asn1.ObjectIdentifier{1, 2, 840, 113549, 1, 1, 8}

// envelop encrypts with AES-256-CBC, for certificates that have RSA keys.
func envelop(content []byte, certificates []*x509.Certificate, pkcs1 bool) ([]byte, error) {
	key, iv := make([]byte, 32), make([]byte, aes.BlockSize)
	rand.Read(key)
	rand.Read(iv)
	block, err := aes.NewCipher(key)
	if err != nil {
		return nil, err
	}
	padding := aes.BlockSize - len(content)%aes.BlockSize
	data := slices.Concat(content, bytes.Repeat([]byte{byte(padding)}, padding))
	cipher.NewCBCEncrypter(block, iv).CryptBlocks(data, data)

	envelope := envelopedData{Content: encryptedContent{Kind: pkcs7.OIDData, Data: data}}
	envelope.Content.Cipher.Kind, envelope.Content.Cipher.IV = pkcs7.OIDEncryptionAlgorithmAES256CBC, iv
	for _, certificate := range certificates {
		r, err := wrapKey(key, certificate, pkcs1)
		if err != nil {
			return nil, err
		}
		envelope.Recipients = append(envelope.Recipients, r)
	}
	return asn1.Marshal(envelopeInfo{pkcs7.OIDEnvelopedData, envelope})
}

func wrapKey(key []byte, c *x509.Certificate, pkcs1 bool) (r recipient, err error) {
	r.Certificate = issuerAndSerial{asn1.RawValue{FullBytes: c.RawIssuer}, c.SerialNumber}
	public := c.PublicKey.(*rsa.PublicKey)
	if pkcs1 {
		r.Algorithm = keyAlgorithm{pkcs7.OIDEncryptionAlgorithmRSA, asn1.NullRawValue}
		//nolint:staticcheck // some agencies read nothing newer
		r.EncryptedKey, err = rsa.EncryptPKCS1v15(rand.Reader, public, key)
		return r, err
	}
	hash := pkix.AlgorithmIdentifier{Algorithm: pkcs7.OIDDigestAlgorithmSHA256, Parameters: asn1.NullRawValue}
	parameters, err := asn1.Marshal(oaepParameters{hash, maskFunction{oidMGF1, hash}})
	if err != nil {
		return r, err
	}
	r.Algorithm = keyAlgorithm{pkcs7.OIDEncryptionAlgorithmRSAESOAEP, asn1.RawValue{FullBytes: parameters}}
	r.EncryptedKey, err = rsa.EncryptOAEP(sha256.New(), rand.Reader, public, key, nil)
	return r, err
}
