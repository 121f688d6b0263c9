package transport_test

import (
	"bytes"
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"livescan/outbox"
	"livescan/outbox/internal/testserver"
	"livescan/outbox/transport"
)

// place is one way of reaching a real server. Every transport passes the same suite through it.
type place struct {
	endpoint transport.Endpoint
	// address is the server's, and empty for a folder.
	address string
	// files is where the server keeps what it is sent.
	files string
	// offer puts a response at a source, and waiting counts those there.
	offer   func(name string, data []byte)
	waiting func() int
	// variant marks a conversation that shares most of its code with a fully tested one, so a sample
	// of its stages will do.
	variant bool
}

func (p place) via(proxy *testserver.Proxy, timeoutSeconds int) transport.Endpoint {
	e := p.endpoint
	e.URL, e.TimeoutSeconds = strings.Replace(e.URL, p.address, proxy.Address, 1), timeoutSeconds
	return e
}

// payload begins like a transaction and holds every byte, line end and leading dot that a protocol might mangle.
func payload(seed uint64, size int) []byte {
	data := make([]byte, size)
	_, _ = rand.NewChaCha8([32]byte{byte(seed), byte(seed >> 8)}).Read(data)
	copy(data, "1.001:9\x1d\r\n.\r\n..\n\r")
	return data
}

func put(ctx context.Context, e transport.Endpoint, name string, data []byte) error {
	conn, err := outbox.OpenDestination(ctx, e)
	if err != nil {
		return transport.NotDelivered(err)
	}
	defer conn.Close()
	return conn.Put(name, data)
}

func visible(dir string) (names []string) {
	for _, entry := range must(os.ReadDir(dir)) {
		if !strings.HasPrefix(entry.Name(), ".") {
			names = append(names, entry.Name())
		}
	}
	return names
}

func (p place) holds(name string, data []byte) bool {
	there, err := os.ReadFile(filepath.Join(p.files, name))
	return err == nil && bytes.Equal(there, data)
}

func (p place) empty(t *testing.T) {
	for _, name := range visible(p.files) {
		noError(t, os.Remove(filepath.Join(p.files, name)))
	}
}

func wantSentence(t *testing.T, err error, p place) {
	t.Helper()
	if text := err.Error(); !strings.HasSuffix(text, ".") || p.endpoint.Password != "" &&
		strings.Contains(text, string(p.endpoint.Password)) {
		t.Errorf("not a sentence, or it holds the password: %s", text)
	}
}

// testDestination holds a transport to the contract of transport.Destination.
func testDestination(t *testing.T, p place) {
	t.Run("delivers whole files on one connection", func(t *testing.T) {
		defer p.empty(t)
		conn := must(outbox.OpenDestination(t.Context(), p.endpoint))
		noError(t, conn.Probe())
		if names := visible(p.files); len(names) > 0 {
			t.Errorf("the probe left %v", names)
		}
		for i, tcn := range []string{"A1", "A1", "../../a b\r\nDELE x", "LARGE"} {
			name, data := transport.FileName(tcn), payload(uint64(len(tcn)), 100+i/3*2_000_000)
			noError(t, conn.Put(name, data))
			if !p.holds(name, data) {
				t.Errorf("%s did not arrive as it was sent", name)
			}
		}
		noError(t, conn.Close())
		if all := must(os.ReadDir(p.files)); len(all) != 3 {
			t.Errorf("the server holds %v", all)
		}
	})
	t.Run("stops when told", func(t *testing.T) {
		ctx, cancel := context.WithCancel(t.Context())
		conn := must(outbox.OpenDestination(ctx, p.endpoint))
		defer conn.Close()
		cancel()
		if err := conn.Put("LATE.eft", payload(1, 100)); err == nil || transport.IsPermanent(err) {
			t.Errorf("Put after the context's end: %v", err)
		}
	})
	if p.address == "" {
		return
	}
	// broken reports whether the conversation lasted to the stage.
	broken := func(t *testing.T, stage int, stall bool, timeoutSeconds int) bool {
		proxy := testserver.NewProxy(t, p.address, stage, stall)
		name, data := fmt.Sprintf("S%d-%v.eft", stage, stall), payload(uint64(stage), 100_000)
		before := len(must(os.ReadDir(p.files)))
		ctx, stop := context.WithCancel(t.Context())
		defer stop()
		if stall && strings.HasPrefix(p.endpoint.URL, "smtp") {
			// After the final dot, the wait is ten minutes whatever the timeout.
			defer time.AfterFunc(3*time.Second, stop).Stop()
		}
		err := put(ctx, p.via(proxy, timeoutSeconds), name, data)
		if _, absent := os.Stat(filepath.Join(p.files, name)); (err == nil || absent == nil) && !p.holds(name, data) {
			t.Errorf("stage %d: Put = %v, and the file is partial or missing", stage, err)
		}
		if err != nil {
			wantSentence(t, err, p)
			if !transport.MayHaveArrived(err) && p.holds(name, data) {
				t.Errorf("stage %d: the file arrived, and the error rules that out: %v", stage, err)
			}
			if transport.IsPermanent(err) {
				t.Errorf("stage %d: a broken line is not a refusal: %v", stage, err)
			}
		}
		if leftSomething := len(must(os.ReadDir(p.files))) != before; err != nil && leftSomething {
			if err := put(t.Context(), p.endpoint, name, data); err != nil || !p.holds(name, data) {
				t.Errorf("stage %d: the next attempt did not deliver: %v", stage, err)
			}
		}
		return proxy.Broke()
	}
	testBreaks(t, p, broken, true)
	p.empty(t)
}

