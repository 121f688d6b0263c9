package match

import (
	"livescan/quality/sequence/internal/extract"
	"livescan/quality/sequence/internal/tuning"
)

// tally is what an alignment has found so far.
type tally struct {
	// evidence is for one finger, less that against.
	evidence float32
	// shared and lone are the sizes of its parts that came from minutiae of both prints, and of only one.
	shared, lone float32
	// area is the weight of the aligned patches. The sums beside it give their mean motion.
	area              float32
	from, to, heading vec

	nearProbeCenter, nearGalleryCenter bool
}

func (t *tally) addRidges(p *patch, f fit) {
	evidence := f.weight * (max(f.agreement, tuning.WorstFit) - tuning.NeutralFit)
	if evidence > 0 {
		evidence *= p.rarity
	}
	t.evidence += evidence
}

// addAligned counts a patch that fits, with the minutiae that either print has there.
func (t *tally) addAligned(p *patch, f fit, probe, gallery *Template) {
	t.area += f.weight
	t.from, t.to, t.heading = t.from.Add(p.middle.Scale(f.weight)), t.to.Add(f.pose.at.Scale(f.weight)),
		t.heading.Add(f.pose.heading())
	t.nearProbeCenter = t.nearProbeCenter || p.middle.Sub(probe.center).Len() < tuning.CenterReach
	t.nearGalleryCenter = t.nearGalleryCenter || f.pose.at.Sub(gallery.center).Len() < tuning.CenterReach
	for _, mine := range p.minutiae {
		t.addMinutia(gallery.evidenceAt(f.pose.moved(mine.At.Sub(p.middle)).at, f.pose.turn(mine.Angle), mine.Clarity))
	}
	if theirs := gallery.nearestMinutia(f.pose.at); theirs != nil {
		back := f.pose.inverseTurn()
		offset := back.step(theirs.At.Sub(f.pose.at))
		if max(extract.Abs(offset.X), extract.Abs(offset.Y)) <= tuning.PatchStep/2.0 {
			t.addMinutia(probe.evidenceAt(p.middle.Add(offset), back.turn(theirs.Angle), theirs.Clarity))
		}
	}
}

func (t *tally) addMinutia(evidence float32) {
	t.evidence += evidence
	t.shared += max(evidence, 0)
	t.lone += max(-evidence, 0)
}

// partialScore discounts the evidence in two ways that clean prints of different fingers can agree:
// over bare ridges, and in spite of their minutiae.
func (t *tally) partialScore() float32 {
	kinship := (t.shared + tuning.Benefit) / (t.shared + tuning.Benefit + tuning.LoneWeight*t.lone)
	return min(t.evidence, tuning.BareEvidence+tuning.MinutiaCredit*t.shared) * kinship
}

// result also discounts an agreement over only a part of what both prints show.
func (t *tally) result(probe, gallery *Template) Result {
	if t.area == 0 {
		return Result{}
	}
	overlap := t.overlap(probe, gallery)
	coverage := min(t.area/(tuning.FullCoverage*overlap+1e-9), 1)
	return Result{
		Score: t.partialScore() * coverage, Central: t.nearProbeCenter && t.nearGalleryCenter,
		Turn: t.heading.Angle(), Overlap: overlap,
	}
}

// overlap returns the area that the alignment would have if it had spread wherever both prints are clear.
func (t *tally) overlap(probe, gallery *Template) (area float32) {
	motion := rigidPose(t.to.Scale(1/t.area), t.heading).moved(t.from.Scale(-1 / t.area))
	for _, p := range probe.patches().patches {
		if p != nil {
			theirs := gallery.Nearest(motion.moved(p.middle).at)
			area += p.cells[patchSize/2].Clarity * theirs.Clarity
		}
	}
	return area
}
