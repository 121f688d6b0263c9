package outbox_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"livescan/outbox"
	"livescan/outbox/transport"
)

// Queue a file and deliver it to a folder. The store's key goes into the user's
// keyring if there is one, unless LIVESCAN_KEYRING=off is set.
func Example() {
	check := func(err error) {
		if err != nil {
			log.Panic(err)
		}
	}
	dir, err := os.MkdirTemp("", "outbox")
	check(err)
	defer os.RemoveAll(dir)
	store, err := outbox.Open(filepath.Join(dir, "station"))
	check(err)

	file := []byte("the Data that nistbuild.Build returned")
	entry, _, err := store.Add(file, outbox.Details{TCN: "2612010001"})
	check(err)
	fmt.Println(entry.TCN, entry.State)

	agency := transport.Endpoint{URL: filepath.Join(dir, "agency"), CreateFolder: true}
	tried, err := store.SendDue(context.Background(), outbox.Route{
		Name: "agency",
		Connect: func(ctx context.Context) (transport.Destination, error) {
			return outbox.OpenDestination(ctx, agency)
		},
	})
	check(err)
	for _, entry := range tried {
		fmt.Println(entry.TCN, entry.State, "to", entry.Destination)
	}
	// Output:
	// 2612010001 queued
	// 2612010001 sent to agency
}
