// Package smtp delivers each transaction as the attachment of one mail message.
package smtp

import (
	"cmp"
	"context"
	"errors"
	"net/smtp"
	"os"
	"slices"
	"strings"
	"time"

	"livescan/internal/sys/message"
	"livescan/outbox/transport"
	"livescan/outbox/transport/internal/letter"
	"livescan/outbox/transport/internal/wire"
)

type session struct {
	line   *wire.Line
	target transport.Target
	client *smtp.Client
	// midMessage says that the server would take QUIT for part of a message.
	midMessage bool
}

// Open greets the server, encrypts, and signs in if the target has a user.
func Open(ctx context.Context, target transport.Target) (transport.Destination, error) {
	s := &session{target: target}
	err := wire.Start(ctx, target, s.greet)
	if wire.IsReply(err) {
		err = message.Errorf("The mail server would not begin a session: \"%s\". It will be tried again.",
			wire.Words(err))
	}
	if err != nil {
		return nil, err
	}
	return s, nil
}

func (s *session) greet(line *wire.Line) error {
	s.line = line
	conn, err := line.Connect()
	if err != nil {
		return err
	}
	if s.client, err = smtp.NewClient(conn, s.target.Host); err != nil {
		return err
	}
	name, _ := os.Hostname()
	if err := s.client.Hello(cmp.Or(name, "localhost")); err != nil {
		return err
	}
	offered, _ := s.client.Extension("STARTTLS")
	upgrade, err := line.WantsStartTLS(offered)
	if upgrade {
		err = s.client.StartTLS(line.TLS)
	}
	if err != nil || s.target.User == "" {
		return err
	}
	if err = s.client.Auth(&login{user: s.target.User, password: string(s.target.Password)}); wire.IsReply(err) {
		return wire.SignInRefused(err)
	}
	return err
}

func (s *session) envelope() error {
	if err := s.client.Mail(s.target.MailFrom); err != nil {
		return err
	}
	return s.client.Rcpt(s.target.MailTo)
}

func (s *session) Put(name string, data []byte) error {
	return s.line.Blame(wire.Refusal(s.send(letter.Compose(s.target.MailFrom, s.target.MailTo,
		name, data, time.Now()))))
}

func (s *session) send(mail []byte) error {
	if err := s.envelope(); err != nil {
		return err
	}
	body, err := s.client.Data()
	if err != nil {
		return err
	}
	s.midMessage = true
	if _, err := body.Write(mail); err != nil {
		return err
	}
	s.midMessage = false
	return body.Close()
}

func (s *session) Probe() error {
	err := s.envelope()
	if err == nil {
		err = s.client.Reset()
	}
	return s.line.Blame(wire.Refusal(err))
}

func (s *session) Close() error {
	defer s.line.Close()
	if !s.midMessage {
		_ = s.client.Quit() // a courtesy: every message has had its answer
	}
	return nil
}

// login is PLAIN, or LOGIN for servers such as Exchange that lack it.
// Whether the line is safe for a password has been decided before.
type login struct {
	user, password string
	answers        []string
}

func (l *login) Start(server *smtp.ServerInfo) (string, []byte, error) {
	offers := func(mechanism string) bool {
		return slices.ContainsFunc(server.Auth, func(offer string) bool { return strings.EqualFold(offer, mechanism) })
	}
	switch {
	case offers("PLAIN"):
		return "PLAIN", []byte("\x00" + l.user + "\x00" + l.password), nil
	case offers("LOGIN"):
		l.answers = []string{l.user, l.password}
		return "LOGIN", nil, nil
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
