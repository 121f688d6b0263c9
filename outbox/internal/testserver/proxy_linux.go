package testserver

import (
	"net"
	"sync"
	"testing"
)

// stageBytes splits a long transfer into stages too.
const stageBytes = 48 << 10

// Proxy stands before a server and breaks the conversation at one stage. A new
// stage begins each time the other side speaks, and every stageBytes.
type Proxy struct {
	Address string

	mu           sync.Mutex
	stage, bytes int
	speaker      net.Conn
	breakAt      int
	stall        bool
}

// NewProxy forwards to server until stage breakAt, counted from 1; then it cuts the connection or goes silent.
func NewProxy(tb testing.TB, server string, breakAt int, stall bool) *Proxy {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	check(tb, err)
	tb.Cleanup(func() { listener.Close() })
	p := &Proxy{Address: listener.Addr().String(), breakAt: breakAt, stall: stall}
	go func() {
		for {
			client, err := listener.Accept()
			if err != nil {
				return
			}
			upstream, err := net.Dial("tcp", server)
			if err != nil {
				client.Close()
				continue
			}
			go p.forward(client, upstream)
			go p.forward(upstream, client)
		}
	}()
	return p
}

// Broke reports whether the conversation reached the stage.
func (p *Proxy) Broke() bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.stage >= p.breakAt
}

func (p *Proxy) forward(from, to net.Conn) {
	defer from.Close()
	defer to.Close()
	buffer := make([]byte, 16<<10)
	for {
		n, err := from.Read(buffer)
		if err != nil {
			return
		}
		p.mu.Lock()
		if p.bytes += n; p.speaker != from || p.bytes > stageBytes {
			p.stage, p.bytes, p.speaker = p.stage+1, 0, from
		}
		p.mu.Unlock()
		if !p.Broke() {
			_, err = to.Write(buffer[:n])
		} else if !p.stall {
			return
		}
		if err != nil {
			return
		}
	}
}
