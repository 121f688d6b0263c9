package testserver

import (
	"bytes"
	"crypto/rand"
	"crypto/rsa"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/pem"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"livescan/internal/testkit"
)

func check(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

// Correspondent is someone with an S/MIME certificate.
type Correspondent struct {
	// CertFile is the certificate, and BothFile that and its key.
	CertFile, BothFile string

	certificate *x509.Certificate
	key         *rsa.PrivateKey
}

// rsaKeys has one key for each address, since they are slow to make.
var rsaKeys sync.Map

// NewCorrespondent makes a certificate that ends after life. With no issuer it is self-signed, and can issue others.
func NewCorrespondent(tb testing.TB, address string, life time.Duration, issuer *Correspondent) *Correspondent {
	tb.Helper()
	generate, _ := rsaKeys.LoadOrStore(address,
		sync.OnceValues(func() (*rsa.PrivateKey, error) { return rsa.GenerateKey(rand.Reader, 2048) }))
	key, err := generate.(func() (*rsa.PrivateKey, error))()
	check(tb, err)
	dir := tb.TempDir()
	c := &Correspondent{filepath.Join(dir, "cert.pem"), filepath.Join(dir, "both.pem"), &x509.Certificate{
		Subject: pkix.Name{CommonName: strings.Split(address, "@")[0]}, EmailAddresses: []string{address},
		NotBefore: time.Now().AddDate(-1, 0, 0), NotAfter: time.Now().Add(life),
		IsCA: issuer == nil, BasicConstraintsValid: true,
	}, key}
	if issuer == nil {
		issuer = c
	}
	der, err := x509.CreateCertificate(rand.Reader, c.certificate, issuer.certificate, key.Public(), issuer.key)
	check(tb, err)
	text := pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: der})
	check(tb, os.WriteFile(c.CertFile, text, 0o600))
	text = append(text,
		pem.EncodeToMemory(&pem.Block{Type: "RSA PRIVATE KEY", Bytes: x509.MarshalPKCS1PrivateKey(key)})...)
	check(tb, os.WriteFile(c.BothFile, text, 0o600))
	return c
}

// OpenSSL runs openssl on some input, and returns its output.
func OpenSSL(tb testing.TB, input []byte, args ...string) []byte {
	tb.Helper()
	var complaints bytes.Buffer
	cmd := exec.Command(testkit.Program(tb, "openssl"), args...)
	cmd.Stdin, cmd.Stderr = bytes.NewReader(input), &complaints
	output, err := cmd.Output()
	if err != nil {
		tb.Fatalf("openssl %v: %v\n%s", args, err, &complaints)
	}
	return output
}
