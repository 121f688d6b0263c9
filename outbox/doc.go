// Package outbox keeps a station's drafts, queued transactions and responses in
// one encrypted bbolt file, delivers the transactions and collects the responses.
//
// It promises:
//
//   - A call that returns nil has synced its change to disk, whole. A crash or a
//     full disk at any point leaves the store as it was before or after the call.
//   - Any number of processes and goroutines share one folder. The file is locked
//     for one short operation at a time, never across the network. A caller that
//     cannot get the lock is told within seconds who holds it.
//   - Delivery is at least once under the same TCN, and never by two senders at once.
//   - A response leaves its source only after it is stored.
//   - A damaged file, a lost key or a newer format is reported and never overwritten.
//
// A Store holds nothing open between calls, so it needs no closing.
package outbox
