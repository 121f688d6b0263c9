package cli

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"livescan/internal/station/booking"
	"livescan/nistbuild"
	"livescan/nistbuild/finger"
	"livescan/nistbuild/profile"
)

const attachUsage = "an image to send along, as `KIND[:WHICH]=FILE`; may be repeated"

const attachHelp = `--attach takes face[:right|left], mark:NCIC-CODE, signature[:official], palm:PART,
latent[:FINGER], card or other, where the profile allows that kind. PART is right- or left-
followed by full, writers, lower or upper.`

var palmParts = map[string]nistbuild.PalmPosition{
	"right-full": nistbuild.RightFullPalm, "right-writers": nistbuild.RightWritersPalm,
	"right-lower": nistbuild.RightLowerPalm, "right-upper": nistbuild.RightUpperPalm,
	"left-full": nistbuild.LeftFullPalm, "left-writers": nistbuild.LeftWritersPalm,
	"left-lower": nistbuild.LeftLowerPalm, "left-upper": nistbuild.LeftUpperPalm,
}

var poses = map[string]nistbuild.Pose{
	"": nistbuild.Front, "front": nistbuild.Front, "right": nistbuild.RightProfile, "left": nistbuild.LeftProfile,
}

// attach adds the files that --attach names to material.
func attach(material *booking.Material, arguments []string, paper bool) error {
	for _, argument := range arguments {
		description, path, found := strings.Cut(argument, "=")
		kind, which, _ := strings.Cut(strings.ToLower(description), ":")
		what, ok := describedAttachment(profile.AttachmentKind(kind), which)
		if !found || !ok {
			return fmt.Errorf("--attach %q is not understood.\n%s", argument, attachHelp)
		}
		what.Paper = paper
		attachment, findings, err := booking.ReadAttachment(what, path)
		if err != nil {
			return fmt.Errorf("--attach %s: %w", description, err)
		}
		material.Attachments, material.Findings = append(material.Attachments, attachment),
			append(material.Findings, findings...)
	}
	return nil
}

func describedAttachment(kind profile.AttachmentKind, which string) (what nistbuild.Attachment, ok bool) {
	what.Kind = kind
	switch kind {
	case profile.Face:
		what.Pose, ok = poses[which]
	case profile.Mark:
		what.MarkCode, ok = which, which != ""
	case profile.Signature:
		what.ByOfficial, ok = which == "official", slices.Contains([]string{"", "subject", "official"}, which)
	case profile.Palm:
		what.Palm, ok = palmParts[which]
	case profile.Latent:
		number, _ := strconv.Atoi(which)
		what.Finger = finger.Position(number)
		ok = which == "" || what.Finger.IsRolled()
	case profile.Card, profile.OtherImage:
		ok = which == ""
	}
	return what, ok
}
