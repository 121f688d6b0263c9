package match

import (
	"livescan/quality/sequence/internal/ridge"
	"livescan/quality/sequence/internal/tuning"
)

// site is the state of one patch of the probe in the growing alignment.
type site struct {
	// predicted is the mean of the poses that its aligned neighbours imply, weighted by their trust.
	predicted pose
	trust     float32
	tried     bool
}

// alignment grows from one seed at a time, reusing its memory.
type alignment struct {
	probe, gallery *Template
	sites          []site
	frontier       []int
	// nearProbeCentre and nearGalleryCentre report what the aligned patches have reached.
	nearProbeCentre, nearGalleryCentre bool
}

func newAlignment(probe, gallery *Template) *alignment {
	return &alignment{probe: probe, gallery: gallery, sites: make([]site, len(probe.patches.patches))}
}

// grow spreads from a seed, best-predicted patch first, and returns the best score that it reached.
func (a *alignment) grow(s seed) Result {
	a.plant(s)
	var best Result
	var score float32
	for len(a.frontier) > 0 && score > best.Score-tuning.GiveUp {
		score += a.try(a.takeBestPredicted())
		if score > best.Score {
			best = Result{score, a.nearProbeCentre && a.nearGalleryCentre}
		}
	}
	return best
}

func (a *alignment) plant(s seed) {
	clear(a.sites)
	a.frontier, a.nearProbeCentre, a.nearGalleryCentre = a.frontier[:0], false, false
	i := a.probe.patches.indexNear(s.from)
	first := a.probe.patches.patches[i]
	if first == nil {
		return
	}
	pose := rigidPose(s.to, s.heading).moved(first.middle.Sub(s.from))
	for range tuning.SeedRounds - 1 {
		pose = first.fit(&a.gallery.Field, pose).pose
		pose = pose.towards(pose.rigid(), tuning.Relaxation)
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

// try fits patch i where its neighbours predict, and returns the evidence for or against.
func (a *alignment) try(i int) float32 {
	a.sites[i].tried = true
	p := a.probe.patches.patches[i]
	f := p.fit(&a.gallery.Field, a.sites[i].predicted)
	evidence := f.weight * (max(f.agreement, tuning.WorstFit) - tuning.NeutralFit)
	if evidence > 0 {
		evidence *= p.rarity
	}
	if f.agreement < tuning.PassFit {
		return evidence
	}
	a.nearProbeCentre = a.nearProbeCentre || p.middle.Sub(a.probe.centre).Len() < tuning.CentreReach
	a.nearGalleryCentre = a.nearGalleryCentre || f.pose.at.Sub(a.gallery.centre).Len() < tuning.CentreReach
	a.spread(i, f)
	return evidence + a.weighMinutiae(p, f.pose)
}

// weighMinutiae rewards the minutiae of a patch that both prints have, and charges for those that only one has.
func (a *alignment) weighMinutiae(p *patch, pose pose) (evidence float32) {
	for _, mine := range p.minutiae {
		evidence += a.gallery.evidenceAt(pose.moved(mine.At.Sub(p.middle)).at, pose.turn(mine.Angle), mine.Clarity)
	}
	if theirs := a.gallery.nearestMinutia(pose.at); theirs != nil {
		back := pose.inverseTurn()
		offset := back.step(theirs.At.Sub(pose.at))
		if max(ridge.Abs(offset.X), ridge.Abs(offset.Y)) <= tuning.PatchStep/2.0 {
			evidence += a.probe.evidenceAt(p.middle.Add(offset), back.turn(theirs.Angle), theirs.Clarity)
		}
	}
	return evidence
}

// spread tells the eight patches around i where it lies.
func (a *alignment) spread(i int, f fit) {
	relaxed := f.pose.towards(f.pose.rigid(), tuning.Relaxation)
	for n := range 9 {
		x, y := n%3-1, n/3-1
		next := i + y*a.probe.patches.width + x
		if a.probe.patches.patches[next] != nil && !a.sites[next].tried {
			step := point(x, y)
			trust := f.weight * f.agreement * f.agreement / (ridge.Abs(step.X) + ridge.Abs(step.Y))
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
	s.predicted = s.predicted.towards(p, trust/s.trust)
}
