package outbox

import (
	"bytes"
	"strings"
	"testing"
	"time"

	"livescan/nistbuild/an2k"
)

// transaction builds a file. In a value, | parts subfields.
func transaction(header, text map[int]string) []byte {
	t := &an2k.Transaction{Records: []*an2k.Record{an2k.NewTagged(1, 0, 2), an2k.NewTagged(2, 0, 3)}}
	for i, fields := range []map[int]string{header, text} {
		for number, value := range fields {
			var subfields [][]string
			for subfield := range strings.SplitSeq(value, "|") {
				subfields = append(subfields, []string{subfield})
			}
			t.Records[i].Set(number, subfields)
		}
	}
	return must(t.Marshal())
}

func answer(tot, from, tcr string, text map[int]string) []byte {
	return transaction(map[int]string{fieldTOT: tot, fieldORI: from, fieldTCN: "R" + tcr, fieldTCR: tcr}, text)
}

const state, fbi, bureau = "MA0000000", "WVIAFIS0Z", "FR/BUREAU"

func hit(from, tcr string) []byte {
	return answer("SRE", from, tcr, map[int]string{
		fieldSRF: "I", fieldSID: "MA1234567", fieldFBI: "123456AB7", fieldNAM: "OTHER,PAT",
		fieldERS: "ARREST 1\r\n  LARCENY\r\n",
	})
}

func noHit(from, tcr string) []byte { return answer("SRE", from, tcr, map[int]string{fieldSRF: "N"}) }

func delay(from string) []byte {
	return answer("SRE", from, "T", map[int]string{fieldSRF: "N", fieldERS: "RESULTS ARE NOT AVAILABLE DUE TO A DELAY"})
}

func rejection(from, tcr string) []byte {
	return answer("ERRT", from, tcr, map[int]string{fieldMSG: "L0008 QUALITY TOO LOW"})
}

func TestWhatAResponseSays(t *testing.T) {
	for _, c := range []struct {
		tot, from string
		text      map[int]string
		want      Result
	}{
		{"SRE", state, map[int]string{fieldSRF: "I", fieldERS: "TRIAL DELAYED"}, ResultIdentified},
		{"SRE", state, map[int]string{fieldSRF: "n", fieldERS: "NO PRIOR ARREST DATA"}, ResultNotIdentified},
		{"SRE", state, map[int]string{
			fieldSRF: "N", fieldNAM: "DELAY,TOM", fieldERS: "NO RECORD FOR DELAY, TOM",
		}, ResultNotIdentified},
		{"SRE", state, map[int]string{
			fieldSRF: "N", fieldNAM: "DELAY,TOM", fieldERS: "DELAY,TOM: PROCESSING DELAYED",
		}, ResultDelayed},
		{"SRE", state, map[int]string{
			fieldSRF: "N", fieldERS: "Results of this search are not\r\nyet available.",
		}, ResultDelayed},
		{"SRE", state, map[int]string{fieldNAM: "DOE,JANE"}, ResultOther},
		{"ERRT", state, map[int]string{fieldMSG: "W0002 MANUAL FILES|E0002 ELEMENT 2.022"}, ResultRejected},
		{"ERRT", state, nil, ResultRejected},
		{"ERRT", state, map[int]string{fieldMSG: "S0004 TRANSACTION IN PROGRESS"}, ResultOther},
		{"ULM", state, map[int]string{fieldSRF: "N"}, ResultLatentMatch},
		{"ERR", bureau, map[int]string{interpolERM: "SEARCH NOT ALLOWED"}, ResultRejected},
		{"SRE", bureau, map[int]string{interpolRLS: "CPS|FR/123", interpolCRN: "FR/123"}, ResultIdentified},
		{"SRE", bureau, map[int]string{interpolRLS: "CPS|I|001/001"}, ResultIdentified},
		{"SRE", bureau, map[int]string{interpolRLS: "CPS|FR/123|FR/456"}, ResultCandidates},
		{"SRE", bureau, map[int]string{interpolRLS: "CPS|N", interpolCRN: "GB/9"}, ResultDoubtful},
		{"SRE", bureau, map[int]string{interpolRLS: "CPS|0"}, ResultNotIdentified},
		{"SRE", bureau, map[int]string{interpolRLS: "CPS"}, ResultNotIdentified},
		{"SRE", bureau, map[int]string{interpolNAM: "DOE/JANE"}, ResultOther},
	} {
		if got := ReadResponse(answer(c.tot, c.from, "T1", c.text)); got.Result != c.want || got.TCR != "T1" {
			t.Errorf("%s %v is read as %+v, want %s", c.tot, c.text, got, c.want)
		}
	}
	if r := ReadResponse(hit(state, "T1")); r.SID != "MA1234567" || r.FBI != "123456AB7" || r.Name != "OTHER,PAT" ||
		!r.HasRapSheet {
		t.Errorf("an identification is read as %+v", r)
	}
	if sheet := RapSheet(hit(state, "T1")); sheet != "ARREST 1\n  LARCENY\n" {
		t.Errorf("RapSheet = %q", sheet)
	}
}

