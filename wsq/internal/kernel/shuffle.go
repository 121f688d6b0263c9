package kernel

// Deinterleave deals src's samples alternately to even and odd.
func Deinterleave(even, odd, src []float32) {
	pairs := len(src) / 2
	if len(src)%2 == 1 {
		even[pairs] = src[2*pairs]
	}
	if Vector && pairs >= lanes {
		deinterleaveAVX2(even[:pairs], odd[:pairs], src)
		return
	}
	deinterleavePlain(even[:pairs], odd[:pairs], src)
}

func deinterleavePlain(even, odd, src []float32) {
	for i := range even {
		even[i], odd[i] = src[2*i], src[2*i+1]
	}
}

// Interleave undoes Deinterleave.
func Interleave(dst, even, odd []float32) {
	pairs := len(dst) / 2
	if len(dst)%2 == 1 {
		dst[2*pairs] = even[pairs]
	}
	if Vector && pairs >= lanes {
		interleaveAVX2(dst, even[:pairs], odd[:pairs])
		return
	}
	interleavePlain(dst, even[:pairs], odd[:pairs])
}

func interleavePlain(dst, even, odd []float32) {
	for i := range even {
		dst[2*i], dst[2*i+1] = even[i], odd[i]
	}
}
