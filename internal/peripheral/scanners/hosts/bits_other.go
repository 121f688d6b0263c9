//go:build !windows

package hosts

func needs32Bits([]string, string) bool { return false }
