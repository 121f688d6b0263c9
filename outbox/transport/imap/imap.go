// Package imap collects responses from an IMAP mailbox.
package imap

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net"
	"slices"
	"strconv"
	"time"

	"github.com/emersion/go-imap/v2"
	"github.com/emersion/go-imap/v2/imapclient"

	"livescan/internal/sys/message"
	"livescan/outbox/internal/letter"
	"livescan/outbox/internal/parcel"
	"livescan/outbox/internal/smime"
	"livescan/outbox/transport"
	"livescan/outbox/transport/internal/oauth"
	"livescan/outbox/transport/internal/wire"
)

type session struct {
	line     *wire.Line
	target   transport.Target
	client   *imapclient.Client
	ticket   *oauth.Ticket
	keys     smime.Keys
	messages uint32
	validity uint32
	removed  []imap.UID
	listed   map[string]*imapclient.FetchMessageBuffer
}

// Open signs in and selects the target's mailbox, by default INBOX.
func Open(ctx context.Context, target transport.Target) (_ transport.Source, err error) {
	s := &session{target: target}
	if s.keys, err = smime.Load(target.Endpoint); err != nil {
		return nil, err
	}
	if s.ticket, err = oauth.Get(ctx, target); err != nil {
		return nil, err
	}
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
	if err := s.authenticate(); err != nil {
		return err
	}
	mailbox := cmp.Or(s.target.Path, "INBOX")
	selected, err := s.client.Select(mailbox, nil).Wait()
	if isRefusal(err) {
		return message.Errorf("The server would not open the mailbox %s: \"%w\". Correct the address.", mailbox, err)
	} else if err != nil {
		return err
	}
	s.messages, s.validity = selected.NumMessages, selected.UIDValidity
	return nil
}

func (s *session) authenticate() error {
	offers := s.client.Caps()
	takesTokens := offers.Has(imap.AuthCap(oauth.Mechanism))
	if s.ticket != nil {
		if offers != nil && !takesTokens {
			return oauth.ErrNotOffered
		}
		err := s.client.Authenticate(bearer{s.ticket})
		if isRefusal(err) {
			return s.ticket.Refused(err)
		}
		return err
	}
	err := s.client.Login(s.target.User, string(s.target.Password)).Wait()
	switch {
	case !isRefusal(err):
		return err
	case takesTokens && !offers.Has(imap.AuthCap("PLAIN")) && !offers.Has(imap.AuthCap("LOGIN")):
		return oauth.ErrNeeded
	}
	return wire.SignInRefused(err)
}

// bearer is XOAUTH2. A refusal comes as a challenge, and is final once that is answered.
type bearer struct{ ticket *oauth.Ticket }

func (b bearer) Start() (string, []byte, error) { return oauth.Mechanism, b.ticket.Response(), nil }
func (bearer) Next([]byte) ([]byte, error)      { return []byte{}, nil }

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
	if isRefusal(err) && len(found) > 0 {
		err = nil // another station removed a message meanwhile
	}
	s.listed = map[string]*imapclient.FetchMessageBuffer{}
	var items []string
	for _, mail := range found {
		if mail.UID == 0 {
			continue // news of another's change, and no answer to the question
		}
		item := strconv.FormatUint(uint64(mail.UID), 10)
		items, s.listed[item] = append(items, item), mail
	}
	return items, s.line.Blame(err)
}

func (s *session) Stamp(item string) string { return fmt.Sprintf("%d/%s", s.validity, item) }

func (s *session) Inspect(item string) (parcel.Parcel, error) {
	mail := s.listed[item]
	if mail.RFC822Size > transport.MaxFileSize {
		return parcel.Parcel{}, transport.TooLarge()
	}
	uid, whole := imap.UIDSetNum(mail.UID), &imap.FetchItemBodySection{Peek: true}
	found, err := s.client.Fetch(uid, &imap.FetchOptions{BodySection: []*imap.FetchItemBodySection{whole}}).Collect()
	if isRefusal(err) && s.isGone(uid) {
		return parcel.Parcel{}, nil
	}
	if err != nil || len(found) == 0 || len(found[0].FindBodySection(whole)) == 0 {
		return parcel.Parcel{}, s.line.Blame(err)
	}
	defer s.line.Allow(s.target.Timeout)
	s.line.Allow(letter.OpeningTime)
	return letter.Open(found[0].FindBodySection(whole), s.keys, time.Now()), nil
}

func (s *session) isGone(uid imap.UIDSet) bool {
	if s.client.Noop().Wait() != nil {
		return false
	}
	found, err := s.client.UIDSearch(&imap.SearchCriteria{UID: []imap.UIDSet{uid}}, nil).Wait()
	return err == nil && len(found.AllUIDs()) == 0
}

func (s *session) Fetch(item string) ([]transport.File, error) {
	p, err := s.Inspect(item)
	if err == nil && p.Message == nil {
		err = errors.New("The message is no longer in the mailbox. Check that no other program collects from it.")
	}
	return p.Plain(), err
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
	// A plain EXPUNGE also destroys what others have marked as deleted. While there is any, ours only stays marked.
	s.removed = append(s.removed, s.listed[item].UID)
	marked, err := s.client.UIDSearch(&imap.SearchCriteria{Flag: deleted.Flags}, nil).Wait()
	if err != nil ||
		slices.ContainsFunc(marked.AllUIDs(), func(uid imap.UID) bool { return !slices.Contains(s.removed, uid) }) {
		return s.line.Blame(err)
	}
	return s.line.Blame(s.client.Expunge().Close())
}

func (s *session) Close() error {
	defer s.line.Close()
	_ = s.client.Logout().Wait() // a courtesy: every removal has had its answer
	return nil
}
