package finding

import "encoding/json"

// MarshalJSON writes an empty list as [], so that scripts never meet null.
func (l List) MarshalJSON() ([]byte, error) {
	if l == nil {
		return []byte("[]"), nil
	}
	return json.Marshal([]Finding(l))
}
