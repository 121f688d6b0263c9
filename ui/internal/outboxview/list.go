// Package outboxview is the outbox screen: the list of transactions, and each one with its answers.
package outboxview

import (
	"slices"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"livescan/internal/station"
	"livescan/internal/station/delivery"
	"livescan/outbox"
	"livescan/ui/internal/kit"
)

const (
	pageSize = 20
	// ageRefresh keeps "5 min ago" true while nothing else changes.
	ageRefresh = 30 * time.Second
)

// filter is one choice of what to list.
type filter struct {
	label string
	query outbox.Query
	// entries says whether transactions are listed, and unmatched which unmatched responses come before them.
	entries   bool
	unmatched func(outbox.Response) bool
}

func filters() []filter {
	unhandled := func(r outbox.Response) bool { return !r.Handled }
	in := func(label string, states ...outbox.State) filter {
		return filter{label, outbox.Query{States: states}, true, func(outbox.Response) bool { return false }}
	}
	return []filter{
		{kit.T("Everything"), outbox.Query{}, true, unhandled},
		{kit.T("Need attention"), outbox.Query{Trouble: true}, true, unhandled},
		in(kit.T("Not sent"), outbox.Queued, outbox.Failed, outbox.Withdrawn),
		in(kit.T("Sent, no clear answer"), outbox.Sent),
		in(kit.T("Answered"), outbox.Identified, outbox.NotIdentified, outbox.Rejected),
		{kit.T("Unmatched responses"), outbox.Query{}, false, func(outbox.Response) bool { return true }},
	}
}

type list struct {
	shell   *kit.Shell
	courier *delivery.Courier
	page    *kit.Page
	filters []filter

	search       *kit.Entry
	choice       *kit.Choice
	problems     *kit.Banner
	attention    *kit.Button
	newer, older *kit.Button
	position     *widget.Label
	scroll       *container.Scroll
	box          *fyne.Container
	rows         []*row

	offset, shown int
	// loading is true while a read is under way, and stale if another must follow it.
	loading, stale bool
	// current is false from a new search, filter or page until its rows are shown.
	// entered says that Enter was pressed meanwhile, and will open the first of them.
	current, entered bool
	timer            *time.Timer
}

// Page returns the outbox.
func Page(shell *kit.Shell, courier *delivery.Courier) *kit.Page {
	l := &list{
		shell: shell, courier: courier, filters: filters(), box: container.NewVBox(), position: widget.NewLabel(""),
		problems: kit.NewBanner(kit.Warning, ""),
	}
	l.search = kit.NewEntry(kit.T("Search by name, OBTN or TCN"))
	l.search.OnChanged = func(string) { l.turnTo(0) }
	l.search.OnKey = l.typedKey
	var labels []string
	for _, f := range l.filters {
		labels = append(labels, f.label)
	}
	l.choice = kit.NewChoice(labels, 0, func(int) { l.turnTo(0) })
	l.attention = kit.NewButton("", theme.WarningIcon(), func() { l.choice.SetSelectedIndex(1) }).WithKey(fyne.KeyF4)
	l.attention.Importance, l.attention.Hidden = widget.DangerImportance, true
	l.newer = kit.NewButton(kit.T("Newer"), theme.NavigateBackIcon(), func() { l.turnTo(l.offset - pageSize) })
	l.older = kit.NewButton(kit.T("Older"), theme.NavigateNextIcon(), func() { l.turnTo(l.offset + pageSize) })
	l.scroll = container.NewVScroll(l.box)
	tools := container.NewHBox(kit.AtLeast(230, theme.Size(kit.SizeTarget), l.choice), l.attention,
		l.position, l.newer, l.older)
	l.page = &kit.Page{
		Title: kit.T("Outbox"),
		Content: container.NewBorder(container.NewVBox(l.problems, container.NewBorder(nil, nil, nil, tools, l.search)),
			nil, nil, nil, l.scroll),
		Actions: []*kit.Button{
			kit.NewButton(kit.T("Queue a file"), theme.ContentAddIcon(), l.askForTransaction).WithKey(fyne.KeyF2),
			kit.NewButton(kit.T("Read in a response"), theme.DownloadIcon(), l.askForResponse).WithKey(fyne.KeyF3),
			kit.NewButton(kit.T("Send and collect now"), theme.MailSendIcon(), l.hurry).WithKey(fyne.KeyF5).Primary(),
		},
		Keyed: []*kit.Button{l.attention}, Focus: l.search,
		OnShow: l.reload, OnOutbox: l.reload, OnHide: l.stopTimer, OnKey: func(key fyne.KeyName) { l.typedKey(key) },
	}
	if isAdministrator(shell.Station) {
		l.page.Actions = slices.Insert(l.page.Actions, 0, kit.NewButton(kit.T("Routine wordings"), theme.InfoIcon(),
			func() { shell.Open(routinePage(shell)) }).WithKey(fyne.KeyF6))
	}
	return l.page
}

func (l *list) hurry() {
	l.courier.Hurry()
	l.shell.Notify(kit.Info, kit.T("Trying everything that waits, and asking for responses."))
}

func (l *list) turnTo(offset int) {
	l.offset, l.current, l.entered = max(0, offset), false, false
	l.scroll.ScrollToTop()
	l.reload()
}

