package booking

import (
	"reflect"
	"testing"

	"livescan/capture"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/finger"
)

func TestADraftKeepsTheWordingOfItsFindings(t *testing.T) {
	found := func(n int) finding.List { return finding.List{finding.Errorf("code", "Fault %d.", n)} }
	var d draft
	d.Prints.Attempts = map[finger.Position][]capture.Print{1: {{
		Origin: found(1), Quality: found(2), Sequence: found(3), Override: &capture.Override{Accepted: found(4)},
	}}}
	meta, err := d.marshal()
	if err != nil {
		t.Fatal(err)
	}
	if read, err := parseDraft(meta); err != nil || !reflect.DeepEqual(read.Prints.Attempts, d.Prints.Attempts) {
		t.Errorf("%s gave %+v, %v", meta, read.Prints.Attempts, err)
	}
}
