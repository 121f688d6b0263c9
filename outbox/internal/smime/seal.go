package smime

import (
	"crypto/rsa"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/asn1"
	"errors"
	"slices"
	"time"

	"github.com/smallstep/pkcs7"

	"livescan/internal/sys/message"
)

// Sealer signs and then encrypts, each if it has a certificate for that.
type Sealer struct {
	signer     *identity
	chain      []*x509.Certificate
	recipients []*x509.Certificate
	pkcs1      bool
}

// Sealer chooses the certificates to send with. It fails if one that is set cannot serve: nothing falls back to clear.
func (k Keys) Sealer(now time.Time) (Sealer, error) {
	s := Sealer{chain: k.chain, pkcs1: k.pkcs1}
	if i := slices.IndexFunc(k.own, func(own identity) bool {
		return current(own.certificate, now) && allows(own.certificate, forSigning)
	}); i >= 0 {
		s.signer = &k.own[i]
	} else if len(k.own) > 0 {
		return s, errors.New("The station's S/MIME certificate has expired, is not valid yet or is not for signing, " +
			"so nothing was sent. Check this station's clock, or install a new certificate.")
	}
	s.recipients = slices.DeleteFunc(holders(k.agency), func(c *x509.Certificate) bool {
		_, isRSA := c.PublicKey.(*rsa.PublicKey)
		return !isRSA || !current(c, now) || !allows(c, x509.KeyUsageKeyEncipherment)
	})
	if len(k.agency) > 0 && len(s.recipients) == 0 {
		return s, errors.New("The agency's S/MIME certificate has expired, is not valid yet or is not an RSA " +
			"certificate for encrypting, so nothing was sent. Check this station's clock, " +
			"or ask the agency for another.")
	}
	return s, nil
}

// Seal returns a MIME entity that protects another, whose lines end in CRLF.
func (s Sealer) Seal(entity []byte) ([]byte, error) {
	err := safely(func() (err error) {
		if s.signer != nil {
			entity, err = s.sign(entity)
		}
		if err != nil || len(s.recipients) == 0 {
			return err
		}
		der, err := envelop(entity, s.recipients, s.pkcs1)
		entity = encryptedEntity(der)
		return err
	})
	if err != nil {
		return nil, message.Errorf(
			"The mail cannot be signed or encrypted (%v), so nothing was sent. Check the S/MIME settings.", err)
	}
	return entity, nil
}

// capabilities asks the agency to reply with AES. Without it, some systems fall back on older ciphers.
var capabilities = pkcs7.Attribute{
	Type: asn1.ObjectIdentifier{1, 2, 840, 113549, 1, 9, 15},
	Value: []pkix.AlgorithmIdentifier{
		{Algorithm: pkcs7.OIDEncryptionAlgorithmAES256CBC}, {Algorithm: pkcs7.OIDEncryptionAlgorithmAES128CBC},
	},
}

func (s Sealer) sign(entity []byte) ([]byte, error) {
	signed, err := pkcs7.NewSignedData(entity)
	if err != nil {
		return nil, err
	}
	signed.SetDigestAlgorithm(pkcs7.OIDDigestAlgorithmSHA256)
	if err := signed.AddSigner(s.signer.certificate, s.signer.key,
		pkcs7.SignerInfoConfig{ExtraSignedAttributes: []pkcs7.Attribute{capabilities}}); err != nil {
		return nil, err
	}
	for _, certificate := range s.chain {
		if !certificate.Equal(s.signer.certificate) {
			signed.AddCertificate(certificate)
		}
	}
	signed.Detach()
	der, err := signed.Finish()
	return signedEntity(entity, der), err
}
