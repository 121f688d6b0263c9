package kernel

// Lift is one lifting step, for the first and last rows of a region: dst[i] += c * (u[i] + v[i]).
func Lift(dst, u, v []float32, c float32) {
	if Vector && len(dst) >= lanes {
		liftAVX2(dst, u[:len(dst)], v[:len(dst)], c)
		return
	}
	liftPlain(dst, u, v, c)
}

func liftPlain(dst, u, v []float32, c float32) {
	u, v = u[:len(dst)], v[:len(dst)]
	for i := range dst {
		dst[i] += float32(c * (u[i] + v[i]))
	}
}

// Lift4 runs four lifting steps over six rows of one length in a single pass.
// Step k changes row 4-k from the rows on either side of it.
func Lift4(rows *[6][]float32, c *[4]float32) {
	if Vector && len(rows[0]) >= lanes {
		for _, row := range rows[1:] {
			_ = row[len(rows[0])-1] // the twin checks no bounds
		}
		if Wide && len(rows[0]) >= wideLanes {
			lift4AVX512(rows, c)
		} else {
			lift4AVX2(rows, c)
		}
		return
	}
	lift4Plain(rows, c)
}

func lift4Plain(rows *[6][]float32, c *[4]float32) {
	n := len(rows[0])
	r0, r1, r2, r3, r4, r5 := rows[0], rows[1][:n], rows[2][:n], rows[3][:n], rows[4][:n], rows[5][:n]
	c0, c1, c2, c3 := c[0], c[1], c[2], c[3]
	for i := range r0 {
		x4 := r4[i] + float32(c0*(r3[i]+r5[i]))
		x3 := r3[i] + float32(c1*(r2[i]+x4))
		x2 := r2[i] + float32(c2*(r1[i]+x3))
		x1 := r1[i] + float32(c3*(r0[i]+x2))
		r1[i], r2[i], r3[i], r4[i] = x1, x2, x3, x4
	}
}

// AddScaled computes dst[i] += c * src[i].
func AddScaled(dst, src []float32, c float32) {
	if Vector && len(dst) >= lanes {
		addScaledAVX2(dst, src[:len(dst)], c)
		return
	}
	addScaledPlain(dst, src, c)
}

func addScaledPlain(dst, src []float32, c float32) {
	src = src[:len(dst)]
	for i := range dst {
		dst[i] += float32(c * src[i])
	}
}
