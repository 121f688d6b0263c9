package nistbuild_test

import (
	"bytes"
	"fmt"
	"log"
	"time"

	"livescan/devices/virtual"
	"livescan/nistbuild"
	"livescan/nistbuild/an2k"
	"livescan/nistbuild/profile"
	"livescan/wsq"
)

// Build an arrest for Massachusetts from a form and 14 prints.
func Example() {
	mefts, err := profile.Load("mefts")
	if err != nil {
		log.Fatal(err)
	}
	request := nistbuild.Request{
		Profile: mefts, Form: profile.Form{}, Now: time.Date(2026, 12, 1, 9, 0, 0, 0, time.UTC),
	}
	for field, text := range map[string]string{
		"TOT": "CART", "ORI": "MA0000100", "DAI": "MA0000000", "CRI": "MA0000100", "RET": "Y", "RAP": "Y",
		"OCA": "2026000417", "OBT": "TEST000000001", "FPO": "OFFICER SAMPLE,TEST PD",
		"NAM": "Sample, Alex", "DOB": "1985-04-12", "POB": "MA", "CTZ": "US", "RES": "1 TEST ST, ANYTOWN MA",
		"SEX": "M", "RAC": "U", "HGT": "510", "WGT": "175", "EYE": "BRO", "HAI": "BLK",
		"DOA": "20261201", "DPR": "20261201",
	} {
		request.Form[field] = profile.Plain(text)
	}
	request.Form["ASL"] = profile.Value{{"20261130", "TRESPASS"}}
	for position, img := range virtual.Prints(1, nil) { // synthetic prints, in place of a scanner's
		var compressed bytes.Buffer
		if err := wsq.Encode(&compressed, img, &wsq.Options{PPI: 500}); err != nil {
			log.Fatal(err)
		}
		request.Prints = append(request.Prints, nistbuild.Print{
			Position: position, WSQ: compressed.Bytes(), Width: img.Rect.Dx(), Height: img.Rect.Dy(),
		})
	}

	result := nistbuild.Build(request)
	if result.Data == nil {
		log.Fatal(result.Findings)
	}
	transaction, err := an2k.Parse(result.Data)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(transaction.Text(2, 18), transaction.Text(2, 22))
	fmt.Println(len(transaction.All(4)), "prints")
	// Output:
	// SAMPLE,ALEX 19850412
	// 14 prints
}
