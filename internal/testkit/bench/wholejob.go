package main

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"

	"livescan/nistbuild/finger"
)

// wholeJob times the real card from PNG files to a queued transaction, with every check on.
func (b *bench) wholeJob() error {
	heading("build --queue: NIST's card; ratios of wall time")
	var nbis *job
	if hasNBIS("cwsq", "nfiq", "nfseg", "mindtct", "bozorth3") {
		prints, err := b.samples(b.card())
		if err != nil {
			return err
		}
		if exec.Command("nfiq", prints[0].source).Run() != nil {
			fmt.Println("  This NBIS reads no PNG, so it is given uncompressed files.")
			for i := range prints {
				if prints[i].source, err = prints[i].writeIHead(); err != nil {
					return err
				}
			}
		}
		nbis = &job{name: "NBIS", commands: nbisBooking(prints)}
	}
	build := &job{name: "livescan", commands: one(b.livescan, "build", "--profile", "mefts", "--form",
		filepath.Join(b.shared, "forms", "mefts-car.json"),
		"--prints", b.card(), "--override", "WORN CARD", "-o", "out.eft", "--queue")}
	return b.briefly().compare(nbis, wallTime, build, build.onOneCore(), build.portable())
}

// nbisBooking compresses and scores the 14 prints, cuts up the slaps, and matches each roll with each plain finger.
func nbisBooking(prints []sample) (commands [][]string) {
	var rolled, plain []string
	minutiae := func(image, name string) string {
		commands = append(commands, []string{"mindtct", image, name})
		return name + ".xyt"
	}
	for i, s := range prints {
		p, name := finger.Position(i+1), filepath.Base(s.stem)
		commands = append(commands, s.cwsq(), []string{"nfiq", s.source})
		switch {
		case p.IsRolled():
			rolled = append(rolled, minutiae(s.source, name))
		case len(p.Fingers()) == 1:
			plain = append(plain, minutiae(s.source, name))
		default:
			const inked, turned, asWSQ, upright = "1", "1", "2", "1"
			commands = append(commands, []string{"nfseg", name, inked, turned, asWSQ, upright, s.source})
			for _, f := range p.Fingers() {
				tip := fmt.Sprintf("%s_%02d", name, int(f))
				plain = append(plain, minutiae(tip+".wsq", tip))
			}
		}
	}
	for _, roll := range rolled {
		commands = append(commands, slices.Concat([]string{"bozorth3", "-p", roll}, plain))
	}
	return commands
}
