package smime

import (
	"bytes"
	"crypto"
	"crypto/rsa"
	"crypto/x509"
	"errors"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/smallstep/pkcs7"
)

// Verdict is what a signature says of its content. Both are nil for a sound signature of the agency's.
type Verdict struct {
	// Forged is why the signature is not known to match.
	Forged error
	// Unvouched is why it is not known to be the agency's.
	Unvouched error
}

// A response keeps these as lines of text, so each is a constant that can be translated, with any
// detail on a line below.
var (
	errUnconfirmed = errors.New("The signature of the message that held it cannot be confirmed.")
	errExpired     = errors.New("The message that held it is signed with a certificate that is not valid today.")
	errStranger    = errors.New("The message that held it is signed with a certificate that is not the agency's.")
	errUnreadable  = errors.New("The S/MIME message cannot be opened. " +
		"Ask the agency to send it again, encrypted with RSA and AES-256-CBC.")
	errUnsigned = errors.New("The message that held it is not signed, though the agency's mail should be.")
	errAltered  = errors.New("The signature of the message that held it does not match. It may have been altered.")
	errNoKey    = errors.New("The message is encrypted, and this source has no S/MIME certificate. " +
		"Set the station's certificate for it.")
	// ErrForAnother means that a message was encrypted for a certificate that the station does not have.
	ErrForAnother = errors.New("The message is encrypted for a certificate that is not this station's. " +
		"Check that the agency has the station's current one.")
)

// Unsigned returns what is wrong with content that has no signature, or nil if none is demanded.
func (k Keys) Unsigned() error {
	if len(k.agency) == 0 {
		return nil
	}
	return errUnsigned
}

// VerifyDetached checks the first part of a multipart/signed entity, and returns it as it was signed.
func (k Keys) VerifyDetached(content, signature []byte, now time.Time) ([]byte, Verdict) {
	der, err := definite(signature)
	if err != nil {
		return content, uncheckable(err)
	}
	p7, err := parse(der)
	if err != nil {
		return content, uncheckable(err)
	}
	p7.Content = content
	verdict := k.verify(p7, now)
	if verdict.Forged == nil {
		return content, verdict
	}
	// Text is signed with CRLF, however it is stored.
	p7.Content = bytes.ReplaceAll(bytes.ReplaceAll(content, []byte("\r\n"), []byte("\n")), []byte("\n"), []byte("\r\n"))
	if second := k.verify(p7, now); second.Forged == nil {
		return p7.Content, second
	}
	return content, verdict
}

func uncheckable(cause error) Verdict {
	err := errors.Join(errUnconfirmed, cause)
	return Verdict{err, err}
}

// maxSigners bounds the work that one signature can ask for.
const maxSigners = 8

func (k Keys) verify(p7 *pkcs7.PKCS7, now time.Time) Verdict {
	if len(p7.Signers) > maxSigners {
		return uncheckable(errShape)
	}
	// The agency's come first, so that no look-alike in the message stands in for one.
	p7.Certificates = slices.Concat(k.agency, p7.Certificates)
	err := safely(p7.Verify)
	if _, altered := errors.AsType[*pkcs7.MessageDigestMismatchError](err); altered {
		return Verdict{errAltered, errAltered}
	} else if err != nil {
		return uncheckable(err)
	}
	var verdict Verdict
	for i := range p7.Signers {
		one := *p7
		one.Signers = p7.Signers[i : i+1]
		if verdict.Unvouched = k.vouch(one.GetOnlySigner(), p7.Certificates, now); verdict.Unvouched == nil {
			break
		}
	}
	return verdict
}

// vouch accepts the agency's own certificate, or one that an authority in its file issued for its address.
// An authority alone would not do, since it issues certificates to others too.
func (k Keys) vouch(signer *x509.Certificate, others []*x509.Certificate, now time.Time) error {
	if !current(signer, now) {
		return errors.Join(errExpired, errors.New(nameOf(signer)))
	}
	if slices.ContainsFunc(k.agency, signer.Equal) {
		return nil
	}
	options := x509.VerifyOptions{
		Roots: pool(k.agency), Intermediates: pool(others), CurrentTime: now,
		KeyUsages: []x509.ExtKeyUsage{x509.ExtKeyUsageEmailProtection},
	}
	if allows(signer, forSigning) &&
		slices.ContainsFunc(signer.EmailAddresses, func(a string) bool { return strings.EqualFold(a, k.sender) }) &&
		safely(func() error { _, err := signer.Verify(options); return err }) == nil {
		return nil
	}
	return errors.Join(errStranger, errors.New(nameOf(signer)))
}

func pool(certificates []*x509.Certificate) *x509.CertPool {
	all := x509.NewCertPool()
	for _, c := range certificates {
		all.AddCert(c)
	}
	return all
}

// Unwrap returns the content of an application/pkcs7-mime entity, with a verdict if it was signed.
func (k Keys) Unwrap(ber []byte, now time.Time) ([]byte, *Verdict, error) {
	der, err := definite(ber)
	if err != nil {
		return nil, nil, unreadable(err)
	}
	if envelope, is := parseAuthEnvelope(der); is {
		content, err := k.decrypt(envelope.decrypt)
		return content, nil, err
	}
	p7, err := parse(der)
	if err != nil {
		return nil, nil, unreadable(err)
	}
	if len(p7.Signers) > 0 || len(p7.Content) > 0 {
		verdict := k.verify(p7, now)
		return p7.Content, &verdict, nil
	}
	content, err := k.decrypt(func(own identity) ([]byte, error) {
		content, err := p7.Decrypt(own.certificate, anyMask{own.key})
		if err != nil && strings.Contains(err.Error(), "recipient") { // the library's error has no type
			err = ErrForAnother
		}
		return content, err
	})
	return content, nil, err
}

// decrypt tries each of the station's certificates.
func (k Keys) decrypt(with func(identity) ([]byte, error)) (content []byte, err error) {
	if len(k.own) == 0 {
		return nil, errNoKey
	}
	failure := ErrForAnother
	for _, own := range k.own {
		err = safely(func() (err error) {
			content, err = with(own)
			return err
		})
		if err == nil {
			return content, nil
		} else if !errors.Is(err, ErrForAnother) {
			failure = unreadable(err)
		}
	}
	return nil, failure
}

func unreadable(cause error) error { return errors.Join(errUnreadable, cause) }

// anyMask also decrypts RSA-OAEP whose mask is made with SHA-1, the standard's default, which the library overlooks.
type anyMask struct{ crypto.Signer }

func (m anyMask) Decrypt(random io.Reader, wrapped []byte, options crypto.DecrypterOpts) ([]byte, error) {
	private, isRSA := m.Signer.(*rsa.PrivateKey)
	if !isRSA {
		return nil, pkcs7.ErrUnsupportedKeyType
	}
	key, err := private.Decrypt(random, wrapped, options)
	if oaep, isOAEP := options.(*rsa.OAEPOptions); isOAEP && errors.Is(err, rsa.ErrDecryption) {
		return private.Decrypt(random, wrapped, &rsa.OAEPOptions{Hash: oaep.Hash, MGFHash: crypto.SHA1})
	}
	return key, err
}
