package main

import "path/filepath"

func (b *bench) encoding(name, dir string, files ...string) *job {
	return &job{name: name, commands: one(append([]string{b.livescan, "wsq", "encode", "-o", dir}, files...)...)}
}

func (b *bench) decoding(name, format string, files ...string) *job {
	return &job{
		name:     name,
		commands: one(append([]string{b.livescan, "wsq", "decode", "--format", format, "-o", "."}, files...)...),
	}
}

// codec times one print, and then NIST's certification images through each codec, at 0.75 bits a pixel.
func (b *bench) codec() error {
	if err := b.onePrint(); err != nil {
		return err
	}
	originals, err := b.samples(filepath.Join(b.shared, "corpus", "wsq", "nist-originals"))
	if err != nil {
		return err
	}
	images, files := paths(originals, ".pgm"), paths(originals, ".wsq")
	heading("wsq encode: %d PGM images, %.1f megapixels, in one command against one for each; ratios of CPU time",
		len(originals), megapixels(originals...))
	var cwsq, dwsq *job
	if hasNBIS("cwsq", "dwsq") {
		cwsq, dwsq = &job{name: "cwsq"}, &job{name: "dwsq"}
		for _, s := range originals {
			cwsq.commands = append(cwsq.commands, s.cwsq())
			dwsq.commands = append(dwsq.commands, s.dwsq())
		}
	}
	encode := b.encoding("livescan", ".", images...)
	if err := b.compare(cwsq, cpuTime, encode.onEachPath()...); err != nil {
		return err
	}

	if err := b.time(b.encoding("making the files", b.work, images...)); err != nil {
		return err
	}
	heading("wsq decode: the same images; ratios of CPU time")
	decode := b.decoding("to PGM", "pgm", files...)
	return b.compare(dwsq, cpuTime, append(decode.onEachPath(), b.decoding("to PNG", "png", files...))...)
}
