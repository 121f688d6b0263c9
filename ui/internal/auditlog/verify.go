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
		"Type the seal from the last check, if you have it: that also exposes a log that was replaced as a whole."))
	d.Show(kit.T("Verify the audit log"), container.NewVBox(about, seal), d.Cancel(), verify)
	s.shell.Focus(seal)
}

func (s *screen) showReport(report audit.Report) {
	if report.OK {
		s.shell.Tell(kit.Good, kit.T("The audit log is intact"),
			kit.T("Entries since %s: %d. Write down this seal, and keep it away from the station:\n\n%s",
				report.First.Local().Format(time.DateOnly), report.Entries, report.Seal))
		return
	}
	var lines []string
	for i, problem := range report.Problems[:min(len(report.Problems), maxProblemsShown)] {
		lines = append(lines, kit.Worded(problem, report.Wordings[i]))
	}
	lines = append(lines, "", kit.T("Make a backup now, and tell your agency's security officer."))
	s.shell.Tell(kit.Bad, kit.T("The audit log has been changed"), strings.Join(lines, "\n"))
}
