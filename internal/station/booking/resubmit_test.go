package booking

import (
	"os"
	"testing"

	"livescan/internal/station"
	"livescan/internal/testkit"
	"livescan/nistbuild/an2k"
	"livescan/nistbuild/finger"
	"livescan/outbox"
)

const rejectionTCN = "E2026354000000012345"

// rejectAndResubmit returns the TCR of the correction.
func rejectAndResubmit(t *testing.T, s *station.Station, built Built, rejection *an2k.Transaction) string {
	must(NewBuilder(s).Queue(built))
	rejection.First(1).SetText(10, built.TCN)
	if r := must(s.Store.Receive("errt", must(rejection.Marshal()))); r.Result != outbox.ResultRejected ||
		r.TCN != rejectionTCN {
		t.Fatalf("the rejection is read as %+v", r)
	}
	// A correction of the unsent correction must still quote it.
	second := resubmitted(t, s, resubmitted(t, s, built.TCN, Correction{}).TCN, Correction{})
	return must(an2k.Parse(second.File)).Text(1, 10)
}

func TestAnFBIResubmissionQuotesItsRejection(t *testing.T) {
	for name, want := range map[string]string{"ebts": rejectionTCN, "mefts": ""} {
		rejection := &an2k.Transaction{Records: []*an2k.Record{an2k.NewTagged(1, 0, 3), an2k.NewTagged(2, 0, 3)}}
		rejection.First(1).SetText(4, "ERRT")
		rejection.First(1).SetText(9, rejectionTCN)
		s, built := oneFingered(t, name, "CAR", nil, materialOf(finger.RightThumb, finger.RightThumb.Plain()))
		if got := rejectAndResubmit(t, s, built, rejection); got != want {
			t.Errorf("under %s, TCR is %q", name, got)
		}
	}
}

func TestThePublicRejectionIsQuoted(t *testing.T) {
	file := must(os.ReadFile(testkit.Shared(t, "cases", "rules", "ebts-resubmit-tcr-errt.eft")))
	s, built := oneFingered(t, "ebts", "NFUF", nil, materialOf(finger.RightThumb, finger.RightThumb.Plain()))
	if got := rejectAndResubmit(t, s, built, must(an2k.Parse(file))); got != rejectionTCN {
		t.Errorf("TCR is %q", got)
	}
}
