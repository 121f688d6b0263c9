package examine

import (
	"image"

	paper "livescan/capture/card"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/finger"
)

// CheckCardMirror lets the prints say whether a scan is a mirror image, where the card's form could not.
func CheckCardMirror(c *paper.Card, prints []paper.Print, absent finger.Absences) finding.List {
	if c.Unmirrored {
		return nil
	}
	images := map[finger.Position]*image.Gray{}
	for _, p := range prints {
		images[p.Position] = p.Image
	}
	if !CheckSequence(images, absent).Mirrored() {
		return nil
	}
	return finding.List{finding.Errorf(paper.CodeMirrored,
		"The prints show that the scan is a mirror image of the card, or else that the hands were swapped throughout. "+
			"If the card's text reads backward, switch off the scanner's mirror or film setting and scan it again.")}
}
