package main

// onePrint times a command that is given one rolled print, as scripts give it to NBIS's.
func (b *bench) onePrint() error {
	prints, err := b.samples(b.card())
	if err != nil {
		return err
	}
	roll := prints[0]
	if err := b.time(b.encoding("making the file", b.work, roll.stem+".pgm")); err != nil {
		return err
	}
	often := *b
	often.rounds *= 5 // the commands are short
	heading("One rolled print of %d x %d pixels, command against command; ratios of CPU time", roll.width, roll.height)
	var cwsq, dwsq *job
	if hasNBIS("cwsq", "dwsq") {
		cwsq = &job{name: "cwsq", commands: one(roll.cwsq()...)}
		dwsq = &job{name: "dwsq", commands: one(roll.dwsq()...)}
	}
	if err := often.compare(cwsq, cpuTime, b.encoding("encode from PGM", ".", roll.stem+".pgm"),
		b.encoding("encode from PNG", ".", roll.source)); err != nil {
		return err
	}
	return often.compare(dwsq, cpuTime, b.decoding("decode to PGM", "pgm", roll.stem+".wsq"),
		b.decoding("decode to PNG", "png", roll.stem+".wsq"))
}

// dwsq returns NBIS's command that expands stem.wsq to bare pixels.
func (s sample) dwsq() []string { return []string{"dwsq", "out", s.stem + ".wsq", "-raw_out"} }
