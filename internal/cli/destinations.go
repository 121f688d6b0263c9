package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"livescan/internal/station"
	"livescan/internal/station/delivery"
	"livescan/internal/station/settings"
	"livescan/outbox/transport"
)

func init() {
	register(placeCommands{settings.Destination, "Set where transactions are sent",
		"sftp://pd@prints.agency.example/~/in",
		`file:///folder, sftp://user@host/folder, ftps://, ftp://, smtp:// (STARTTLS) or smtps://`}.group)
	register(placeCommands{settings.Source, "Set where responses are collected", "imaps://pd@mail.agency.example/INBOX",
		`file:///folder, sftp://user@host/folder, ftps://, ftp://, imap(s):// or pop3(s)://`}.group)
}

// These keep passwords off the command line, where every user of the machine can read them.
const (
	passwordVariable            = "LIVESCAN_PASSWORD"
	certificatePasswordVariable = "LIVESCAN_CERTIFICATE_PASSWORD"
)

func parseEndpoint(address string) (transport.Endpoint, error) {
	endpoint, err := transport.Parse(address)
	endpoint.Password = cmp.Or(endpoint.Password, transport.Secret(os.Getenv(passwordVariable)))
	endpoint.SMIMEPassword = transport.Secret(os.Getenv(certificatePasswordVariable))
	return endpoint, err
}

// useWholePaths lets the window find the files too, whatever folder it is started in.
func useWholePaths(e *transport.Endpoint) {
	for _, path := range []*string{
		&e.SMIMECertFile, &e.SMIMEKeyFile, &e.SMIMEAgencyFile, &e.CAFile, &e.CertFile, &e.KeyFile,
	} {
		if whole, err := filepath.Abs(*path); *path != "" && err == nil {
			*path = whole
		}
	}
}

// placeCommands are the commands for destinations, or for sources.
type placeCommands struct {
	role                      settings.Role
	short, example, addresses string
}

func (p placeCommands) group(e *env) *cobra.Command {
	return group(string(p.role), p.short, p.set(e), p.list(e), p.test(e), p.remove(e))
}

func (p placeCommands) set(e *env) *cobra.Command {
	var agency string
	var askPassword, askCertificatePassword bool
	command := &cobra.Command{
		Use:   "set NAME URL",
		Short: fmt.Sprintf("Add a %s, or replace the one with this name", p.role),
		Long: `URL is ` + p.addresses + `.
Options follow it as ?name=value&name=value:

  host_key             the SFTP server's key, which 'test' shows
  key_file, cert_file  this station's private key and client certificate
  ca_file              the agency's own certificate authority
  mail_to, mail_from   the addresses for SMTP
  signal               the extension of a file that marks another as complete
  direct_upload        upload under the final name, if 'test' says that the server needs it
  implicit_tls         FTPS with TLS from the first byte
  allow_clear_text     let data leave this machine unencrypted
  timeout_seconds      how long the server may be silent (30)

For mail only:

  oauth_token_url      sign in by OAuth 2.0; the password is then the client secret
  oauth_client_id      the client that the mail's administrator has registered
  oauth_scope          not needed for Microsoft 365
  smime_cert_file      this station's S/MIME certificate, to sign and decrypt (PEM, .p12 or .pfx)
  smime_key_file       its key, if that is a file of its own
  smime_agency_file    the agency's certificate: encrypt for it, and demand its signature
  smime_pkcs1          encrypt the older way, for an agency that cannot read RSA-OAEP

Passwords are kept in the encrypted store, never in the settings.`,
		Example: fmt.Sprintf("  livescan %s set State %s --password", p.role, p.example),
		Args:    naming("a name and a URL", 2, 2),
		RunE: e.atStation(func(cmd *cobra.Command, st *station.Station, args []string) (err error) {
			place := settings.Place{Name: args[0], Agency: agency}
			if place.Endpoint, err = parseEndpoint(args[1]); err != nil {
				return err
			}
			useWholePaths(&place.Endpoint)
			if _, err := p.role.Target(place); err != nil {
				return err
			}
			if askPassword {
				password, err := e.readSecret(cmd.Context(), "Password", false)
				if err != nil {
					return err
				}
				place.Password = transport.Secret(password)
			}
			if askCertificatePassword {
				password, err := e.readSecret(cmd.Context(), "Password of the certificate file", false)
				if err != nil {
					return err
				}
				place.SMIMEPassword = transport.Secret(password)
			}
			if err := delivery.NewDestinations(st).Save(p.role, place.Name, place); err != nil {
				return err
			}
			e.printf("Saved. Try it with 'livescan %s test'.", p.role)
			return e.printJSON(place)
		}),
	}
	command.Flags().BoolVar(&askPassword, "password", false, "ask for the password, or read it from standard input")
	command.Flags().BoolVar(&askCertificatePassword, "certificate-password", false,
		"ask for the password of smime_cert_file; a script can set $"+certificatePasswordVariable)
	if p.role == settings.Destination {
		command.Flags().StringVar(&agency, "agency", "", "take only the transactions for this `DAI`")
	}
	return command
}

