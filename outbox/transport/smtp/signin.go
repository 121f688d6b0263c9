package smtp

import (
	"errors"
	"net/smtp"
	"slices"
	"strings"

	"livescan/outbox/transport/internal/oauth"
	"livescan/outbox/transport/internal/wire"
)

func (s *session) signIn() error {
	err := s.client.Auth(&login{user: s.target.User, password: string(s.target.Password), ticket: s.ticket})
	switch {
	case !wire.IsReply(err):
		return err
	case s.ticket != nil:
		return s.ticket.Refused(err)
	}
	return wire.SignInRefused(err)
}

// login is XOAUTH2 if there is a ticket, and else PLAIN, or LOGIN for servers such as Exchange that lack it.
// Whether the line is safe for a secret has been decided before.
type login struct {
	user, password string
	ticket         *oauth.Ticket
	answers        []string
}

func (l *login) Start(server *smtp.ServerInfo) (string, []byte, error) {
	offers := func(mechanism string) bool {
		return slices.ContainsFunc(server.Auth, func(offer string) bool { return strings.EqualFold(offer, mechanism) })
	}
	switch {
	case l.ticket != nil && offers(oauth.Mechanism):
		// A token is too long for the command's own line (RFC 4954). A refusal comes as a second challenge.
		l.answers = []string{string(l.ticket.Response()), ""}
		return oauth.Mechanism, nil, nil
	case l.ticket != nil:
		return "", nil, oauth.ErrNotOffered
	case offers("PLAIN"):
		return "PLAIN", []byte("\x00" + l.user + "\x00" + l.password), nil
	case offers("LOGIN"):
		l.answers = []string{l.user, l.password}
		return "LOGIN", nil, nil
	case offers(oauth.Mechanism):
		return "", nil, oauth.ErrNeeded
	}
	return "", nil, errors.New("The mail server offers no sign-in by password. Remove the user from the address, " +
		"or use the server's submission port (587).")
}

func (l *login) Next(_ []byte, more bool) ([]byte, error) {
	if !more {
		return nil, nil
	}
	if len(l.answers) == 0 {
		return nil, errors.New("The mail server asked for more than a user name and password. " +
			"Ask the agency for an account that needs no more.")
	}
	answer := l.answers[0]
	l.answers = l.answers[1:]
	return []byte(answer), nil
}
