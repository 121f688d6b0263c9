package scannercheck

import (
	"reflect"
	"testing"

	"livescan/internal/sys/message"
	"livescan/nistbuild/finding"
	"livescan/quality/iqs"
)

func TestHistoryKeepsWordings(t *testing.T) {
	history, device, summary := History{t.TempDir()}, Device{ID: "a"}, message.Sprintf("%.1f in all.", 1.5)
	result := iqs.Result{
		Test: iqs.TestSNR, Summary: summary.English, Wording: summary.Pack(),
		Findings: finding.List{finding.Errorf("code", "Fault %d.", 1)},
	}
	if err := history.Record(Entry{Device: device, Result: result}); err != nil {
		t.Fatal(err)
	}
	if log, err := history.Log(device); err != nil || !reflect.DeepEqual(log.Entries[0].Result, result) {
		t.Errorf("got %+v, %v", log, err)
	}
}
