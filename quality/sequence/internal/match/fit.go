package match

import (
	"livescan/quality/sequence/internal/extract"
	"livescan/quality/sequence/internal/tuning"
)

// fit is how one patch lies on the gallery.
type fit struct {
	pose pose
	// agreement is 1 where ridge lies on ridge with no correction, and near 0 by chance.
	agreement float32
	// weight is the clarity of the patch in both prints.
	weight float32
}

// phaseErrors holds, for each cell of a patch, how far the gallery's ridges are from the probe's.
type phaseErrors struct {
	phase, weight [patchSize]float32
	// parallel falls from 1 to 0 as the two waves differ in direction or spacing.
	parallel [patchSize]float32
	total    float32
	mean     vec
}

// fit nudges a predicted pose until the patch's ridges lie on the gallery's, and rates the result.
func (p *patch) fit(gallery *extract.Field, predicted pose) fit {
	var errs phaseErrors
	errs.measure(p, gallery, predicted)
	if errs.total < tuning.MinPatchWeight*patchSize {
		return fit{pose: predicted}
	}
	slip := errs.mean.Angle()
	correction := p.solve(&errs, slip)
	var agreement float32
	for i := range p.cells {
		left := errs.phase[i] - p.cells[i].Wave.Dot(correction.at.Add(correction.step(patchOffsets[i])))
		agreement += errs.weight[i] * errs.parallel[i] * extract.Unit(left).X
	}
	pose := predicted.corrected(correction)
	return fit{pose, agreement/errs.total - tuning.SlipCost*slip*slip - tuning.StrainCost*pose.strain(),
		errs.total / patchSize}
}

func (e *phaseErrors) measure(p *patch, gallery *extract.Field, pose pose) {
	var total float32
	var mean vec
	for i := range p.cells {
		mine, place := &p.cells[i], pose.at.Add(pose.step(patchOffsets[i]))
		x, y := extract.Round(place.X), extract.Round(place.Y)
		theirs := gallery.At(x, y)
		if mine.Clarity == 0 || theirs.Clarity == 0 {
			continue
		}
		seen := extract.Cell{
			Wave: pose.pullBack(theirs.Wave), Phase: theirs.Phase + theirs.Wave.Dot(place.Sub(point(x, y))),
		}.Facing(mine.Wave)
		gap := seen.Wave.Sub(mine.Wave)
		phase, weight := mine.Phase-seen.Phase, mine.Clarity*theirs.Clarity
		e.phase[i], e.weight[i], e.parallel[i] = phase, weight, 1/(1+gap.Dot(gap)*gap.Dot(gap)*tuning.WaveStrictness)
		total, mean = total+weight, mean.Add(extract.Unit(phase).Scale(weight))
	}
	e.total, e.mean = total, mean
}

// solve returns the small motion that best explains the errors, unwrapped around their mean, slip.
func (p *patch) solve(errs *phaseErrors, slip float32) pose {
	var pull pose
	for i := range p.cells {
		force := p.cells[i].Wave.Scale(errs.weight[i] * (slip + extract.Wrap(errs.phase[i]-slip)))
		pull = pose{pull.at.Add(force), pull.x.Add(force.Scale(patchOffsets[i].X)),
			pull.y.Add(force.Scale(patchOffsets[i].Y))}
	}
	var motion [unknowns]float32
	for i := range motion {
		row := &p.solver[i]
		motion[i] = row[0]*pull.at.X + row[1]*pull.at.Y + row[2]*pull.x.X + row[3]*pull.x.Y + row[4]*pull.y.X +
			row[5]*pull.y.Y
	}
	return pose{vec{X: motion[0], Y: motion[1]}, vec{X: motion[2], Y: motion[3]}, vec{X: motion[4], Y: motion[5]}}
}
