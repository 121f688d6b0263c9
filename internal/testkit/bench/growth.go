package main

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
)

// growth times ten times the pixels in one image, and ten times the cards in one batch.
func (b *bench) growth() error {
	prints, err := b.samples(b.card())
	if err != nil {
		return err
	}
	if err := b.pixelGrowth(prints[len(prints)-1]); err != nil {
		return err
	}
	return b.cardGrowth(prints)
}

func (b *bench) pixelGrowth(slap sample) error {
	var encodes, decodes []*job
	const smaller, larger = 1, 10 // pairs of slaps
	for _, count := range []int{smaller, larger} {
		tall, err := stacked(slap, count)
		if err == nil {
			err = b.time(b.encoding("making the file", b.work, tall.stem+".pgm"))
		}
		if err != nil {
			return err
		}
		size := fmt.Sprintf(" %.1f megapixels", megapixels(tall))
		encodes = append(encodes, b.encoding("encode"+size, ".", tall.stem+".pgm"))
		decodes = append(decodes, b.decoding("decode"+size, "pgm", tall.stem+".wsq"))
	}
	heading("Growth: ten times the pixels in one image")
	for _, pair := range [][]*job{encodes, decodes} {
		if err := b.compare(nil, nil, pair...); err != nil {
			return err
		}
		added := (larger - smaller) * 2 * megapixels(slap)
		fmt.Printf("  %.1f times the CPU time, and %.1f bytes for each added pixel\n",
			cpuTime(pair[1])/cpuTime(pair[0]), (median(pair[1].memory)-median(pair[0].memory))/added)
	}
	return nil
}

// stacked writes a PGM file of count rows of two copies of s, without holding it in memory.
func stacked(s sample, count int) (sample, error) {
	tall := sample{stem: fmt.Sprintf("%s-times-%d", s.stem, count), width: 2 * s.width, height: count * s.height}
	pixels, err := os.ReadFile(s.stem + ".raw")
	if err != nil {
		return tall, err
	}
	var pair []byte
	for row := range slices.Chunk(pixels, s.width) {
		pair = append(append(pair, row...), row...)
	}
	file, err := os.Create(tall.stem + ".pgm")
	if err != nil {
		return tall, err
	}
	_, err = fmt.Fprintf(file, "P5\n%d %d\n255\n", tall.width, tall.height)
	for i := 0; i < count && err == nil; i++ {
		_, err = file.Write(pair)
	}
	return tall, cmp.Or(err, file.Close())
}

func (b *bench) cardGrowth(prints []sample) error {
	const fewer, more = 10, 100
	var files []string
	for card := range more {
		for _, s := range prints {
			name := fmt.Sprintf("card-%d-%s.pgm", card, filepath.Base(s.stem))
			if err := os.Link(s.stem+".pgm", filepath.Join(b.work, name)); err != nil {
				return err
			}
			files = append(files, filepath.Join("..", name))
		}
	}
	heading("Growth: ten times the cards in one wsq encode")
	small := b.encoding(fmt.Sprint(fewer, " cards"), ".", files[:fewer*len(prints)]...)
	large := b.encoding(fmt.Sprint(more, " cards"), ".", files...)
	if err := b.compare(nil, nil, small, large); err != nil {
		return err
	}
	fmt.Printf("  %.1f times the CPU time\n", cpuTime(large)/cpuTime(small))
	return nil
}
