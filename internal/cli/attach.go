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
latent[:FINGER][:impression|tracing|photo|lift], card or other, where the profile allows that
kind. PART is right- or left- followed by full, writers, lower or upper, or else unknown. Under
int-i it also takes edge, wrist, sole and toes, each with :right or :left, and card:1 to card:6.`

// regions are the images that only Interpol's Type-7 describes. An edge is the hand's inside edge.
var regions = map[string]nistbuild.Region{
	"edge:left": nistbuild.LeftInsideEdge, "edge:right": nistbuild.RightInsideEdge,
	"wrist:left": nistbuild.LeftWrist, "wrist:right": nistbuild.RightWrist,
	"sole:left": nistbuild.LeftSole, "sole:right": nistbuild.RightSole,
	"toes:left": nistbuild.LeftToes, "toes:right": nistbuild.RightToes,
}

var recoveries = map[string]nistbuild.Recovery{
	"impression": nistbuild.LatentImpression, "tracing": nistbuild.LatentTracing,
	"photo": nistbuild.LatentPhoto, "lift": nistbuild.LatentLift,
}

var palmParts = map[string]nistbuild.PalmPosition{
	"unknown":    nistbuild.UnknownPalm,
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
	if region, found := regions[string(kind)+":"+which]; found {
		return nistbuild.Attachment{Kind: profile.Palm, Region: region}, true
	}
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
		return describedLatent(which)
	case profile.Card:
		parts := nistbuild.Regions(kind)
		if number, _ := strconv.Atoi(which); number >= 1 && number <= len(parts) {
			what.Region = parts[number-1]
		}
		ok = which == "" || what.Region != 0
	case profile.OtherImage:
		ok = which == ""
	}
	return what, ok
}

// describedLatent reads FINGER, HOW or FINGER:HOW.
func describedLatent(which string) (what nistbuild.Attachment, ok bool) {
	what.Kind = profile.Latent
	digits, how, _ := strings.Cut(which, ":")
	if number, err := strconv.Atoi(digits); err != nil {
		how = which
	} else if what.Finger = finger.Position(number); !what.Finger.IsRolled() {
		return what, false
	}
	what.Recovery, ok = recoveries[how]
	return what, ok || how == ""
}
