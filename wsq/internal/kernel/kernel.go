// Package kernel holds the codec's inner loops. Each has a plain Go version,
// and an AVX2 twin in the assembly file of the same name. The three that
// take most of the time have an AVX-512 twin too, in wide_amd64.s.
//
// The twins round alike: they use the same operations in the same order and no
// fused multiply-add, which the float32 conversions in the plain versions also
// forbid the compiler. Only Moments, which sums in float64, differs in its last bits.
package kernel

// lanes is the number of samples in a vector. A twin needs at least one whole
// vector; it covers a ragged end with a last vector that overlaps the one before.
const lanes, wideLanes = 8, 16

// Tests clear these to run the other versions.
var (
	Vector = hasAVX2   // selects the twins
	Wide   = hasAVX512 // and among them, those for AVX-512
)
