package attachments

import (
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
	// withRegions is true where the kind goes in Interpol's Type-7, which also describes feet and parts of a card.
	withRegions bool
	byCamera    bool
}

// kinds are in the order of their digit keys.
var kinds = []profile.AttachmentKind{
	profile.Face, profile.Mark, profile.Signature, profile.Palm, profile.Latent, profile.Card, profile.OtherImage,
}

func offeredKinds(transaction *profile.Type) (offers []offer) {
	const interpolImage = 7
	for i, kind := range kinds {
		if transaction != nil && transaction.Takes(kind) {
			offers = append(offers, offer{kind, kit.Digit(i), transaction.Attachments[kind] == interpolImage, false})
		}
	}
	for i, kind := range []profile.AttachmentKind{profile.Face, profile.Mark} {
		if transaction != nil && transaction.Takes(kind) {
			offers = append(offers, offer{kind: kind, key: kit.Digit(len(kinds) + i), byCamera: true})
		}
	}
	return offers
}

func (o offer) label() string {
	switch o.kind {
	case profile.Face:
		if o.byCamera {
			return kit.T("Face, by camera")
		}
		return kit.T("Face photo")
	case profile.Mark:
		if o.byCamera {
			return kit.T("Mark, by camera")
		}
		return kit.T("Scar, mark or tattoo")
	case profile.Signature:
		return kit.T("Signature")
	case profile.Palm:
		if o.withRegions {
			return kit.T("Palm, wrist or foot")
		}
		return kit.T("Palm print")
	case profile.Latent:
		return kit.T("Latent print")
	case profile.Card:
		if o.withRegions {
			return kit.T("Card or part of one")
		}
		return kit.T("Whole card")
	}
	return kit.T("Other image")
}

// Describe says what an attachment shows.
func Describe(a nistbuild.Attachment) string {
	name := offer{kind: a.Kind}.label()
	switch {
	case a.Kind == profile.Card && a.Region == 0:
		return name
	case a.Region != 0:
		return variantName(a)
	case a.Kind == profile.Latent:
		name = recoveryNames()[a.Recovery]
	}
	if which := variantName(a); which != "" {
		return kit.T("%s: %s", name, which)
	}
	return name
}

// recoveryNames are in the order of nistbuild.Recovery.
func recoveryNames() []string {
	return []string{kit.T("Latent print"), kit.T("Tracing of a latent"), kit.T("Photo of a latent"),
		kit.T("Lifted latent")}
}

func regionName(region nistbuild.Region) string {
	if region >= nistbuild.FirstCardPart {
		return kit.T("Card, part %d", int(region-nistbuild.FirstCardPart)+1)
	}
	return map[nistbuild.Region]string{
		nistbuild.LeftInsideEdge: kit.T("Left hand, inside edge"), nistbuild.LeftWrist: kit.T("Left wrist"),
		nistbuild.RightInsideEdge: kit.T("Right hand, inside edge"), nistbuild.RightWrist: kit.T("Right wrist"),
		nistbuild.LeftSole: kit.T("Left sole"), nistbuild.LeftToes: kit.T("Left toes"),
		nistbuild.RightSole: kit.T("Right sole"), nistbuild.RightToes: kit.T("Right toes"),
	}[region]
}

func variantName(a nistbuild.Attachment) string {
	if a.Region != 0 {
		return regionName(a.Region)
	}
	switch a.Kind {
	case profile.Card:
		return kit.T("Whole card")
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
func variants(kind profile.AttachmentKind, withRegions bool) (all []nistbuild.Attachment) {
	switch kind {
	case profile.Card:
		if withRegions {
			all = []nistbuild.Attachment{{Kind: kind}}
		}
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
	for _, region := range nistbuild.Regions(kind) {
		if withRegions {
			all = append(all, nistbuild.Attachment{Kind: kind, Region: region})
		}
	}
	return all
}

// ask finds out what the new image shows, then gets it.
func (s *screen) ask(o offer) {
	choices, get := variants(o.kind, o.withRegions), s.attachFile
	if o.byCamera {
		get = s.photograph
	} else if o.kind == profile.Signature {
		get = s.sign
	}
	switch {
	case o.kind == profile.Mark:
		s.askMark(get)
		return
	case len(choices) == 0:
		get(nistbuild.Attachment{Kind: o.kind})
		return
	}
	d, grid := s.shell.NewDialog(), container.NewGridWithColumns(2)
	inked := kit.NewCheck(kit.T("Inked on paper"), s.booking.View().Paper, nil)
	kit.SetVisible(inked, o.kind == profile.Palm)
	recovery := nistbuild.LatentImpression
	how := kit.NewChoice(recoveryNames(), int(recovery), func(index int) { recovery = nistbuild.Recovery(index) })
	kit.SetVisible(how, o.kind == profile.Latent)
	for _, what := range choices {
		label := variantName(what)
		if o.withRegions {
			label = Describe(what) // among feet and wrists, a palm must say that it is one
		}
		grid.Add(d.Button(label, "", func() {
			what.Paper, what.Recovery = inked.Checked, recovery
			get(what)
		}))
	}
	d.Show(o.label(), container.NewVBox(how, grid, inked), d.Cancel())
	s.shell.Focus(grid.Objects[0].(*kit.Button))
}

// markChoices is how many codes are offered at once.
const markChoices = 6

// askMark offers the marks on the form, or else the codes that fit what is typed.
func (s *screen) askMark(get func(nistbuild.Attachment)) {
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
				get(nistbuild.Attachment{Kind: profile.Mark, MarkCode: code.Code})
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
