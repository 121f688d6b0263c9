package letter

import (
	"bytes"
	"crypto/fips140"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"livescan/outbox/internal/smime"
	"livescan/outbox/internal/testserver"
	"livescan/outbox/transport"
)

const year = 365 * 24 * time.Hour

// binary holds every line end that signing might mangle.
var binary = []byte(response + strings.Repeat("\r\n.\n\r\x00\xff", 2000))

func load(t *testing.T, e transport.Endpoint) smime.Keys {
	t.Helper()
	keys, err := smime.Load(e)
	if err != nil {
		t.Fatal(err)
	}
	return keys
}

func TestOpenSSLReadsWhatIsSealed(t *testing.T) {
	station := testserver.NewCorrespondent(t, "station@pd.example", year, nil)
	agency := testserver.NewCorrespondent(t, "afis@agency.example", year, nil)
	for _, e := range []transport.Endpoint{
		{SMIMECertFile: station.BothFile},
		{SMIMEAgencyFile: agency.CertFile},
		{SMIMECertFile: station.CertFile, SMIMEKeyFile: station.BothFile, SMIMEAgencyFile: agency.CertFile},
		{SMIMECertFile: station.BothFile, SMIMEAgencyFile: agency.CertFile, SMIMEPKCS1: !fips140.Enforced()},
	} {
		sealer, err := load(t, e).Sealer(time.Now())
		if err != nil {
			t.Fatal(err)
		}
		content := Content("T.eft", binary)
		got, err := sealer.Seal(content)
		if err != nil {
			t.Fatal(err)
		}
		got = append(Heading("a@b.example", "c@d.example", "T.eft", binary, time.Now()), got...)
		if e.SMIMEAgencyFile != "" {
			got = testserver.OpenSSL(t, got, "cms", "-decrypt", "-recip", agency.BothFile)
		}
		if e.SMIMECertFile != "" {
			got = testserver.OpenSSL(t, got, "cms", "-verify", "-CAfile", station.CertFile)
		}
		if !bytes.Equal(got, content) {
			t.Errorf("%+v: OpenSSL read other bytes", e)
		}
	}
}

