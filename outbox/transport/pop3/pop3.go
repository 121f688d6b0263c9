// Package pop3 collects responses from a POP3 mailbox (RFC 1939, with STLS of RFC 2595).
package pop3

import (
	"bytes"
	"context"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"net/textproto"
	"slices"
	"strconv"
	"strings"
	"time"

	"livescan/internal/sys/message"
	"livescan/outbox/internal/letter"
	"livescan/outbox/internal/parcel"
	"livescan/outbox/internal/smime"
	"livescan/outbox/transport"
	"livescan/outbox/transport/internal/oauth"
	"livescan/outbox/transport/internal/wire"
)

type session struct {
	line   *wire.Line
	target transport.Target
	text   *textproto.Conn
	ticket *oauth.Ticket
	keys   smime.Keys
	sizes  map[string]int64
	stamps map[string]string
}

// refusal is the text of a -ERR reply.
type refusal string

func (r refusal) Error() string { return string(r) }

func isRefusal(err error) bool {
	_, refused := errors.AsType[refusal](err)
	return refused
}

// POP3 lets one station at a time into a mailbox, so the others wait their turn.
const (
	turns    = 4
	turnWait = 2 * time.Second
)

var errInUse = errors.New("Another station or program is using the mailbox. It will be tried again.")

// Open signs in to the target's mailbox.
func Open(ctx context.Context, target transport.Target) (_ transport.Source, err error) {
	s := &session{target: target}
	if s.keys, err = smime.Load(target.Endpoint); err != nil {
		return nil, err
	}
	if s.ticket, err = oauth.Get(ctx, target); err != nil {
		return nil, err
	}
	for turn := 1; ; turn++ {
		if err = wire.Start(ctx, target, s.signIn); err == nil {
			return s, nil
		} else if turn == turns || !errors.Is(err, errInUse) {
			return nil, err
		}
		select {
		case <-ctx.Done():
			return nil, ctx.Err()
		case <-time.After(turnWait):
		}
	}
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
	return s.authenticate()
}

func (s *session) authenticate() (err error) {
	// What a server offers changes with STLS.
	offers, err := s.lines("CAPA")
	if err != nil && !isRefusal(err) {
		return err
	}
	words := strings.Fields(strings.ToUpper(strings.Join(offers, " ")))
	takesTokens := slices.Contains(words, oauth.Mechanism)
	if s.ticket == nil {
		if err = s.command("USER " + s.target.User); err == nil {
			err = s.command("PASS " + string(s.target.Password))
		}
	} else {
		err = s.showToken()
	}
	switch {
	case !isRefusal(err):
		return err
	case strings.Contains(err.Error(), "[IN-USE]"):
		return errInUse
	case s.ticket != nil:
		return s.ticket.Refused(err)
	case takesTokens && !slices.Contains(words, "PLAIN") && !slices.Contains(words, "LOGIN"):
		return oauth.ErrNeeded
	}
	return wire.SignInRefused(err)
}

// showToken gives the token a line of its own, since a command may be only 255 bytes long (RFC 5034).
func (s *session) showToken() error {
	challenged := func(err error) bool { return isRefusal(err) && strings.HasPrefix(err.Error(), "+") }
	err := s.command("AUTH " + oauth.Mechanism)
	if !challenged(err) {
		if err == nil || isRefusal(err) {
			return oauth.ErrNotOffered
		}
		return err
	}
	if err = s.command(base64.StdEncoding.EncodeToString(s.ticket.Response())); challenged(err) {
		return s.command("") // a refusal comes as a challenge, and is final once that is answered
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
	return items, s.readStamps()
}

func (s *session) readStamps() error {
	lines, err := s.lines("UIDL")
	if err != nil && !isRefusal(err) { // a server need not have UIDL
		return s.line.Blame(err)
	}
	s.stamps = map[string]string{}
	for _, line := range lines {
		item, stamp, _ := strings.Cut(line, " ")
		s.stamps[item] = stamp
	}
	return nil
}

func (s *session) Stamp(item string) string { return s.stamps[item] }

func (s *session) Inspect(item string) (parcel.Parcel, error) {
	if s.sizes[item] > transport.MaxFileSize {
		return parcel.Parcel{}, transport.TooLarge()
	}
	raw, err := s.body("RETR " + item)
	if isRefusal(err) && strings.Contains(strings.ToLower(err.Error()), "expunged") {
		return parcel.Parcel{}, nil // another station has taken it
	}
	if err != nil {
		return parcel.Parcel{}, s.line.Blame(err)
	}
	defer s.line.Allow(s.target.Timeout)
	s.line.Allow(letter.OpeningTime)
	return letter.Open(raw, s.keys, time.Now()), nil
}

func (s *session) Fetch(item string) ([]transport.File, error) {
	p, err := s.Inspect(item)
	return p.Plain(), err
}

func (s *session) Remove(item string) error { return s.line.Blame(s.command("DELE " + item)) }

// Close makes the removals take effect.
func (s *session) Close() error {
	defer s.line.Close()
	return s.line.Blame(s.command("QUIT"))
}
