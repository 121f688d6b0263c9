package match

import (
	"livescan/quality/sequence/internal/extract"
	"livescan/quality/sequence/internal/tuning"
)

// site is the state of one patch of the probe in the growing alignment.
type site struct {
	// predicted is the mean of the poses that its aligned neighbors imply, weighted by their trust.
	predicted pose
	trust     float32
	tried     bool
}

// alignment grows from one seed at a time, reusing its memory.
type alignment struct {
	probe, gallery *Template
	grid           patchGrid // the probe's
	sites          []site
	frontier       []int
	tally          tally
}

func newAlignment(probe, gallery *Template) *alignment {
	grid := probe.patches()
	return &alignment{probe: probe, gallery: gallery, grid: grid, sites: make([]site, len(grid.patches))}
}

// grow spreads from a seed, best-predicted patch first, and returns the tally at its height.
func (a *alignment) grow(s seed) (best tally) {
	a.plant(s)
	for len(a.frontier) > 0 && a.tally.evidence > best.evidence*(1-tuning.GiveUpShare)-tuning.GiveUp {
		a.try(a.takeBestPredicted())
		if a.tally.evidence > best.evidence {
			best = a.tally
		}
	}
	return best
}

func (a *alignment) plant(s seed) {
	clear(a.sites)
	a.frontier, a.tally = a.frontier[:0], tally{}
	i := a.grid.indexNear(s.from)
	first := a.grid.patches[i]
	if first == nil {
		return
	}
	pose := rigidPose(s.to, s.heading).moved(first.middle.Sub(s.from))
	for range tuning.SeedRounds - 1 {
		pose = first.fit(&a.gallery.Field, pose).pose
		pose = pose.toward(pose.rigid(), tuning.Relaxation)
	}
	a.predict(i, pose, 1)
}

func (a *alignment) takeBestPredicted() int {
	best, trust := 0, float32(0)
	for n, i := range a.frontier {
		if a.sites[i].trust > trust {
			best, trust = n, a.sites[i].trust
		}
	}
	i, last := a.frontier[best], len(a.frontier)-1
	a.frontier[best], a.frontier = a.frontier[last], a.frontier[:last]
	return i
}

// try fits patch i where its neighbors predict, and counts the evidence for or against.
func (a *alignment) try(i int) {
	a.sites[i].tried = true
	p := a.grid.patches[i]
	f := p.fit(&a.gallery.Field, a.sites[i].predicted)
	a.tally.addRidges(p, f)
	if f.agreement >= tuning.PassFit {
		a.tally.addAligned(p, f, a.probe, a.gallery)
		a.spread(i, f)
	}
}

// spread tells the eight patches around i where it lies.
func (a *alignment) spread(i int, f fit) {
	relaxed := f.pose.toward(f.pose.rigid(), tuning.Relaxation)
	for n := range 9 {
		x, y := n%3-1, n/3-1
		next := i + y*a.grid.width + x
		if a.grid.patches[next] != nil && !a.sites[next].tried {
			step := point(x, y)
			trust := f.weight * f.agreement / (extract.Abs(step.X) + extract.Abs(step.Y))
			a.predict(next, relaxed.moved(step.Scale(tuning.PatchStep)), trust)
		}
	}
}

func (a *alignment) predict(i int, p pose, trust float32) {
	s := &a.sites[i]
	if s.trust == 0 {
		a.frontier = append(a.frontier, i)
	}
	s.trust += trust
	s.predicted = s.predicted.toward(p, trust/s.trust)
}
