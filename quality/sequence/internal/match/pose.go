package match

import "livescan/quality/sequence/internal/extract"

// pose lays one patch on the gallery: where its middle goes, and where a step of one cell along each axis.
type pose struct{ at, x, y vec }

func rigidPose(at, heading vec) pose {
	heading = heading.Scale(1 / (heading.Len() + 1e-9))
	return pose{at, heading, vec{X: -heading.Y, Y: heading.X}}
}

// step returns where an offset in the probe points in the gallery.
func (p pose) step(offset vec) vec {
	return vec{X: p.x.X*offset.X + p.y.X*offset.Y, Y: p.x.Y*offset.X + p.y.Y*offset.Y}
}

// moved returns the same motion, described from a point at offset.
func (p pose) moved(offset vec) pose {
	p.at = p.at.Add(p.step(offset))
	return p
}

// pullBack returns a wave of the gallery as the probe would see it.
func (p pose) pullBack(wave vec) vec { return vec{X: wave.Dot(p.x), Y: wave.Dot(p.y)} }

// toward returns the pose a share of the way from p to q.
func (p pose) toward(q pose, share float32) pose {
	mix := func(a, b vec) vec { return a.Add(b.Sub(a).Scale(share)) }
	return pose{mix(p.at, q.at), mix(p.x, q.x), mix(p.y, q.y)}
}

// heading returns the direction of p's rotation.
func (p pose) heading() vec { return vec{X: p.x.X + p.y.Y, Y: p.x.Y - p.y.X} }

// rigid returns the nearest pose that does not stretch the skin.
func (p pose) rigid() pose { return rigidPose(p.at, p.heading()) }

// strain returns the squared distance from the nearest rigid pose.
func (p pose) strain() float32 {
	rigid := p.rigid()
	dx, dy := p.x.Sub(rigid.x), p.y.Sub(rigid.y)
	return dx.Dot(dx) + dy.Dot(dy)
}

// corrected returns p after a small motion c, given in the probe's frame.
func (p pose) corrected(c pose) pose {
	return pose{p.at.Add(p.step(c.at)), p.x.Add(p.step(c.x)), p.y.Add(p.step(c.y))}
}

func (p pose) turn(angle float32) float32 { return p.step(extract.Unit(angle)).Angle() }

// inverseTurn returns a pose that undoes p's rotation, ignoring its small strain.
func (p pose) inverseTurn() pose { return rigidPose(vec{}, vec{X: p.x.X + p.y.Y, Y: p.y.X - p.x.Y}) }
