package outbox

import (
	"slices"
	"time"

	"livescan/internal/sys/message"
	"livescan/outbox/internal/smime"
	"livescan/outbox/transport"
)

// expiryNotice is how long before a certificate expires the warning comes.
const expiryNotice = 31 * 24 * time.Hour

// CertificateWarnings names each certificate file of an endpoint that has expired or will within a month.
// A file that cannot be read is left to the connection to report.
func CertificateWarnings(e transport.Endpoint, now time.Time) (warnings []error) {
	files := []string{e.CAFile, e.CertFile, e.SMIMECertFile, e.SMIMEAgencyFile}
	for i, path := range files {
		if path == "" || slices.Contains(files[:i], path) {
			continue
		}
		end := smime.Expiry(path, e.SMIMEPassword)
		switch day := end.In(now.Location()).Format(time.DateOnly); {
		case end.IsZero():
		case now.After(end):
			warnings = append(warnings, message.Errorf(
				"The certificate %s expired on %s. Have your administrator install a new one.", path, day))
		case end.Sub(now) <= expiryNotice:
			warnings = append(warnings, message.Errorf(
				"The certificate %s expires on %s. Have your administrator install a new one before then.", path, day))
		}
	}
	return warnings
}
