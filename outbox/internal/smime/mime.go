package smime

import (
	"crypto/rand"
	"encoding/base64"
	"fmt"
	"slices"
)

func encryptedEntity(der []byte) []byte {
	return AppendBase64(attachment("application/pkcs7-mime; smime-type=enveloped-data", "smime.p7m"), der)
}

func signedEntity(entity, der []byte) []byte {
	boundary := "=_" + rand.Text()
	out := fmt.Appendf(nil, "Content-Type: multipart/signed; protocol=\"application/pkcs7-signature\";\r\n"+
		" micalg=sha-256; boundary=%q\r\n\r\n--%[1]s\r\n%s\r\n--%[1]s\r\n%[3]s",
		boundary, entity, attachment("application/pkcs7-signature", "smime.p7s"))
	return fmt.Appendf(AppendBase64(out, der), "--%s--\r\n", boundary)
}

func attachment(kind, name string) []byte {
	return fmt.Appendf(nil, "Content-Type: %s; name=%q\r\nContent-Disposition: attachment; filename=%[2]q\r\n"+
		"Content-Transfer-Encoding: base64\r\n\r\n", kind, name)
}

// base64Line is the bytes that fill one line of 76 characters.
const base64Line = 57

// AppendBase64 appends data as the lines of a mail body.
func AppendBase64(out, data []byte) []byte {
	out = slices.Grow(out, len(data)*7/5+1024)
	for chunk := range slices.Chunk(data, base64Line) {
		out = append(base64.StdEncoding.AppendEncode(out, chunk), '\r', '\n')
	}
	return out
}