func TestStateAndFBIAnswerInAnyOrder(t *testing.T) {
	for _, c := range []struct {
		first, second []byte
		want          State
		trouble       bool
	}{
		{noHit(state, "T"), hit(fbi, "T"), Identified, true},
		{noHit(state, "T"), noHit(fbi, "T"), NotIdentified, false},
		{noHit(state, "T"), delay(fbi), Sent, true},
		{noHit(state, "T"), rejection(fbi, "T"), Rejected, true},
		{hit(state, "T"), rejection(fbi, "T"), Identified, true},
		{hit(state, "T"), hit(state, "T"), Identified, true},
	} {
		for _, files := range [][][]byte{{c.first, c.second}, {c.second, c.first}} {
			s := fresh(t)
			add(t, s, Details{TCN: "T"})
			must(s.SendAll(t.Context(), accepting))
			must(s.Receive("a", files[0]))
			receipt := must(s.Receive("b", files[1]))
			e := must(s.Get("T"))
			if e.State != c.want || e.Trouble(time.Now()) != c.trouble || !receipt.Matched ||
				receipt.Repeated != (len(e.Responses) == 1) {
				t.Errorf("got %+v after %+v, want %s", e, receipt, c.want)
			}
		}
	}
}

func TestStrayResponsesAreKept(t *testing.T) {
	s := fresh(t)
	add(t, s, Details{TCN: "T"})
	whole := delay(state)
	for _, data := range [][]byte{hit(state, "LATER"), []byte("junk"), whole[:len(whole)-40], {}} {
		receipt := must(s.Receive("x"+string(data), data))
		if receipt.Matched || !bytes.Equal(must(s.ResponseFile(receipt.ID)), data) {
			t.Errorf("%q gives %+v", data, receipt)
		}
	}
	if counts := must(s.Counts()); counts.Unmatched != 4 || counts.Trouble != 5 || counts.ByState[Queued] != 1 {
		t.Errorf("Counts = %+v", counts)
	}
	add(t, s, Details{TCN: "LATER"})
	if must(s.Get("LATER")).State != Identified || !must(s.Receive("again", hit(state, "LATER"))).Matched {
		t.Error("a kept response does not match its entry later")
	}
	noError(t, s.MarkResponseHandled(must(s.Unmatched())[0].ID))
	if counts := must(s.Counts()); counts.Unmatched != 2 || len(must(s.Unmatched())) != 3 {
		t.Errorf("Counts = %+v", counts)
	}
}

func FuzzReadResponse(f *testing.F) {
	for _, seed := range [][]byte{hit(state, "T"), delay(fbi), rejection(state, "T"),
		answer("SRE", bureau, "T", map[int]string{interpolRLS: "CPS|0"})} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		r := ReadResponse(data)
		if shown := r.Name + r.SID + r.TCR + strings.Join(r.Messages, "") + RapSheet(data); r.Result == "" ||
			strings.ContainsAny(shown, "\x1b\r\x00") {
			t.Errorf("ReadResponse = %+v", r)
		}
	})
}
