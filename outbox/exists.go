package outbox

// Exists reports whether dir holds a store, or what is left of one, so that Open would not create it.
func Exists(dir string) bool {
	s := &Store{dir: dir}
	return !s.lacks(databaseName) || !s.lacks(keyName)
}
