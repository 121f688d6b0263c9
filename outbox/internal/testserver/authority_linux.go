package testserver

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/pem"
	"net"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"
)

// Authority is an agency's own certificate authority.
type Authority struct {
	// CAFile is its certificate. ClientFile holds a station's certificate and key.
	CAFile, ClientFile string

	// server is a certificate for 127.0.0.1 alone, with its key.
	server, root []byte
}

// NewAuthority makes an authority and its certificates.
func NewAuthority(tb testing.TB) *Authority {
	tb.Helper()
	var rootKey *ecdsa.PrivateKey
	var root *x509.Certificate
	issue := func(name string, template *x509.Certificate) (certificate, key []byte) {
		private, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
		check(tb, err)
		template.Subject = pkix.Name{CommonName: name}
		template.NotBefore, template.NotAfter = time.Now().Add(-time.Hour), time.Now().Add(24*time.Hour)
		if root == nil {
			root, rootKey = template, private
		}
		der, err := x509.CreateCertificate(rand.Reader, template, root, private.Public(), rootKey)
		check(tb, err)
		keyDER, err := x509.MarshalPKCS8PrivateKey(private)
		check(tb, err)
		return pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: der}),
			pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: keyDER})
	}
	dir := tb.TempDir()
	a := &Authority{CAFile: filepath.Join(dir, "ca.pem"), ClientFile: filepath.Join(dir, "client.pem")}
	a.root, _ = issue("authority", &x509.Certificate{
		IsCA: true, BasicConstraintsValid: true, KeyUsage: x509.KeyUsageCertSign,
	})
	certificate, key := issue("server", &x509.Certificate{IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)}})
	a.server = slices.Concat(certificate, key)
	certificate, key = issue(User, &x509.Certificate{ExtKeyUsage: []x509.ExtKeyUsage{x509.ExtKeyUsageClientAuth}})
	check(tb, os.WriteFile(a.ClientFile, append(certificate, key...), 0o600))
	check(tb, os.WriteFile(a.CAFile, a.root, 0o600))
	return a
}
