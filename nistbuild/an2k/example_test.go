package an2k_test

import (
	"fmt"
	"log"

	"livescan/nistbuild/an2k"
)

// Write a transaction of two records, and read it back. Marshal fills in the lengths and the list of contents.
func Example() {
	const fieldTOT, fieldNAM = 4, 18
	header, text := an2k.NewTagged(1, 0, 3), an2k.NewTagged(2, 0, 3)
	header.SetText(fieldTOT, "CAR")
	text.SetText(fieldNAM, "SAMPLE,ALEX")
	file, err := (&an2k.Transaction{Records: []*an2k.Record{header, text}}).Marshal()
	if err != nil {
		log.Fatal(err)
	}

	transaction, err := an2k.Parse(file)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(transaction.Records), "records")
	fmt.Println(an2k.Tag(1, fieldTOT), transaction.Text(1, fieldTOT))
	fmt.Println(an2k.Tag(2, fieldNAM), transaction.Text(2, fieldNAM))
	// Output:
	// 2 records
	// 1.004 CAR
	// 2.018 SAMPLE,ALEX
}
