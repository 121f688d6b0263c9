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

func mirroredSet() finding.Finding {
	return finding.Errorf(finding.CodeErroneousPrints,
		"All these prints are mirror images, or the two hands were swapped throughout. Leave them where they are: "+
			"have the scanner's mirror setting checked, and take or scan them all again.")
}

func mirroredHand() finding.Finding {
	return finding.Errorf(finding.CodeErroneousPrints,
		"This hand's prints are mirror images, or are those of the other hand. Take the whole hand again. "+
			"If it was the correct hand, have the scanner's mirror setting checked first.")
}

func mirroredRoll(p finger.Position) finding.Finding {
	return finding.Errorf(finding.CodeErroneousPrints,
		"The rolled %s is a mirror image of its plain impression. One of them is flipped: "+
			"check the scanner's settings and take it again.",
		p.Name())
}

func mirroredPlain(image finger.Position) finding.Finding {
	if image.IsSlap() {
		return finding.Errorf(finding.CodeErroneousPrints,
			"The %s are a mirror image of the rolled prints. Check the scanner's settings and take them again.",
			image.Name())
	}
	return finding.Errorf(finding.CodeErroneousPrints,
		"The %s is a mirror image of the rolled prints. Check the scanner's settings and take it again.",
		image.Name())
}

func mirroredThumb(p finger.Position) finding.Finding {
	return finding.Errorf(finding.CodeErroneousPrints,
		"Either the rolled %s or its plain impression is a mirror image. Check the scanner's settings and take "+
			"both again.", p.Name())
}

func otherHandOrMirrored(p, looksLike finger.Position) finding.Finding {
	code := finding.CodeErroneousPrints
	if p.IsRolled() {
		code = finding.CodeOutOfSequence
	}
	return finding.Errorf(code,
		"This looks like the %s, not the %s. Mirror images would look the same, so do not move it. Take it again, "+
			"watching the hand. If nothing changes, have the scanner's mirror setting checked.",
		looksLike.Name(), p.Name())
}

func handsSwappedButThumbs() finding.Finding {
	return finding.Errorf(finding.CodeOutOfSequence,
		"The rolls of the two hands look swapped, and all four thumb prints may be too. Take the rolls and the "+
			"plain thumbs again, watching the hand. If nothing changes, have the scanner's mirror setting checked.")
}

func turned(how view) finding.Finding {
	if how == halfTurn {
		return finding.Errorf(finding.CodeErroneousPrints,
			"This print is upside down (turned by 180 degrees). Take or scan it again with the fingertip at the top.")
	}
	return finding.Errorf(finding.CodeErroneousPrints,
		"This print lies on its side (turned by 90 degrees). Take or scan it again with the fingertip at the top.")
}

func turnedThumb(p finger.Position) finding.Finding {
	return finding.Errorf(finding.CodeErroneousPrints,
		"Either the rolled %s or its plain impression is turned upside down or on its side. Take or scan that one "+
			"again with the fingertip at the top.", p.Name())
}

func mostTurned() finding.Finding {
	return finding.Errorf(finding.CodeErroneousPrints,
		"Most of these prints are turned upside down or on their side. Check which way the card or the scanner "+
			"lies, and take or scan them again with the fingertips at the top.")
}

func differentFinger(p finger.Position) finding.Finding {
	return finding.Errorf(finding.CodeErroneousPrints,
		"The rolled %s and its plain impression are both clear, and are different fingers. Roll it again. "+
			"If they still differ, take the %s again.", p.Name(), p.Plain().Name())
}

func twoPeople() finding.Finding {
	return finding.Errorf(finding.CodeErroneousPrints,
		"Several clear rolls do not match their plain impressions: these may be two people's prints. "+
			"Take the plain impressions and these rolls again, from one person.")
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
