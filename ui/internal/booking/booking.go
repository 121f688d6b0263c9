// Package booking leads one subject through the form, the prints and the review.
package booking

import (
	"sync"

	"livescan/internal/station/booking"
	"livescan/nistbuild/finger"
	"livescan/nistbuild/profile"
	"livescan/ui/internal/kit"
)

// flow is one booking on its way through the three pages. Nothing in it outlives the booking.
type flow struct {
	shell   *kit.Shell
	booking *booking.Booking
	// recentCharges reads the outbox once, however often the form is shown.
	recentCharges func() ([]string, error)
	// rules is the booking's profile in the window's language.
	rules *profile.Profile
	// work makes the booking's changes happen in the order they were asked for.
	work *kit.Sequence
}

func newFlow(shell *kit.Shell, b *booking.Booking) *flow {
	return &flow{
		recentCharges: sync.OnceValues(shell.Forms.RecentCharges), shell: shell, booking: b,
		rules: b.Profile.In(kit.Language()), work: shell.NewSequence(),
	}
}

// New opens the form of a new booking, filled with what is known so far, which may be nil.
func New(shell *kit.Shell, known profile.Form) { Continue(shell, shell.Bookings.NewBooking(known)) }

// Continue opens the form of a booking.
func Continue(shell *kit.Shell, b *booking.Booking) { shell.Open(newFlow(shell, b).formPage("")) }

// SameSubject opens a new booking with the text that describes the subject of a queued transaction.
func SameSubject(shell *kit.Shell, tcn string) {
	kit.LoadOnPage(shell, func() (profile.Form, error) {
		return shell.Forms.SameSubject(tcn)
	}, func(known profile.Form) {
		New(shell, known)
		shell.Notify(kit.Info,
			kit.T("The subject's details were copied. Check them, type the new arrest and take new prints."))
	})
}

// Correct reopens a queued transaction at the finger, or else the field, that the agency named.
func Correct(shell *kit.Shell, tcn, field string, position finger.Position) {
	kit.LoadOnPage(shell, func() (*booking.Booking, error) {
		return shell.Bookings.Reopen(tcn)
	}, func(b *booking.Booking) {
		f := newFlow(shell, b)
		if b.View().Prints.Wants(position) {
			shell.Open(f.printsPage(position))
		} else {
			shell.Open(f.formPage(field))
		}
		shell.Notify(kit.Info, kit.T("Correcting %s. All that you do not change stays as it was sent.", tcn))
	})
}

// title names the step and the subject, so that nobody's prints go onto another's booking.
func (f *flow) title(step string) string {
	if name := f.rules.Text(f.booking.View().Form, profile.RoleName); name != "" {
		return kit.T("%s: %s", step, name)
	}
	return step
}

func (f *flow) carriesPrints() bool {
	kind := f.rules.TypeOf(f.booking.View().Form)
	return kind != nil && kind.Prints != profile.PrintsNone
}

// goTo shows another page of the booking once every change has been made.
func (f *flow) goTo(page func() *kit.Page) {
	from := f.shell.Page()
	f.work.Then(func() {
		if f.shell.Page() == from {
			f.shell.Replace(page())
		}
	})
}

func (f *flow) toForm(tag string) { f.goTo(func() *kit.Page { return f.formPage(tag) }) }

func (f *flow) toPrints(at finger.Position) { f.goTo(func() *kit.Page { return f.printsPage(at) }) }

func (f *flow) toReview() { f.goTo(f.reviewPage) }

// change makes a change off the UI thread, then calls after, whether or not it worked.
func (f *flow) change(job func() error, after func()) {
	from := f.shell.Page()
	f.work.Work(job, func(err error) {
		if err != nil {
			f.shell.Fail(err)
		}
		if f.shell.Page() == from {
			after()
		}
	})
}
