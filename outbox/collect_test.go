package outbox

import (
	"bytes"
	"encoding/base64"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"livescan/nistbuild/an2k"
	"livescan/outbox/transport"
)

func submissionOf(tcn string) []byte {
	return transaction(map[int]string{fieldTOT: "CAR", fieldTCN: tcn}, nil)
}

// havingSent returns a store that has sent some transactions to a folder.
func havingSent(t *testing.T, dir string, tcns ...string) *Store {
	s, route := fresh(t), toFolder(dir)
	for _, tcn := range tcns {
		_, _, err := s.Add(submissionOf(tcn), Details{TCN: tcn})
		noError(t, err)
	}
	route.Name = dir
	must(s.SendAll(t.Context(), route))
	return s
}

func collectFrom(t *testing.T, c *Collector, e transport.Endpoint) Collection {
	t.Helper()
	got, err := c.Collect(must(OpenSource(t.Context(), e)))
	noError(t, err)
	return got
}

func collectFolder(t *testing.T, s *Store, dir string) Collection {
	t.Helper()
	return collectFrom(t, &Collector{Store: s}, transport.Endpoint{URL: dir})
}

func leave(t *testing.T, dir, name string, data []byte) {
	noError(t, os.WriteFile(filepath.Join(dir, name), data, 0o644))
}

func wantLeft(t *testing.T, dir, want string) {
	t.Helper()
	var names []string
	for _, file := range must(os.ReadDir(dir)) {
		names = append(names, file.Name())
	}
	if got := strings.Join(names, " "); got != want {
		t.Errorf("the folder holds %q, want %q", got, want)
	}
}

func ahead(s *Store, by time.Duration) { s.now = func() time.Time { return time.Now().Add(by) } }

func TestStationsShareAFolder(t *testing.T) {
	dir := t.TempDir()
	a, b := havingSent(t, dir, "A0001"), havingSent(t, dir, "B0001")
	leave(t, dir, "1.sre", noHit(state, "A0001"))
	leave(t, dir, "2.sre", hit(state, "B0001"))
	leave(t, dir, "README", []byte("Put your files here."))
	if got := collectFolder(t, a, dir); len(got.Receipts) != 1 || got.Foreign != 3 || len(got.Bounced) > 0 {
		t.Errorf("the first station got %+v", got)
	}
	wantLeft(t, dir, "2.sre A0001.eft B0001.eft README")
	collectFolder(t, b, dir)
	wantLeft(t, dir, "A0001.eft B0001.eft README")
	if must(b.Get("B0001")).State != Identified || len(must(a.Unmatched()))+len(must(b.Unmatched())) > 0 {
		t.Error("a station lacks its answer, or keeps what is not its own")
	}
}

func TestWhatMayBeOursIsCopiedAndLeft(t *testing.T) {
	dir := t.TempDir()
	s := havingSent(t, t.TempDir(), "A0001")
	leave(t, dir, "ack_A0001.txt", []byte("Call us."))
	leave(t, dir, "no-tcr.err", rejection(state, ""))
	leave(t, dir, "stray.sre", hit(state, "LOST1"))
	if got := collectFolder(t, s, dir); len(got.Receipts) != 2 {
		t.Errorf("got %+v", got)
	}
	ahead(s, unclaimedTime+time.Minute)
	if got := collectFolder(t, s, dir); len(got.Receipts) != 1 || got.Receipts[0].TCR != "LOST1" {
		t.Errorf("days later, got %+v", got)
	}
	wantLeft(t, dir, "ack_A0001.txt no-tcr.err stray.sre")
}

// withPrint adds a binary record, which has no end mark to show that it is whole.
func withPrint(response, pixels []byte) []byte {
	t := must(an2k.Parse(response))
	image := an2k.NewBinary(4, 1)
	image.Data = pixels
	t.Records = append(t.Records, image)
	return must(t.Marshal())
}

func TestAResponseIsTakenOnlyWhenWhole(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 4))
	for i, whole := range [][]byte{hit(state, "T"), withPrint(hit(state, "T"), bytes.Repeat([]byte{7}, 100))} {
		dir := t.TempDir()
		s := havingSent(t, t.TempDir(), "T")
		collector := &Collector{Store: s}
		for written := 0; written < len(whole)-1; written += 1 + random.IntN(min(40, (len(whole)-written)/2)) {
			for _, part := range [][]byte{whole[:written],
				slices.Concat(whole[:written], make([]byte, len(whole)-written))} {
				leave(t, dir, "answer", part)
				if got := collectFrom(t, collector, transport.Endpoint{URL: dir}); got.Foreign > 0 ||
					written < 10 && len(got.Receipts) > 0 {
					t.Fatalf("with %d of %d bytes written: %+v", written, len(part), got)
				}
				wantLeft(t, dir, "answer")
			}
		}
		leave(t, dir, "answer", whole)
		got := collectFrom(t, collector, transport.Endpoint{URL: dir})
		if len(got.Receipts) != 1 || !bytes.Equal(must(s.ResponseFile(got.Receipts[0].ID)), whole) ||
			len(must(s.Unmatched())) > 0 || i == 0 && len(must(s.Get("T")).Responses) != 1 {
			t.Errorf("got %+v, with the unmatched %+v", got, must(s.Unmatched()))
		}
		wantLeft(t, dir, "")
	}
}

