package auditlog

import (
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"livescan/internal/station/audit"
	"livescan/ui/internal/kit"
)

// maxProblemsShown fits the dialog on the screen; the command lists more.
const maxProblemsShown = 6

func (s *screen) askSeal() {
	d := s.shell.NewDialog()
	seal := kit.NewEntry(kit.T("Seal (optional)"))
	verify := d.Button(kit.T("Verify"), fyne.KeyReturn, func() {
		typed := seal.Text
		kit.Load(s.shell, func() (audit.Report, error) { return s.admin.VerifyLog(typed) }, s.showReport)
	}).Primary()
	about := kit.Paragraph(kit.T("This checks that no entry was altered, removed or moved. " +
		"Type the seal from the last check, if you have it: that also exposes a log that was replaced with the store."))
	d.Show(kit.T("Verify the audit log"), container.NewVBox(about, seal), d.Cancel(), verify)
	s.shell.Focus(seal)
}

func (s *screen) showReport(report audit.Report) {
	if !report.OK {
		s.showProblems(report)
		return
	}
	lines := []string{kit.T("Entries since %s: %d. Write down this seal, and keep it away from the station:\n\n%s",
		report.First.Local().Format(time.DateOnly), report.Entries, report.Seal)}
	if report.Earlier != "" {
		lines = append(lines,
			kit.T("An earlier log was set aside in %s, and is not covered by this check.", report.Earlier))
	}
	if !report.Anchored {
		lines = append(lines,
			kit.T("The encrypted store holds no anchor for this log, so a log replaced as a whole would not show."))
	}
	s.shell.Tell(kit.Good, kit.T("The audit log is intact"), strings.Join(lines, "\n\n"))
}

func (s *screen) showProblems(report audit.Report) {
	var lines []string
	for i, problem := range report.Problems[:min(len(report.Problems), maxProblemsShown)] {
		lines = append(lines, kit.Worded(problem, report.Wordings[i]))
	}
	lines = append(lines, "", kit.T("Make a backup now, and tell your agency's security officer."))
	d := s.shell.NewDialog()
	d.Button("", fyne.KeyEscape, nil)
	d.Show(kit.T("The audit log has been changed"), kit.NewBanner(kit.Bad, strings.Join(lines, "\n")),
		d.Button(kit.T("Begin a new log"), kit.Digit(0), s.archive),
		d.Button(kit.T("OK"), fyne.KeyReturn, nil).Primary())
}

func (s *screen) archive() {
	s.shell.Confirm(kit.T("Begin a new log?"), kit.T("Do this once the security officer has looked into the damage. "+
		"The present log is kept in a folder of its own, and the new one says so."), kit.T("Begin a new log"), func() {
		kit.Load(s.shell, s.admin.ArchiveLog, func(folder string) {
			s.shell.Tell(kit.Good, kit.T("A new log is begun"),
				kit.T("The earlier log is in %s. Backups leave it out, so keep a copy.", folder))
		})
	})
}
