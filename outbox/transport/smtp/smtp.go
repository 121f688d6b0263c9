// Package smtp delivers each transaction as the attachment of one mail message.
package smtp

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/smtp"
	"os"
	"strconv"
	"strings"
	"time"
	"unicode"

	"livescan/internal/sys/message"
	"livescan/outbox/internal/letter"
	"livescan/outbox/internal/smime"
	"livescan/outbox/transport"
	"livescan/outbox/transport/internal/oauth"
	"livescan/outbox/transport/internal/wire"
)

// finalWait is how long a server may take to accept a whole message (RFC 5321, 4.5.3.2.6).
// To hang up sooner is to send it a copy at each attempt.
const finalWait = 10 * time.Minute

type session struct {
	line   *wire.Line
	target transport.Target
	ticket *oauth.Ticket
	sealer smime.Sealer
	client *smtp.Client
	// midMessage says that the server would take QUIT for part of a message.
	midMessage bool
}

// Open greets the server, encrypts, and signs in if the target has a user.
func Open(ctx context.Context, target transport.Target) (transport.Destination, error) {
	s := &session{target: target}
	keys, err := smime.Load(target.Endpoint)
	if err != nil {
		return nil, err
	}
	if s.sealer, err = keys.Sealer(time.Now()); err != nil {
		return nil, err
	}
	if s.ticket, err = oauth.Get(ctx, target); err != nil {
		return nil, err
	}
	err = wire.Start(ctx, target, s.greet)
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
	return s.signIn()
}

// envelope names the sender and the recipient, and the message's size if that is known (RFC 1870).
func (s *session) envelope(size int) error {
	command := "MAIL FROM:<" + s.target.MailFrom + ">"
	if offered, limit := s.client.Extension("SIZE"); offered && size > 0 {
		if most, _ := strconv.Atoi(strings.TrimSpace(limit)); most > 0 && size > most {
			return transport.Permanent(message.Errorf("As mail the file takes %d bytes, and the server takes at most "+
				"%d. Have that limit raised, or send the file another way, then retry.", size, most))
		}
		command += fmt.Sprintf(" SIZE=%d", size)
	}
	if offered, _ := s.client.Extension("SMTPUTF8"); offered &&
		strings.ContainsFunc(s.target.MailFrom+s.target.MailTo, func(r rune) bool { return r > unicode.MaxASCII }) {
		command += " SMTPUTF8"
	}
	if err := s.client.Text.PrintfLine("%s", command); err != nil {
		return err
	}
	if _, _, err := s.client.Text.ReadResponse(250); err != nil {
		return err
	}
	return s.client.Rcpt(s.target.MailTo)
}

func (s *session) Put(name string, data []byte) error {
	defer s.line.Allow(s.target.Timeout)
	s.line.Allow(finalWait) // sealing a large file is no silence of the server's
	content, err := s.sealer.Seal(letter.Content(name, data))
	if err != nil {
		return transport.DestinationFault(err)
	}
	s.line.Allow(s.target.Timeout)
	mail := append(letter.Heading(s.target.MailFrom, s.target.MailTo, name, data, time.Now()), content...)
	end, err := s.begin(mail)
	if err != nil {
		return beforeMessage(s.line.Blame(err))
	}
	s.line.Allow(finalWait)
	if err = s.line.Blame(end()); errors.Is(err, os.ErrDeadlineExceeded) {
		return message.Errorf("The mail server did not confirm the message within %d minutes. It will be sent again.",
			int(finalWait.Minutes()))
	}
	return afterMessage(err)
}

// begin sends all of a message but its final dot, which end sends.
func (s *session) begin(mail []byte) (end func() error, err error) {
	if err := s.envelope(len(mail)); err != nil {
		return nil, err
	}
	body, err := s.client.Data()
	if err != nil {
		return nil, err
	}
	_, err = body.Write(mail)
	s.midMessage = err != nil
	return body.Close, err
}

func (s *session) Probe() error {
	if _, err := s.sealer.Seal(letter.Content("test", nil)); err != nil {
		return err
	}
	err := s.envelope(0)
	if err == nil {
		err = s.client.Reset()
	}
	return beforeMessage(s.line.Blame(err))
}

func (s *session) Close() error {
	defer s.line.Close()
	if !s.midMessage {
		_ = s.client.Quit() // a courtesy: every message has had its answer
	}
	return nil
}
