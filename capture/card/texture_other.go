//go:build !amd64 || purego

package card

import "image"

func (texture) measureFast(*image.Gray, int) int { return 0 }