func TestWhatStopsChangingIsRead(t *testing.T) {
	dir := t.TempDir()
	s := havingSent(t, t.TempDir(), "CUT", "BLACK", "PADDED")
	leave(t, dir, "CUT.sre", hit(state, "CUT")[:30])
	leave(t, dir, "CUT.zeros", make([]byte, 90))
	leave(t, dir, "black", withPrint(hit(state, "BLACK"), make([]byte, 600)))
	leave(t, dir, "padded", append(hit(state, "PADDED"), make([]byte, 600)...))
	for i, want := range []struct {
		receipts int
		left     string
	}{{2, "CUT.sre CUT.zeros black"}, {1, "CUT.sre CUT.zeros"}} {
		ahead(s, time.Duration(i)*(settleTime+time.Minute))
		if got := collectFolder(t, s, dir); len(got.Receipts) != want.receipts {
			t.Errorf("round %d got %+v", i, got)
		}
		wantLeft(t, dir, want.left)
	}
	leave(t, dir, "CUT.sre", hit(state, "CUT"))
	collectFolder(t, s, dir)
	if counts := must(s.Counts()); counts.ByState[Identified] != 3 || counts.Unmatched > 0 {
		t.Errorf("the finished file did not take the place of its beginning: %+v", counts)
	}
}

func TestOurOwnFileComesBack(t *testing.T) {
	drop, inbox, alias := t.TempDir(), t.TempDir(), filepath.Join(t.TempDir(), "alias")
	s := havingSent(t, drop, "BACK", "ANSWERED")
	_ = os.Symlink(drop, alias) // Windows may refuse, and Wine says that it has made one and has not
	if _, err := os.Stat(alias); err == nil && len(collectFolder(t, s, alias).Bounced) > 0 {
		t.Error("a file that waits where it was put counts as returned")
	}
	for _, name := range []string{"BACK.eft", "ANSWERED.eft"} {
		noError(t, os.Rename(filepath.Join(drop, name), filepath.Join(inbox, name)))
	}
	leave(t, inbox, "Z.sre", hit(state, "ANSWERED"))
	got := collectFolder(t, s, inbox)
	if len(got.Bounced) != 1 || got.Bounced[0].TCN != "BACK" || got.Bounced[0].State != Failed ||
		!got.Bounced[0].InDoubt || !strings.Contains(got.Bounced[0].LastError, "came back") {
		t.Fatalf("bounced: %+v", got.Bounced)
	}
	must(s.Retry("BACK"))
	route := toFolder(drop)
	route.Name = drop
	must(s.SendAll(t.Context(), route))
	if collectFolder(t, s, inbox); must(s.Get("BACK")).State != Sent {
		t.Error("the same return failed the entry again")
	}
}

func TestANoticeUnderOurTCNIsNoBounce(t *testing.T) {
	inbox := t.TempDir()
	s := havingSent(t, t.TempDir(), "T", "U")
	leave(t, inbox, "1", transaction(map[int]string{fieldTOT: "PRR", fieldTCN: "T", fieldTCR: "T"}, nil))
	leave(t, inbox, "2", transaction(map[int]string{fieldTOT: "ULM", fieldTCN: "U"}, nil))
	if got := collectFolder(t, s, inbox); len(got.Bounced) > 0 || len(got.Receipts) != 2 || !got.Receipts[0].Matched {
		t.Errorf("got %+v", got)
	}
	wantLeft(t, inbox, "2")
}

func TestASavedMessageIsReadHoweverItWasSaved(t *testing.T) {
	text := "Content-Transfer-Encoding: base64\n\n" + base64.StdEncoding.EncodeToString(hit(state, "T")) + "\n"
	wide := "\xff\xfe" + strings.Join(strings.Split(text, ""), "\x00") + "\x00"
	s := havingSent(t, t.TempDir(), "T")
	for _, saved := range []string{
		text, "\ufeff" + text, wide, strings.ReplaceAll(text, "\n", "\r"),
		"From afis Mon Jun  1 10:00:00 2026\n" + text,
	} {
		if got := must(s.ReceiveMail("a.eml", []byte(saved), transport.Endpoint{})); got[0].Result != ResultIdentified {
			t.Errorf("%q gives %+v", saved, got)
		}
	}
}

func TestFoldersAreApartOnlyIfThatIsCertain(t *testing.T) {
	for addresses, want := range map[string]bool{
		"sftp://pd@a/in sftp://pd@a/out":        true,
		"sftp://pd@a/~/in ftps://pd@a/out":      true,
		"sftp://pd@a/in sftp://pd@A/in/":        false,
		"sftp://pd@a/~/in sftp://pd@a/home/in":  false,
		"sftp://pd@a/~ sftp://pd@a/home/pd":     false,
		"sftp://pd@a/in sftp://pd@other/pickup": false,
	} {
		a, b, _ := strings.Cut(addresses, " ")
		if apart(must(transport.Endpoint{URL: a}.AsDestination()),
			must(transport.Endpoint{URL: b}.AsSource())) != want {
			t.Errorf("%s: want %v", addresses, want)
		}
	}
}

// plainSource is a transport.Source of another program's, which tells no more than that interface does.
type plainSource struct{ transport.Source }

func TestAnySourceWillDo(t *testing.T) {
	dir := t.TempDir()
	s := havingSent(t, dir, "T")
	leave(t, dir, "ours", hit(state, "T"))
	leave(t, dir, "theirs", hit(state, "U"))
	if receipts := must(s.Collect(plainSource{must(OpenSource(t.Context(),
		transport.Endpoint{URL: dir}))})); len(receipts) != 1 {
		t.Errorf("got %+v", receipts)
	}
	wantLeft(t, dir, "T.eft theirs")
}
