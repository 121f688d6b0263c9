// Package kernel holds the codec's inner loops. Each has a plain Go version,
// and an AVX2 twin in the assembly file of the same name.
//
// The twins round alike: they use the same operations in the same order and no
// fused multiply-add, which the float32 conversions in the plain versions also
// forbid the compiler. Only Moments, which sums in float64, differs in its last bits.
package kernel

// Lanes is the number of samples in a vector.
const Lanes = 8

// Vector selects the twins. Tests clear it to run the plain versions.
var Vector = hasAVX2

// Padded returns n rounded up to whole vectors.
func Padded(n int) int { return (n + Lanes - 1) &^ (Lanes - 1) }
