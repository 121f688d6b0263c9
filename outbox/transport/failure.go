package transport

import "errors"

// A failed Put answers two questions: whether the other side may have the file (MayHaveArrived), and whose
// fault it is: the file's (IsPermanent), the destination's (IsDestinationFault), or nobody's in particular.

// PermanentError is the other side's final refusal of one file. Every other error may pass.
type PermanentError struct{ error }

func (e PermanentError) Unwrap() error { return e.error }

// Permanent marks err as a refusal that trying again will not change.
func Permanent(err error) error { return PermanentError{err} }

// IsPermanent reports whether err is a PermanentError.
func IsPermanent(err error) bool {
	_, permanent := errors.AsType[PermanentError](err)
	return permanent
}

// ErrNeedsDirectUpload is what Probe returns if a server works only with Endpoint.DirectUpload.
var ErrNeedsDirectUpload = errors.New("The server takes files only under their final names. " +
	"Turn on direct upload for it.")

type destinationError struct{ error }

func (e destinationError) Unwrap() error { return e.error }

// DestinationFault marks err as a refusal that every file would meet, such as a denied relay. It holds the queue.
func DestinationFault(err error) error { return destinationError{err} }

// IsDestinationFault reports whether err was marked by DestinationFault.
func IsDestinationFault(err error) bool {
	_, fault := errors.AsType[destinationError](err)
	return fault
}

type arrivalError struct {
	error
	possible bool
}

func (e arrivalError) Unwrap() error { return e.error }

// NotDelivered marks err as one that came before the other side could have the file. Nil stays nil.
func NotDelivered(err error) error { return withArrival(err, false) }

// InDoubt marks err as one after which the other side may have the file, even if it is a refusal. Nil stays nil.
func InDoubt(err error) error { return withArrival(err, true) }

func withArrival(err error, possible bool) error {
	if err == nil {
		return nil
	}
	return arrivalError{err, possible}
}

// MayHaveArrived reports whether the other side may have the file of a Put that returned err.
// The outermost of NotDelivered and InDoubt decides. With neither, only a refusal rules it out.
func MayHaveArrived(err error) bool {
	if marked, found := errors.AsType[arrivalError](err); found {
		return marked.possible
	}
	return !IsPermanent(err) && !IsDestinationFault(err)
}
