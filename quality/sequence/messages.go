package sequence

import (
	"livescan/nistbuild/finding"
	"livescan/nistbuild/finger"
)

const codeUnconfirmed = "unconfirmed"

func wrongFinger(p, looksLike finger.Position) finding.Finding {
	return finding.Errorf(finding.CodeOutOfSequence,
		"This looks like the %s, not the %s. Move it to its place, or roll the %s again.", looksLike.Name(),
		p.Name(), p.Name())
}

func anotherFinger(p finger.Position) finding.Finding {
	return finding.Errorf(finding.CodeOutOfSequence,
		"This looks like another finger, not the %s. Check the finger and roll it again.", p.Name())
}

func wrongThumb(p finger.Position) finding.Finding {
	return finding.Errorf(finding.CodeOutOfSequence,
		"This looks like the %s, not the %s. Roll the %s again. If it still does, the plain thumbs are swapped: "+
			"take those again.",
		opposite(p).Name(), p.Name(), p.Name())
}

func doubtfulPlainThumb(image finger.Position) finding.Finding {
	return finding.Warnf(finding.CodeOutOfSequence,
		"The %s matches the rolled thumb of the other hand. If the rolled thumbs are in order, take it again.",
		image.Name())
}

func rolledTwice(p, twin finger.Position) finding.Finding {
	return finding.Errorf(finding.CodeErroneousPrints,
		"The same finger was rolled as the %s and as the %s. Roll the wrong one again.", p.Name(), twin.Name())
}

func plainOfOtherHand(image finger.Position) finding.Finding {
	return finding.Errorf(finding.CodeErroneousPrints,
		"This looks like the %s, not the %s. Move it to its place, or take it again with the other hand.",
		opposite(image).Name(), image.Name())
}

func plainTakenTwice(image finger.Position) finding.Finding {
	return finding.Errorf(finding.CodeErroneousPrints,
		"The same hand was taken for the %s and for the %s. Take the wrong one again.", image.Name(),
		opposite(image).Name())
}

func mirroredRoll(p finger.Position) finding.Finding {
	return finding.Errorf(finding.CodeErroneousPrints,
		"The rolled %s is a mirror image of its plain impression. One of them is flipped: "+
			"check the scanner's settings and take it again.", p.Name())
}

func mirroredSlap(image finger.Position) finding.Finding {
	return finding.Errorf(finding.CodeErroneousPrints,
		"The %s are a mirror image of the rolled prints. Check the scanner's settings and take them again.",
		image.Name())
}

func notConfirmed(p finger.Position) finding.Finding {
	return finding.Warnf(codeUnconfirmed,
		"Could not confirm that this is the %s. Check the finger, and take it or its plain impression again if "+
			"either is unclear.", p.Name())
}

func mayBeAnother(p, perhaps finger.Position) finding.Finding {
	return finding.Warnf(codeUnconfirmed,
		"Could not confirm that this is the %s. It may be the %s: check the finger, and roll it again if in doubt.",
		p.Name(), perhaps.Name())
}

func nothingToCompare(p finger.Position) finding.Finding {
	return finding.Warnf(codeUnconfirmed,
		"Could not confirm that this is the %s, because it was not found in a plain impression. Check the %s.",
		p.Name(), p.Plain().Name())
}
