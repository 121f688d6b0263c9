package attachments

import (
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"livescan/nistbuild"
	"livescan/nistbuild/finger"
	"livescan/nistbuild/profile"
	"livescan/ui/internal/kit"
)

type offer struct {
	kind profile.AttachmentKind
	key  fyne.KeyName
}

var offers = []offer{
	{profile.Face, fyne.Key1}, {profile.Mark, fyne.Key2}, {profile.Signature, fyne.Key3}, {profile.Palm, fyne.Key4},
	{profile.Latent, fyne.Key5}, {profile.Card, fyne.Key6}, {profile.OtherImage, fyne.Key7},
}

func offeredKinds(kind *profile.Type) []offer {
	return slices.DeleteFunc(slices.Clone(offers), func(o offer) bool { return kind == nil || !kind.Takes(o.kind) })
}

func (o offer) label() string {
	switch o.kind {
	case profile.Face:
		return kit.T("Face photo")
	case profile.Mark:
		return kit.T("Scar, mark or tattoo")
	case profile.Signature:
		return kit.T("Signature")
	case profile.Palm:
		return kit.T("Palm print")
	case profile.Latent:
		return kit.T("Latent print")
	case profile.Card:
		return kit.T("Whole card")
	}
	return kit.T("Other image")
}

// Describe says what an attachment shows.
func Describe(a nistbuild.Attachment) string {
	name := offer{kind: a.Kind}.label()
	if which := variantName(a); which != "" {
		return kit.T("%s: %s", name, which)
	}
	return name
}

func variantName(a nistbuild.Attachment) string {
	switch a.Kind {
	case profile.Face:
		return map[nistbuild.Pose]string{
			nistbuild.Front: kit.T("From the front"), nistbuild.RightProfile: kit.T("Right profile"),
			nistbuild.LeftProfile: kit.T("Left profile"),
		}[a.Pose]
	case profile.Signature:
		return map[bool]string{false: kit.T("Subject"), true: kit.T("Official")}[a.ByOfficial]
	case profile.Palm:
		return map[nistbuild.PalmPosition]string{
			nistbuild.RightFullPalm: kit.T("Right, full"), nistbuild.RightWritersPalm: kit.T("Right, writer's edge"),
			nistbuild.RightLowerPalm: kit.T("Right, lower"), nistbuild.RightUpperPalm: kit.T("Right, upper"),
			nistbuild.LeftFullPalm: kit.T("Left, full"), nistbuild.LeftWritersPalm: kit.T("Left, writer's edge"),
			nistbuild.LeftLowerPalm: kit.T("Left, lower"), nistbuild.LeftUpperPalm: kit.T("Left, upper"),
		}[a.Palm]
	case profile.Latent:
		if a.Finger == 0 {
			return kit.T("Finger unknown")
		}
		return kit.FingerTitle(a.Finger)
	}
	return a.MarkCode
}

// variants returns the things that an attachment of a kind can show, two to a row.
func variants(kind profile.AttachmentKind) (all []nistbuild.Attachment) {
	switch kind {
	case profile.Face:
		for _, pose := range []nistbuild.Pose{nistbuild.Front, nistbuild.RightProfile, nistbuild.LeftProfile} {
			all = append(all, nistbuild.Attachment{Kind: kind, Pose: pose})
		}
	case profile.Signature:
		all = []nistbuild.Attachment{{Kind: kind}, {Kind: kind, ByOfficial: true}}
	case profile.Palm:
		for _, part := range []nistbuild.PalmPosition{
			nistbuild.LeftFullPalm, nistbuild.RightFullPalm, nistbuild.LeftUpperPalm, nistbuild.RightUpperPalm,
			nistbuild.LeftLowerPalm, nistbuild.RightLowerPalm, nistbuild.LeftWritersPalm, nistbuild.RightWritersPalm,
		} {
			all = append(all, nistbuild.Attachment{Kind: kind, Palm: part})
		}
	case profile.Latent:
		for _, f := range append([]finger.Position{0}, finger.Rolls()...) {
			all = append(all, nistbuild.Attachment{Kind: kind, Finger: f})
		}
	}
	return all
}

// ask finds out what the new image shows, then gets it.
func (s *screen) ask(o offer) {
	choices := variants(o.kind)
	switch {
	case o.kind == profile.Mark:
		s.askMark()
		return
	case len(choices) == 0:
		s.attachFile(nistbuild.Attachment{Kind: o.kind})
		return
	}
	d, grid := s.shell.NewDialog(), container.NewGridWithColumns(2)
	inked := kit.NewCheck(kit.T("Inked on paper"), s.booking.View().Paper, nil)
	kit.SetVisible(inked, o.kind == profile.Palm)
	for _, what := range choices {
		grid.Add(d.Button(variantName(what), "", func() {
			if what.Paper = inked.Checked; o.kind == profile.Signature {
				s.sign(what)
			} else {
				s.attachFile(what)
			}
		}))
	}
	d.Show(o.label(), container.NewVBox(grid, inked), d.Cancel())
	s.shell.Focus(grid.Objects[0].(*kit.Button))
}

// markChoices is how many codes are offered at once.
const markChoices = 6

// askMark offers the marks on the form, or else the codes that fit what is typed.
func (s *screen) askMark() {
	const photoRecord, markField = 10, 40
	var item *profile.Item
	if field := s.rules.FieldAt(photoRecord, markField); field != nil {
		item = field.Items[0]
	}
	d, list := s.shell.NewDialog(), container.NewVBox()
	search := kit.NewEntry(kit.T("What and where, such as: tattoo left arm"))
	search.OnChanged = func(typed string) {
		list.Objects = nil
		for _, code := range s.markCodes(item, typed) {
			list.Objects = append(list.Objects, d.Button(strings.TrimSpace(code.Meaning+"  "+code.Code), "", func() {
				s.attachFile(nistbuild.Attachment{Kind: profile.Mark, MarkCode: code.Code})
			}))
		}
		list.Refresh()
	}
	search.OnChanged("")
	d.Show(kit.T("Scar, mark or tattoo"), container.NewVBox(search, kit.AtLeast(0, markChoices*52, list)), d.Cancel())
	s.shell.Focus(search)
}

func (s *screen) markCodes(item *profile.Item, typed string) (codes []profile.Code) {
	switch typed = strings.TrimSpace(typed); {
	case item == nil || len(item.Codes()) == 0:
		if typed != "" {
			codes = []profile.Code{{Code: strings.ToUpper(typed)}}
		}
	case typed != "":
		codes = item.Search(typed, markChoices)
	default:
		for _, mark := range s.rules.Texts(s.booking.View().Form, profile.RoleMarks) {
			codes = append(codes, item.Search(mark, 1)...)
		}
	}
	return codes[:min(len(codes), markChoices)]
}