// testBreaks cuts the connection at every stage, and stalls it at some.
func testBreaks(t *testing.T, p place, broken func(t *testing.T, stage int, stall bool, timeoutSeconds int) bool,
	together bool) {
	stages, step := 1, 1
	if testing.Short() || p.variant {
		step = 7
	}
	t.Run("cut at each stage", func(t *testing.T) {
		for broken(t, stages, false, 0) {
			stages += step
		}
		if stages < 8 {
			t.Errorf("the conversation has only %d stages", stages)
		}
	})
	t.Run("stalled", func(t *testing.T) {
		if !together {
			broken(t, stages-4, true, 1)
			return
		}
		var all sync.WaitGroup
		for stage := 1; stage < stages; stage += max(step, 6) {
			all.Go(func() { broken(t, stage, true, 1) })
		}
		all.Wait()
	})
}

// drain fetches and removes all that waits, and returns what it fetched before any error.
func drain(ctx context.Context, e transport.Endpoint, remove bool) (fetched [][]byte, err error) {
	source, err := outbox.OpenSource(ctx, e)
	if err != nil {
		return nil, err
	}
	defer func() {
		if closeErr := source.Close(); err == nil {
			err = closeErr
		}
	}()
	items, err := source.List()
	for _, item := range items {
		files, err := source.Fetch(item)
		for _, file := range files {
			fetched = append(fetched, file.Data)
		}
		if err == nil && remove {
			err = source.Remove(item)
		}
		if err != nil {
			return fetched, err
		}
	}
	return fetched, err
}

// testSource holds a transport to the contract of transport.Source.
func testSource(t *testing.T, p place) {
	t.Run("keeps a response until it is removed", func(t *testing.T) {
		if got := must(drain(t.Context(), p.endpoint, true)); len(got) != 0 {
			t.Fatalf("an empty source gave %d files", len(got))
		}
		want := [][]byte{payload(1, 300), payload(2, 500_000)}
		p.offer("one.sre", want[0])
		p.offer("two words.errt", want[1])
		for _, remove := range []bool{false, true} {
			got := must(drain(t.Context(), p.endpoint, remove))
			slices.SortFunc(got, func(a, b []byte) int { return len(a) - len(b) })
			if !slices.EqualFunc(got, want, bytes.Equal) {
				t.Fatalf("remove=%v: got %d files, or other bytes", remove, len(got))
			}
		}
		if n := p.waiting(); n != 0 {
			t.Errorf("%d responses are left", n)
		}
	})
	if p.address == "" {
		return
	}
	testBreaks(t, p, func(t *testing.T, stage int, stall bool, timeoutSeconds int) bool {
		proxy := testserver.NewProxy(t, p.address, stage, stall)
		want := payload(uint64(stage), 60_000)
		p.offer(fmt.Sprintf("s%d-%v.sre", stage, stall), want)
		got, err := drain(t.Context(), p.via(proxy, timeoutSeconds), true)
		if err != nil {
			wantSentence(t, err, p)
		}
		// The server may still be carrying out the broken session's removal, so only the files matter.
		rest, _ := drain(t.Context(), p.endpoint, true)
		if got = append(got, rest...); len(got) == 0 ||
			slices.ContainsFunc(got, func(data []byte) bool { return !bytes.Equal(data, want) }) {
			t.Errorf("stage %d (%v): the response was lost or came in part", stage, err)
		}
		return proxy.Broke()
	}, false)
}
