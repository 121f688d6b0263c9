//go:build !linux

package heap

func init() { makeHeadroom() }
