// Package smime signs, encrypts, verifies and decrypts mail (RFC 8551).
package smime

import (
	"bytes"
	"crypto"
	"crypto/x509"
	"encoding/pem"
	"errors"
	"fmt"
	"io"
	"net/mail"
	"os"
	"slices"
	"strings"
	"time"

	"software.sslmate.com/src/go-pkcs12"

	"livescan/internal/sys/message"
	"livescan/internal/sys/textfile"
	"livescan/outbox/transport"
)

// Keys are the certificates of one destination or source. The zero value has none.
type Keys struct {
	// own are the station's, latest first. An earlier one still decrypts what was sent to it.
	own []identity
	// chain is every certificate in the station's file.
	chain  []*x509.Certificate
	agency []*x509.Certificate
	// sender is the address for which an authority among agency may vouch.
	sender string
	pkcs1  bool
}

type identity struct {
	certificate *x509.Certificate
	key         crypto.Signer
}

// Load reads an endpoint's S/MIME files.
func Load(e transport.Endpoint) (k Keys, err error) {
	k.pkcs1 = e.SMIMEPKCS1
	if address, err := mail.ParseAddress(e.MailFrom); err == nil {
		k.sender = address.Address
	}
	if e.SMIMEAgencyFile != "" {
		if k.agency, _, err = readFile(e.SMIMEAgencyFile, ""); err != nil {
			return k, err
		}
		if len(k.agency) == 0 {
			return k, message.Errorf("The file %s holds no certificate. "+
				"Ask the agency for its S/MIME certificate as a .pem or .cer file.", e.SMIMEAgencyFile)
		}
	}
	if e.SMIMECertFile != "" {
		err = k.loadOwn(e)
	}
	return k, err
}

func (k *Keys) loadOwn(e transport.Endpoint) error {
	var keys []crypto.Signer
	for _, path := range slices.Compact([]string{e.SMIMECertFile, e.SMIMEKeyFile}) {
		if path == "" {
			continue
		}
		certificates, more, err := readFile(path, e.SMIMEPassword)
		if err != nil {
			return err
		}
		if keys = append(keys, more...); path == e.SMIMECertFile {
			k.chain = certificates
		}
	}
	for _, certificate := range k.chain {
		public, can := certificate.PublicKey.(interface{ Equal(crypto.PublicKey) bool })
		if i := slices.IndexFunc(keys, func(key crypto.Signer) bool {
			return can && public.Equal(key.Public())
		}); i >= 0 {
			k.own = append(k.own, identity{certificate, keys[i]})
		}
	}
	if len(k.own) == 0 {
		return message.Errorf("The station's S/MIME certificate in %s has no matching private key. "+
			"Give a .p12 or .pfx file that holds both, or the key as an unencrypted PEM file.", e.SMIMECertFile)
	}
	slices.SortFunc(k.own, func(a, b identity) int { return b.certificate.NotAfter.Compare(a.certificate.NotAfter) })
	return nil
}

// maxKeyFile bounds a file of certificates and keys, in bytes.
const maxKeyFile = 1 << 20

// readFile reads PEM, one certificate in DER, or PKCS #12.
func readFile(path string, password transport.Secret) (certs []*x509.Certificate, keys []crypto.Signer, err error) {
	var data []byte
	file, err := os.Open(path)
	if err == nil {
		defer file.Close()
		data, err = io.ReadAll(io.LimitReader(file, maxKeyFile))
	}
	if err != nil {
		return nil, nil, message.Errorf("A certificate or key cannot be read (%w). Correct the file's name.", err)
	}
	if certificate, err := x509.ParseCertificate(data); err == nil {
		return []*x509.Certificate{certificate}, nil, nil
	}
	if !bytes.HasPrefix(data, []byte{0x30}) || bytes.Contains(data, []byte("-----BEGIN")) {
		certs, keys = readPEM(data)
		return certs, keys, nil
	}
	err = safely(func() error {
		key, certificate, issuers, err := pkcs12.DecodeChain(data, string(password))
		if signer, signs := key.(crypto.Signer); signs {
			certs, keys = append([]*x509.Certificate{certificate}, issuers...), []crypto.Signer{signer}
		}
		return err
	})
	switch {
	case errors.Is(err, pkcs12.ErrIncorrectPassword):
		err = message.Errorf("The password of the certificate file %s is missing or wrong. Enter it again.", path)
	case err != nil:
		err = message.Errorf("The certificate file %s cannot be used (%v). Have it saved as PEM.", path, err)
	}
	return certs, keys, err
}

func readPEM(data []byte) (certificates []*x509.Certificate, keys []crypto.Signer) {
	text, _ := textfile.Decode(data) // what is no text holds no PEM
	data = []byte(strings.NewReplacer("\ufeff", "", "\r\n", "\n", "\r", "\n").Replace(text))
	for block, rest := pem.Decode(data); block != nil; block, rest = pem.Decode(rest) {
		if certificate, err := x509.ParseCertificate(block.Bytes); err == nil {
			certificates = append(certificates, certificate)
		} else if key, err := x509.ParsePKCS1PrivateKey(block.Bytes); err == nil {
			keys = append(keys, key)
		} else if key, err := x509.ParseECPrivateKey(block.Bytes); err == nil {
			keys = append(keys, key)
		} else if key, err := x509.ParsePKCS8PrivateKey(block.Bytes); err == nil {
			if signer, signs := key.(crypto.Signer); signs {
				keys = append(keys, signer)
			}
		}
	}
	return certificates, keys
}

// safely turns a panic into an error. The libraries panic on some damaged input,
// and Go on an algorithm that FIPS 140-only mode forbids.
func safely(step func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%v", cause)
		}
	}()
	return step()
}

// holders returns the certificates that issued no other among them.
func holders(all []*x509.Certificate) []*x509.Certificate {
	return slices.DeleteFunc(slices.Clone(all), func(c *x509.Certificate) bool {
		return slices.ContainsFunc(all, func(other *x509.Certificate) bool { return issued(c, other) })
	})
}

func issued(issuer, c *x509.Certificate) bool {
	return bytes.Equal(issuer.RawSubject, c.RawIssuer) && !bytes.Equal(c.RawSubject, c.RawIssuer)
}

func current(c *x509.Certificate, now time.Time) bool {
	return !now.Before(c.NotBefore) && !now.After(c.NotAfter)
}

func allows(c *x509.Certificate, usage x509.KeyUsage) bool {
	return c.KeyUsage == 0 || c.KeyUsage&usage != 0
}

func nameOf(c *x509.Certificate) string {
	return strings.TrimSpace(c.Subject.CommonName + " " + strings.Join(c.EmailAddresses, " "))
}

// Expiry returns when a file of certificates stops serving, or the zero time if it cannot be read.
// Of certificates that serve one purpose, the latest counts, since it is the renewal.
func Expiry(path string, password transport.Secret) (end time.Time) {
	all, _, _ := readFile(path, password)
	latest := map[x509.KeyUsage]time.Time{}
	for _, c := range holders(all) {
		for _, usage := range []x509.KeyUsage{forSigning, x509.KeyUsageKeyEncipherment, x509.KeyUsageCertSign} {
			if allows(c, usage) && (c.IsCA || usage != x509.KeyUsageCertSign) && c.NotAfter.After(latest[usage]) {
				latest[usage] = c.NotAfter
			}
		}
	}
	for _, last := range latest {
		if end.IsZero() || last.Before(end) {
			end = last
		}
	}
	return end
}

const forSigning = x509.KeyUsageDigitalSignature | x509.KeyUsageContentCommitment
