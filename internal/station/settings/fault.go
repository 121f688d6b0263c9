package settings

import "errors"

type fault struct {
	error
	key string
}

func (f fault) Unwrap() error { return f.error }

// Faulty marks err, unless it is nil, as the refusal of the setting with a dotted key.
func Faulty(key string, err error) error {
	if err == nil {
		return nil
	}
	return fault{err, key}
}

// KeyAtFault returns the key that Faulty gave an error, or "".
func KeyAtFault(err error) string {
	f, _ := errors.AsType[fault](err)
	return f.key
}
