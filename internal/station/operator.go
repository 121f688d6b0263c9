package station

import "os/user"

// Operator returns the name under which decisions are recorded.
func (s *Station) Operator() string {
	if current, err := user.Current(); err == nil {
		return current.Username
	}
	return "unknown"
}