func (p placeCommands) list(e *env) *cobra.Command {
	return &cobra.Command{
		Use: "list", Short: fmt.Sprintf("List the %ss", p.role), Example: fmt.Sprintf("  livescan %s list", p.role),
		Args: cobra.NoArgs,
		RunE: e.atStation(func(_ *cobra.Command, st *station.Station, _ []string) error {
			places, lines := st.Delivery().Places(p.role), []string{"NAME\tURL\tONLY FOR"}
			for _, place := range places {
				lines = append(lines, place.Name+"\t"+place.URL+"\t"+place.Agency)
			}
			e.printTable(lines, fmt.Sprintf("No %s is set.", p.role))
			return e.printJSON(list(places))
		}),
	}
}

type placeTest struct {
	Name  string `json:"name"`
	OK    bool   `json:"ok"`
	Error string `json:"error,omitempty"`
	// NeedsDirectUpload says that the place works with the option direct_upload, and not without.
	NeedsDirectUpload bool     `json:"needs_direct_upload,omitempty"`
	Warnings          []string `json:"warnings,omitempty"`
}

func (p placeCommands) testOne(ctx context.Context, e *env, st *station.Station, place settings.Place) placeTest {
	warnings, err := delivery.NewDestinations(st).Test(ctx, p.role, place)
	result := placeTest{
		Name: place.Name, OK: err == nil, NeedsDirectUpload: errors.Is(err, transport.ErrNeedsDirectUpload),
	}
	if err != nil {
		result.Error = err.Error()
		e.say("%s: %v", place.Name, err)
	} else {
		e.printf("%s: the connection works.", place.Name)
	}
	if result.NeedsDirectUpload {
		number := 1 + slices.Index(st.Delivery().Places(p.role), place)
		e.say("To do that, run: livescan settings set delivery.%s.%d.direct_upload=true", p.role, number)
	}
	for _, warning := range warnings {
		result.Warnings = append(result.Warnings, warning.Error())
		e.say("%s: %v", place.Name, warning)
	}
	return result
}

func (e *env) warnOfCertificates(st *station.Station, role settings.Role) {
	for _, warning := range delivery.NewDestinations(st).CertificateWarnings(role) {
		e.say("%v", warning)
	}
}

func (p placeCommands) test(e *env) *cobra.Command {
	return &cobra.Command{
		Use: "test [NAME]", Short: "Connect and sign in, without sending or collecting anything",
		Example: fmt.Sprintf("  livescan %s test State", p.role), Args: naming("at most one name", 0, 1),
		RunE: e.atStation(func(cmd *cobra.Command, st *station.Station, args []string) (outcome error) {
			var results []placeTest
			for _, place := range st.Delivery().Places(p.role) {
				if len(args) > 0 && !strings.EqualFold(args[0], place.Name) {
					continue
				}
				result := p.testOne(cmd.Context(), e, st, place)
				if !result.OK {
					outcome = errFindings
				}
				results = append(results, result)
			}
			if len(results) == 0 {
				return fmt.Errorf("There is no such %s to test. See 'livescan %[1]s list'.", p.role)
			}
			return worse(outcome, e.printJSON(results))
		}),
	}
}

func (p placeCommands) remove(e *env) *cobra.Command {
	return &cobra.Command{
		Use: "remove NAME", Short: fmt.Sprintf("Remove a %s and forget its password", p.role),
		Example: fmt.Sprintf("  livescan %s remove State", p.role), Args: naming("one name", 1, 1),
		RunE: e.atStation(func(_ *cobra.Command, st *station.Station, args []string) error {
			if err := delivery.NewDestinations(st).Remove(p.role, args[0]); err != nil {
				return err
			}
			return e.printJSON(list(st.Delivery().Places(p.role)))
		}),
	}
}
