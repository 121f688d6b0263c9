// This program stands for one that somebody else writes. It names the types that it is given.
package main

import (
	"bytes"
	"fmt"
	"image"
	"log"
	"os"

	"livescan/capture/card"
	"livescan/capture/cardlayout"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/finger"
	"livescan/quality"
	"livescan/wsq"
)

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func main() {
	var (
		file     bytes.Buffer
		doc      *card.Document
		page     card.Image
		layout   *cardlayout.Layout
		findings finding.List
		err      error
	)
	check(wsq.Encode(&file, image.NewGray(image.Rect(0, 0, 400, 400)), &wsq.Options{PPI: card.PPI}))
	check(os.WriteFile("black.wsq", file.Bytes(), 0o600))
	doc, err = card.Open("black.wsq")
	check(err)
	page, err = doc.Page(1)
	check(err)
	layout, err = cardlayout.Load(cardlayout.FD258)
	check(err)
	found, findings := card.Find(page, layout)
	report := quality.Check(quality.Print{Image: page.Gray, PPI: page.PPI, Position: finger.RightThumb})
	fmt.Printf("pages: %d, card: %t, shows no card: %t, print usable: %t\n",
		doc.Pages(), found != nil, card.ShowsNoCard(findings), report.OK())
}
