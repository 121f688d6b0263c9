package letter

import (
	"bytes"
	"strings"
	"testing"
	"time"
)

const response = "1.001:9\x1d\x1c"

func multipart(kind string, parts ...string) string {
	return "Content-Type: multipart/" + kind + "; boundary=b\r\n\r\n--b\r\n" + strings.Join(parts, "\r\n--b\r\n") +
		"\r\n--b--\r\n"
}

func TestFiles(t *testing.T) {
	const (
		body     = "Content-Type: text/plain; charset=windows-1252\r\n\r\nSee attached."
		attached = "Content-Disposition: attachment; filename=a.sre\r\nContent-Transfer-Encoding: base64\r\n\r\n" +
			"MS4wMDE6OR0c"
		sheet  = "Content-Type: application/pdf; name=sheet.pdf\r\nContent-Disposition: attachment\r\n\r\n%PDF"
		signed = "Content-Type: application/pkcs7-signature\r\nContent-Disposition: attachment\r\n\r\nx"
	)
	for raw, want := range map[string]string{
		multipart("mixed", body, attached, sheet, signed):                          "a.sre sheet.pdf ",
		"Content-Type: application/x-nist\r\n\r\n" + response:                      "attachment ",
		multipart("mixed", body, sheet):                                            "message.eml ",
		multipart("report", body, attached):                                        "message.eml ",
		multipart("mixed", attached, strings.Replace(attached, "MS4w", "M!!w", 1)): "message.eml ",
		strings.TrimSuffix(multipart("mixed", attached), "\r\n--b--\r\n"):          "message.eml ",
		"not a message": "message.eml ",
	} {
		got := ""
		for _, file := range Files([]byte(raw)) {
			got += file.Name + " "
		}
		if got != want {
			t.Errorf("%q gives %q, want %q", raw, got, want)
		}
	}
}

func FuzzFiles(f *testing.F) {
	f.Add([]byte(multipart("mixed", "\r\n"+response)))
	f.Fuzz(func(t *testing.T, data []byte) {
		if len(Files(data)) == 0 {
			t.Error("a message gave nothing to store")
		}
		data = append([]byte(response), data...)
		if files := Files(Compose("a@b.example", "c@d.example", "T.eft", data, time.Time{})); len(files) != 1 ||
			!bytes.Equal(files[0].Data, data) {
			t.Error("an attachment did not come back as it was")
		}
	})
}