func TestWhatOpenSSLSealsIsRead(t *testing.T) {
	authority := testserver.NewCorrespondent(t, "ca@state.example", year, nil)
	agency := testserver.NewCorrespondent(t, "afis@agency.example", year, authority)
	station := testserver.NewCorrespondent(t, "station@pd.example", year, authority)
	impostor := testserver.NewCorrespondent(t, "afis@agency.example", year, nil)
	sign := func(by *testserver.Correspondent, content []byte, more ...string) []byte {
		return testserver.OpenSSL(t, content, append([]string{"cms", "-sign", "-signer", by.BothFile}, more...)...)
	}
	encrypt := func(to *testserver.Correspondent, content []byte, more ...string) []byte {
		return testserver.OpenSSL(t, content, append([]string{"cms", "-encrypt", "-recip", to.CertFile}, more...)...)
	}
	oaep := []string{"-aes256", "-keyopt", "rsa_padding_mode:oaep", "-keyopt", "rsa_oaep_md:sha256"}
	gcm := slices.Clip(append([]string{"-aes-256-gcm"}, oaep[1:]...))
	lastByteChanged := func(der []byte) []byte { return append(slices.Clone(der[:len(der)-1]), ^der[len(der)-1]) }
	plain := Content("T.sre", binary)
	signed, opaque := sign(agency, plain), sign(agency, plain, "-nodetach")
	altered := bytes.Replace(signed, []byte("is attached"), []byte("is ATTACHED"), 1)
	der := sign(agency, plain, "-nodetach", "-outform", "DER")
	asPart := func(der []byte) []byte {
		return smime.AppendBase64(lines("Content-Type: application/octet-stream; name=smime.p7m",
			"Content-Transfer-Encoding: base64", ""), der)
	}
	pinned := transport.Endpoint{SMIMECertFile: station.BothFile, SMIMEAgencyFile: agency.CertFile}
	byAuthority := transport.Endpoint{SMIMEAgencyFile: authority.CertFile, MailFrom: "AFIS@agency.example"}

	type example struct {
		keys          transport.Endpoint
		raw           []byte
		doubt, locked string
	}
	examples := map[string]example{
		"detached":             {keys: pinned, raw: signed},
		"stored with LF":       {keys: pinned, raw: bytes.ReplaceAll(signed, []byte("\r\n"), []byte("\n"))},
		"sent with CRLF":       {keys: pinned, raw: sign(agency, plain, "-crlfeol")},
		"without certificates": {keys: pinned, raw: sign(agency, plain, "-nocerts")},
		"opaque":               {keys: pinned, raw: opaque},
		"opaque, streamed":     {keys: pinned, raw: sign(agency, plain, "-nodetach", "-stream")},
		"opaque, bare file":    {keys: pinned, raw: sign(agency, binary, "-nodetach", "-binary")},
		"opaque, no settings":  {raw: opaque},
		"as an attachment":     {keys: pinned, raw: asPart(der)},
		"signed, encrypted":    {keys: pinned, raw: encrypt(station, signed, oaep...)},
		"encrypted, signed":    {keys: pinned, raw: sign(agency, encrypt(station, plain, oaep...))},
		"encrypted, streamed":  {keys: pinned, raw: encrypt(station, opaque, append(oaep, "-stream")...)},
		"forwarded":            {keys: pinned, raw: []byte(forwarded(string(encrypt(station, opaque, oaep...))))},
		"forwarded and signed": {keys: pinned, raw: sign(station, []byte(forwarded(string(opaque))))},
		"by its authority":     {keys: byAuthority, raw: signed},

		"unsigned":             {pinned, plain, "not signed", ""},
		"only encrypted":       {pinned, encrypt(station, plain, oaep...), "not signed", ""},
		"altered":              {pinned, altered, "does not match", ""},
		"altered, no settings": {transport.Endpoint{}, altered, "does not match", ""},
		"altered, opaque": {
			pinned, asPart(bytes.Replace(der, []byte("is attached"), []byte("is ATTACHED"), 1)), "does not match", "",
		},
		"altered, signed again":      {pinned, sign(agency, []byte(forwarded(string(altered)))), "does not match", ""},
		"wrong signature":            {pinned, asPart(lastByteChanged(der)), "confirmed", ""},
		"no signature part":          {pinned, []byte(multipart("signed", string(plain))), "confirmed", ""},
		"impostor":                   {pinned, sign(impostor, plain), "not the agency's", ""},
		"impostor, by authority":     {byAuthority, sign(impostor, plain), "not the agency's", ""},
		"the authority's other user": {byAuthority, sign(station, plain), "not the agency's", ""},
		"beside a signed note": {
			pinned, []byte(multipart("mixed", string(sign(agency, []byte("\r\nHello\r\n"))), string(plain))),
			"not signed", "",
		},

		"for another":   {pinned, encrypt(agency, signed, oaep...), "", "not this station's"},
		"no key":        {transport.Endpoint{}, encrypt(station, signed, oaep...), "", "no S/MIME certificate"},
		"GCM":           {pinned, encrypt(station, signed, gcm...), "", ""},
		"GCM, streamed": {pinned, encrypt(station, signed, append(gcm, "-stream")...), "", ""},
		"GCM, altered": {pinned, asPart(lastByteChanged(encrypt(station, signed, append(gcm, "-outform", "DER")...))),
			"", "cannot be opened"},
		"AES-192":     {pinned, encrypt(station, signed, append(oaep, "-aes192")...), "", "AES-256-CBC"},
		"nested deep": {pinned, asPart(bytes.Repeat([]byte{0x30, 0x80}, 100_000)), "", "cannot be opened"},
	}
	for name, e := range map[string]example{
		"PKCS #1":      {pinned, encrypt(station, signed, "-aes128"), "", "FIPS"},
		"GCM, PKCS #1": {pinned, encrypt(station, signed, "-aes-128-gcm"), "", "FIPS"},
		"Triple DES":   {pinned, encrypt(station, signed, "-des3"), "", "FIPS"},
		"OAEP, SHA-1":  {pinned, encrypt(station, signed, oaep[:3]...), "", "FIPS"},
		"SHA-1 mask":   {pinned, encrypt(station, signed, append(oaep, "-keyopt", "rsa_mgf1_md:sha1")...), "", "FIPS"},
		"SHA-1":        {pinned, sign(agency, plain, "-md", "sha1"), "FIPS", ""},
	} {
		if !fips140.Enforced() {
			e.doubt, e.locked = "", ""
		}
		examples[name] = e
	}
	says := func(err error, words string) bool {
		return (err == nil) == (words == "") && strings.Contains(fmt.Sprint(err), words)
	}
	for name, e := range examples {
		p := Open(e.raw, load(t, e.keys), time.Now())
		if read := len(p.Files) == 1 && bytes.Equal(p.Files[0].Data, binary); read != (e.locked == "") ||
			!says(p.Doubt, e.doubt) || !says(p.Locked, e.locked) {
			t.Errorf("%s: %d files, doubt %v, locked %v", name, len(p.Files), p.Doubt, p.Locked)
		}
	}
	if p := Open(signed, load(t, pinned), time.Now().Add(2*year)); !says(p.Doubt, "not valid today") {
		t.Errorf("an expired signature gives the doubt %v", p.Doubt)
	}
}