// typedKey moves between the search box and the rows, and from page to page.
func (l *list) typedKey(key fyne.KeyName) (used bool) {
	focused := l.shell.Window.Canvas().Focused()
	at := slices.IndexFunc(l.rows[:l.shown], func(r *row) bool { return r.button == focused })
	switch key {
	case fyne.KeyDown:
		at++
	case fyne.KeyUp:
		at--
	case fyne.KeyPageDown:
		l.older.Tapped(nil)
		return true
	case fyne.KeyPageUp:
		l.newer.Tapped(nil)
		return true
	case fyne.KeyReturn, fyne.KeyEnter:
		l.openFirst()
		return true
	default:
		return false
	}
	if at < 0 {
		l.shell.Focus(l.search)
	} else if at < l.shown {
		l.shell.Focus(l.rows[at].button)
	}
	return true
}

// openFirst never drops the key because the list is being refreshed, as it may be at any moment.
func (l *list) openFirst() {
	if l.entered = !l.current; l.current && l.shown > 0 {
		l.rows[0].button.Tapped(nil)
	}
}

func (l *list) stopTimer() {
	if l.timer != nil {
		l.timer.Stop()
	}
}

// reload has one read under way at a time, however fast the search is typed.
func (l *list) reload() {
	if l.stale = l.loading; l.loading {
		return
	}
	l.loading = true
	chosen := l.filters[l.choice.SelectedIndex()]
	chosen.query.Search, chosen.query.Offset = l.search.Text, l.offset
	var found listing
	l.shell.Work(func() error { return found.read(l.shell.Station, chosen) }, func(err error) {
		switch l.loading = false; {
		case l.shell.Page() != l.page:
		case l.stale:
			l.reload()
		case err != nil:
			l.shell.Notify(kit.Bad, kit.ErrorText(err))
		case l.offset > 0 && l.offset >= found.total:
			l.turnTo(l.offset - pageSize)
		default:
			l.show(found)
			if l.current = true; l.entered {
				l.openFirst()
			}
		}
	})
}

// listing is one page of the list: unmatched responses, then transactions.
type listing struct {
	unmatched      []outbox.Response
	entries        []outbox.Entry
	total, trouble int
}

func (g *listing) read(st *station.Station, f filter) error {
	counts, err := st.Store.Counts()
	if err != nil {
		return err
	}
	unmatched, err := st.Store.Unmatched()
	if err != nil {
		return err
	}
	unmatched = slices.DeleteFunc(unmatched, func(r outbox.Response) bool {
		return !f.unmatched(r) || !f.query.Finds(r)
	})
	skipped := min(f.query.Offset, len(unmatched))
	g.unmatched, g.total, g.trouble = unmatched[skipped:min(skipped+pageSize, len(unmatched))],
		len(unmatched), counts.Trouble
	if !f.entries {
		return nil
	}
	f.query.Offset, f.query.Limit = f.query.Offset-skipped, pageSize
	entries, total, err := st.Store.List(f.query)
	g.entries, g.total = entries[:min(len(entries), pageSize-len(g.unmatched))], g.total+total
	return err
}

func (l *list) lines(found listing) (lines []line) {
	now := l.shell.Station.Now()
	for _, response := range found.unmatched {
		one := unmatchedLine(response, now)
		one.open = func() { l.shell.Open(unmatchedPage(l.shell, response)) }
		lines = append(lines, one)
	}
	for _, entry := range found.entries {
		one := entryLine(entry, now)
		one.open = func() { l.shell.Open(entryPage(l.shell, l.courier, entry)) }
		lines = append(lines, one)
	}
	return lines
}

func (l *list) show(found listing) {
	lines := l.lines(found)
	if focused := l.shell.Window.Canvas().Focused(); slices.ContainsFunc(l.rows[min(len(lines), l.shown):l.shown],
		func(r *row) bool { return r.button == focused }) {
		l.shell.Focus(l.search)
	}
	l.box.Objects, l.shown = nil, len(lines)
	for i, one := range lines {
		if i == len(l.rows) {
			l.rows = append(l.rows, newRow())
		}
		l.rows[i].show(one)
		l.box.Objects = append(l.box.Objects, l.rows[i].box)
	}
	l.position.SetText(kit.T("%d to %d of %d", l.offset+1, l.offset+len(lines), found.total))
	if len(lines) == 0 {
		l.box.Objects = append(l.box.Objects, kit.Paragraph(l.whyEmpty()))
	}
	for _, paging := range []fyne.CanvasObject{l.position, l.newer, l.older} {
		kit.SetVisible(paging, found.total > pageSize)
	}
	l.newer.SetEnabled(l.offset > 0)
	l.older.SetEnabled(l.offset+pageSize < found.total)
	l.attention.SetLabel(kit.T("Need attention: %d", found.trouble))
	kit.SetVisible(l.attention, found.trouble > 0)
	l.problems.Set(kit.Warning, Problems(l.courier))
	l.page.Content.Refresh()
	l.stopTimer()
	l.timer = time.AfterFunc(ageRefresh, func() { l.shell.Do(l.shell.OutboxChanged) })
}

func (l *list) whyEmpty() string {
	if l.search.Text == "" && l.choice.SelectedIndex() == 0 {
		return kit.T("The outbox is empty. A finished booking waits here until it is sent, and its answer comes " +
			"back here.")
	}
	return kit.T("Nothing matches.")
}
