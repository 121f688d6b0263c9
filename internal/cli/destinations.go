package cli

import (
	"fmt"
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
	var askPassword bool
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
  implicit_tls         FTPS with TLS from the first byte
  allow_clear_text     let data leave this machine unencrypted
  timeout_seconds      how long the server may be silent (30)

The password is kept in the encrypted store, never in the settings.`,
		Example: fmt.Sprintf("  livescan %s set State %s --password", p.role, p.example),
		Args:    naming("a name and a URL", 2, 2),
		RunE: e.atStation(func(cmd *cobra.Command, st *station.Station, args []string) (err error) {
			place := settings.Place{Name: args[0], Agency: agency}
			if place.Endpoint, err = parseEndpoint(args[1]); err != nil {
				return err
			}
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
			if err := delivery.NewDestinations(st).Save(p.role, place.Name, place); err != nil {
				return err
			}
			e.printf("Saved. Try it with 'livescan %s test'.", p.role)
			return e.printJSON(place)
		}),
	}
	command.Flags().BoolVar(&askPassword, "password", false, "ask for the password, or read it from standard input")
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
				result := placeTest{Name: place.Name, OK: true}
				if err := delivery.NewDestinations(st).Test(cmd.Context(), p.role, place); err != nil {
					result.OK, result.Error, outcome = false, err.Error(), errFindings
					e.say("%s: %v", place.Name, err)
				} else {
					e.printf("%s: the connection works.", place.Name)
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
