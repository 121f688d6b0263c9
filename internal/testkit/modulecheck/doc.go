// Package modulecheck holds the tests of the module as a whole: that other programs can
// use its public packages, and that the product and its tests keep apart.
package modulecheck
