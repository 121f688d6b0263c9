package smime

import (
	"bytes"
	"crypto/x509"
	"testing"
	"time"
)

func FuzzUnwrap(f *testing.F) {
	f.Add([]byte("\x30\x80\x06\x09\x2a\x86\x48\x86\xf7\x0d\x01\x07\x02\xa0\x80\x30\x03\x02\x01\x01\x00\x00\x00\x00"))
	f.Add([]byte("\x30\x84\xff\xff\xff\xff"))
	f.Fuzz(func(t *testing.T, ber []byte) {
		if der, err := definite(ber); err == nil {
			if again, err := definite(der); err != nil || !bytes.Equal(again, der) {
				t.Errorf("%x becomes %x, and then %x", ber, der, again)
			}
		}
		keys := Keys{agency: []*x509.Certificate{{Raw: []byte("nobody's")}}}
		if _, verdict, err := keys.Unwrap(ber, time.Now()); err == nil && (verdict == nil || verdict.Unvouched == nil) {
			t.Errorf("%x passes for the agency's", ber)
		}
	})
}
