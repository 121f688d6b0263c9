// Package outbox keeps a station's drafts, queued transactions and responses in
// an encrypted folder, delivers the transactions and collects the responses.
//
// It promises:
//
//   - A call that returns nil has synced its change to disk, whole. A crash or a
//     full disk at any point leaves the store as it was before or after the call.
//   - Any number of processes and goroutines share one folder. The store is locked
//     for one short operation at a time, never across the network. A caller that
//     cannot get the lock is told within seconds who holds it.
//   - Delivery is at least once under the same TCN, and never by two senders at once.
//   - An entry is NotIdentified only when its answers prove that. Any other answer is flagged
//     until a person has read it, and is not purged before.
//   - A file that may have arrived is replaced only after a person has said that it did not.
//   - A response leaves its source only after it is stored.
//   - A damaged file, a lost key or a newer format is reported and never overwritten.
//
// A Store holds nothing open between calls, so it needs no closing.
package outbox
