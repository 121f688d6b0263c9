// Package imap collects responses from an IMAP mailbox.
package imap

import (
	"cmp"
	"context"
	"errors"
	"net"
	"strconv"

	"github.com/emersion/go-imap/v2"
	"github.com/emersion/go-imap/v2/imapclient"

	"livescan/internal/sys/message"
	"livescan/outbox/transport"
	"livescan/outbox/transport/internal/letter"
	"livescan/outbox/transport/internal/wire"
)

type session struct {
	line     *wire.Line
	target   transport.Target
	client   *imapclient.Client
	messages uint32
	listed   map[string]*imapclient.FetchMessageBuffer
}

// Open signs in and selects the target's mailbox, by default INBOX.
func Open(ctx context.Context, target transport.Target) (transport.Source, error) {
	s := &session{target: target}
	if err := wire.Start(ctx, target, s.signIn); err != nil {
		return nil, err
	}
	return s, nil
}

func isRefusal(err error) bool {
	_, refused := errors.AsType[*imap.Error](err)
	return refused
}

func (s *session) signIn(line *wire.Line) error {
	s.line = line
	conn, err := line.Connect()
	if err == nil {
		err = s.greet(conn)
	}
	if err != nil {
		return err
	}
	if err := s.client.Login(s.target.User, string(s.target.Password)).Wait(); isRefusal(err) {
		return wire.SignInRefused(err)
	} else if err != nil {
		return err
	}
	mailbox := cmp.Or(s.target.Path, "INBOX")
	selected, err := s.client.Select(mailbox, nil).Wait()
	if isRefusal(err) {
		return message.Errorf("The server would not open the mailbox %s: \"%w\". Correct the address.", mailbox, err)
	} else if err != nil {
		return err
	}
	s.messages = selected.NumMessages
	return nil
}

// greet asks for STARTTLS outright, since the library upgrades only a new connection.
func (s *session) greet(conn net.Conn) (err error) {
	if s.target.Security != transport.TLSFirst {
		s.client, err = imapclient.NewStartTLS(conn, &imapclient.Options{TLSConfig: s.line.TLS})
		if !isRefusal(err) {
			return err
		}
		if _, err = s.line.WantsStartTLS(false); err != nil {
			return err
		}
		if conn, err = s.line.Connect(); err != nil {
			return err
		}
	}
	s.client = imapclient.New(conn, nil)
	return s.client.WaitGreeting()
}

func (s *session) List() ([]string, error) {
	if s.messages == 0 {
		return nil, nil
	}
	all := imap.SeqSet{{Start: 1, Stop: s.messages}}
	found, err := s.client.Fetch(all, &imap.FetchOptions{UID: true, RFC822Size: true}).Collect()
	s.listed = map[string]*imapclient.FetchMessageBuffer{}
	var items []string
	for _, mail := range found {
		item := strconv.FormatUint(uint64(mail.UID), 10)
		items, s.listed[item] = append(items, item), mail
	}
	return items, s.line.Blame(err)
}

func (s *session) Fetch(item string) ([]transport.File, error) {
	mail := s.listed[item]
	if mail.RFC822Size > transport.MaxFileSize {
		return nil, transport.TooLarge()
	}
	whole := &imap.FetchItemBodySection{Peek: true}
	found, err := s.client.Fetch(imap.UIDSetNum(mail.UID),
		&imap.FetchOptions{BodySection: []*imap.FetchItemBodySection{whole}}).Collect()
	if err != nil {
		return nil, s.line.Blame(err)
	}
	if len(found) == 0 || len(found[0].FindBodySection(whole)) == 0 {
		return nil, errors.New("The message is no longer in the mailbox. Check that no other program collects from it.")
	}
	return letter.Files(found[0].FindBodySection(whole)), nil
}

func (s *session) Remove(item string) error {
	uid := imap.UIDSetNum(s.listed[item].UID)
	deleted := &imap.StoreFlags{Op: imap.StoreFlagsAdd, Silent: true, Flags: []imap.Flag{imap.FlagDeleted}}
	if err := s.client.Store(uid, deleted, nil).Close(); err != nil {
		return s.line.Blame(err)
	}
	if s.client.Caps().Has(imap.CapUIDPlus) {
		return s.line.Blame(s.client.UIDExpunge(uid).Close())
	}
	return s.line.Blame(s.client.Expunge().Close())
}

func (s *session) Close() error {
	defer s.line.Close()
	_ = s.client.Logout().Wait() // a courtesy: every removal has had its answer
	return nil
}
