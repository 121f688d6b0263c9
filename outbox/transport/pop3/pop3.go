// Package pop3 collects responses from a POP3 mailbox (RFC 1939, with STLS of RFC 2595).
package pop3

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"net/textproto"
	"slices"
	"strconv"
	"strings"

	"livescan/internal/sys/message"
	"livescan/outbox/transport"
	"livescan/outbox/transport/internal/letter"
	"livescan/outbox/transport/internal/wire"
)

type session struct {
	line   *wire.Line
	target transport.Target
	text   *textproto.Conn
	sizes  map[string]int64
}

// refusal is the text of a -ERR reply.
type refusal string

func (r refusal) Error() string { return string(r) }

func isRefusal(err error) bool {
	_, refused := errors.AsType[refusal](err)
	return refused
}

// Open signs in to the target's mailbox.
func Open(ctx context.Context, target transport.Target) (transport.Source, error) {
	s := &session{target: target}
	if err := wire.Start(ctx, target, s.signIn); err != nil {
		return nil, err
	}
	return s, nil
}

func (s *session) signIn(line *wire.Line) error {
	s.line = line
	conn, err := line.Connect()
	if err != nil {
		return err
	}
	s.text = textproto.NewConn(conn)
	if err := s.reply(); err != nil {
		return err
	}
	offers, err := s.lines("CAPA")
	if err != nil && !isRefusal(err) {
		return err
	}
	upgrade, err := line.WantsStartTLS(slices.ContainsFunc(offers, func(offer string) bool {
		return strings.EqualFold(offer, "STLS")
	}))
	if err != nil {
		return err
	}
	if upgrade {
		if err := s.command("STLS"); err != nil {
			return err
		}
		if conn, err = line.Secure(conn); err != nil {
			return err
		}
		s.text = textproto.NewConn(conn)
	}
	if err = s.command("USER " + s.target.User); err == nil {
		err = s.command("PASS " + string(s.target.Password))
	}
	if isRefusal(err) {
		return wire.SignInRefused(err)
	}
	return err
}

func (s *session) reply() error {
	line, err := s.text.ReadLine()
	if err == nil && !strings.HasPrefix(line, "+OK") {
		return refusal(line)
	}
	return err
}

func (s *session) command(line string) error {
	if err := s.text.PrintfLine("%s", line); err != nil {
		return err
	}
	return s.reply()
}

// body reads a reply of many lines. textproto's own reader would turn CRLF into
// LF, and so change an attachment that was sent unencoded.
func (s *session) body(command string) ([]byte, error) {
	if err := s.command(command); err != nil {
		return nil, err
	}
	var body []byte
	for len(body) <= transport.MaxFileSize {
		piece, _ := s.text.R.ReadSlice('\n') // a long line comes in pieces
		if len(piece) == 0 {
			return nil, io.ErrUnexpectedEOF
		}
		if len(body) == 0 || body[len(body)-1] == '\n' {
			if string(piece) == ".\r\n" {
				return body, nil
			}
			piece = bytes.TrimPrefix(piece, []byte("."))
		}
		body = append(body, piece...)
	}
	s.line.Close() // the rest would be taken for the next reply
	return nil, transport.TooLarge()
}

func (s *session) lines(command string) ([]string, error) {
	body, err := s.body(command)
	return strings.FieldsFunc(string(body), func(r rune) bool { return r == '\r' || r == '\n' }), err
}

func (s *session) List() ([]string, error) {
	lines, err := s.lines("LIST")
	if err != nil {
		return nil, s.line.Blame(err)
	}
	s.sizes = map[string]int64{}
	var items []string
	for _, line := range lines {
		var number, size int64
		if _, err := fmt.Sscan(line, &number, &size); err != nil {
			return nil, message.Errorf("The mail server's list of messages cannot be read (%q). "+
				"Check that the address is that of a POP3 server.", line)
		}
		item := strconv.FormatInt(number, 10)
		items, s.sizes[item] = append(items, item), size
	}
	return items, nil
}

func (s *session) Fetch(item string) ([]transport.File, error) {
	if s.sizes[item] > transport.MaxFileSize {
		return nil, transport.TooLarge()
	}
	raw, err := s.body("RETR " + item)
	if err != nil {
		return nil, s.line.Blame(err)
	}
	return letter.Files(raw), nil
}

func (s *session) Remove(item string) error { return s.line.Blame(s.command("DELE " + item)) }

// Close makes the removals take effect.
func (s *session) Close() error {
	defer s.line.Close()
	return s.line.Blame(s.command("QUIT"))
}
