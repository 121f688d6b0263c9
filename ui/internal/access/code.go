package access

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"livescan/internal/station/operators"
	"livescan/ui/internal/kit"
)

// qrSide is large enough for a phone at arm's length.
const qrSide = 270

// pageWithCode returns a page, yet to be given its content, that offers the claim with what is typed in code.
func (a attempt) pageWithCode(title string, code *kit.Entry) *kit.Page {
	enter := kit.NewButton(kit.T("Continue"), theme.LoginIcon(), nil).GoesOn().OrEnter()
	enter.OnTapped = func() {
		if a.claim.Code = code.Text; a.claim.Code == "" {
			a.on.Focus(code)
			return
		}
		code.SetText("")
		a.offer(enter, code)
	}
	return &kit.Page{Title: title, BackLabel: kit.T("Cancel"), Focus: code, Actions: []*kit.Button{enter}}
}

func (a attempt) codePage() *kit.Page {
	fields := kit.NewFields()
	code := fields.Entry(kit.T("Code"), "",
		kit.T("No phone? Type one of your recovery codes, or ask an administrator to reset your second factor."))
	page := a.pageWithCode(kit.T("Code for %s", operators.CanonicalID(a.claim.ID)), code)
	page.Content = kit.Sheet(kit.Heading(kit.ErrorText(operators.ErrNeedCode)), kit.Inset(8, fields.Box))
	return page
}

// enrollPage shows the recovery codes before the first code is typed, so nobody is enrolled without having seen them.
func (a attempt) enrollPage() *kit.Page {
	e := a.claim.Enrollment
	picture := kit.NewPicture()
	picture.ScaleMode = canvas.ImageScalePixels
	if code, err := e.QRCode(); err == nil { // the key does as well
		kit.SetPicture(picture, kit.ForDisplay(code, qrSide))
	}
	recovery := container.NewGridWithColumns(2)
	for _, code := range e.RecoveryCodes {
		recovery.Add(toCopy(code))
	}
	fields := kit.NewFields()
	code := fields.Entry(kit.T("3. Type the app's code"), "", "")
	page := a.pageWithCode(kit.T("Second factor for %s", operators.CanonicalID(a.claim.ID)), code)
	page.Content = container.NewVScroll(kit.Inset(8, kit.Columns(2, 1,
		kit.Panel(container.NewVBox(
			kit.Heading(kit.T("1. Scan this with your phone")),
			kit.Paragraph(kit.T("This station asks for a code at each sign-in. "+
				"In an authenticator app, add an account and scan this, or type the key.")),
			container.NewCenter(kit.AtLeast(qrSide, qrSide, picture)), toCopy(e.Key),
		)),
		kit.Panel(container.NewVBox(
			kit.Heading(kit.T("2. Write down these recovery codes")),
			kit.Paragraph(kit.T("Each signs you in once without your phone. "+
				"Keep them away from the station. They are not shown again.")),
			recovery, widget.NewSeparator(), kit.Inset(8, fields.Box),
		)),
	)))
	return page
}

func toCopy(text string) *widget.Label {
	return widget.NewLabelWithStyle(text, fyne.TextAlignCenter, fyne.TextStyle{Monospace: true})
}
