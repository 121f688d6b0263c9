package trainingagency_test

import (
	"bytes"
	"image"
	"testing"
	"time"

	"livescan/internal/station/booking"
	"livescan/internal/task/trainingagency"
	"livescan/nistbuild"
	"livescan/nistbuild/an2k"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/finger"
	"livescan/nistbuild/profile"
	"livescan/outbox"
	"livescan/outbox/reject"
	"livescan/wsq"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

var now = time.Date(2026, 6, 1, 12, 0, 0, 0, time.UTC)

// submission builds an example with one print, and the other fingers marked as amputated.
func submission(t *testing.T, rules *profile.Profile) *an2k.Transaction {
	request := nistbuild.Request{Profile: rules, Now: now, Absences: finger.Absences{}}
	request.Form = booking.WithExamples(rules, rules.DefaultType().Prefill(nil, now))
	for _, agency := range []string{"ORI", "DAI"} {
		request.Form.Set(agency, rules.Field(agency).Items[0].Hint)
	}
	for p := finger.RightIndex; p <= finger.LeftLittle; p++ {
		request.Absences[p] = finger.Amputated
	}
	var blank bytes.Buffer
	if err := wsq.Encode(&blank, image.NewGray(image.Rect(0, 0, 200, 200)), &wsq.Options{PPI: 500}); err != nil {
		t.Fatal(err)
	}
	for _, p := range []finger.Position{finger.RightThumb, finger.PlainRightThumb} {
		request.Prints = append(request.Prints,
			nistbuild.Print{Position: p, WSQ: blank.Bytes(), Width: 200, Height: 200})
	}
	built := nistbuild.Build(request)
	if built.Data == nil {
		t.Fatal(built.Findings)
	}
	return must(an2k.Parse(built.Data))
}

func TestEveryAnswerPassesItsProfileAndReadsAsMeant(t *testing.T) {
	for _, name := range []string{"mefts", "ebts", "int-i"} {
		rules := must(profile.Load(name))
		good := submission(t, rules)
		birth := rules.FieldFor(profile.RoleBirthDate)
		broken := good.Clone()
		broken.First(2).SetText(birth.Number, "19801399")
		for _, c := range []struct {
			trainingagency.Case
			want  outbox.Result
			names func(reject.Reason) bool
		}{
			{trainingagency.Case{Submission: good}, outbox.ResultNotIdentified, nil},
			{trainingagency.Case{Submission: good, Earlier: []time.Time{now}}, outbox.ResultIdentified, nil},
			{trainingagency.Case{Submission: must(an2k.Parse(must(broken.Marshal())))}, outbox.ResultRejected,
				func(r reject.Reason) bool { return r.Field == birth.Tag }},
			{
				trainingagency.Case{
					Submission:  good,
					PrintFaults: finding.List{finding.Errorf(finding.CodeLowQuality, "").At(finger.RightThumb)},
				}, outbox.ResultRejected,
				func(r reject.Reason) bool {
					return r.Prints && len(r.Fingers) == 1 && r.Fingers[0] == finger.RightThumb
				},
			},
		} {
			c.Profile, c.Now = rules, now
			file := must(trainingagency.Answer(c.Case))
			got := outbox.ReadResponse(file)
			if got.Result != c.want || got.TCR != good.Text(1, 9) ||
				c.names != nil && !c.names(reject.Explain(got.Messages, nil)[0]) {
				t.Errorf("%s: want %s, got %+v", name, c.want, got)
			}
			// An answer may repeat the very field that it rejects.
			if faults := rules.Validate(must(an2k.Parse(file)), now).Errors(); len(faults) > 0 && c.Submission == good {
				t.Errorf("%s: the answer %s breaks the profile: %v", name, c.want, faults)
			}
		}
	}
}