func TestCertificateFiles(t *testing.T) {
	old := testserver.NewCorrespondent(t, "station@pd.example", -time.Hour, nil)
	renewed := testserver.NewCorrespondent(t, "station@pd.example", year, nil)
	other := testserver.NewCorrespondent(t, "afis@agency.example", year, nil)
	save := func(data []byte) string {
		path := filepath.Join(t.TempDir(), "file")
		if err := os.WriteFile(path, data, 0o600); err != nil {
			t.Fatal(err)
		}
		return path
	}
	oldText, _ := os.ReadFile(old.BothFile)
	newText, _ := os.ReadFile(renewed.BothFile)
	both := save(slices.Concat([]byte("\ufeff"), oldText, bytes.ReplaceAll(newText, []byte("\n"), []byte("\r"))))
	bundle := save(testserver.OpenSSL(t, nil, "pkcs12", "-export", "-in", renewed.BothFile, "-passout", "pass:sesame"))
	der := save(testserver.OpenSSL(t, nil, "x509", "-in", other.CertFile, "-outform", "DER"))
	for e, words := range map[transport.Endpoint]string{
		{SMIMECertFile: both, SMIMEAgencyFile: der}:                     "<nil>",
		{SMIMECertFile: bundle, SMIMEPassword: "sesame"}:                "<nil>",
		{SMIMECertFile: bundle}:                                         "missing or wrong",
		{SMIMECertFile: old.BothFile}:                                   "station's S/MIME certificate has expired",
		{SMIMEAgencyFile: old.CertFile}:                                 "agency's S/MIME certificate has expired",
		{SMIMECertFile: renewed.CertFile, SMIMEKeyFile: other.BothFile}: "no matching private key",
		{SMIMEAgencyFile: save(nil)}:                                    "holds no certificate",
		{SMIMEAgencyFile: der + ".absent"}:                              "cannot be read",
	} {
		if e.SMIMEPassword != "" && fips140.Enforced() {
			words = "FIPS"
		}
		keys, err := smime.Load(e)
		if err == nil {
			_, err = keys.Sealer(time.Now())
		}
		if !strings.Contains(fmt.Sprint(err), words) {
			t.Errorf("%+v: %v, want %s", e, err, words)
		}
	}
	if end := smime.Expiry(both, ""); time.Until(end) < year/2 {
		t.Errorf("a file with its renewal ends on %v", end)
	}
}
