package station

import (
	"sync"

	"livescan/outbox"
)

// anchorName is the secret under which the store keeps the head of the audit log.
const anchorName = "audit-anchor"

// vault is the store of real work, as the accounts and the audit log use it. It is opened at first need.
type vault struct {
	home string

	mu    sync.Mutex
	store *outbox.Store
}

// open creates the store if there is none.
func (v *vault) open() (_ *outbox.Store, err error) {
	v.mu.Lock()
	defer v.mu.Unlock()
	if v.store == nil {
		v.store, err = outbox.Open(v.home)
	}
	return v.store, err
}

// Secret makes no store where there is none.
func (v *vault) Secret(name string) (string, error) {
	if !outbox.Exists(v.home) {
		return "", nil
	}
	store, err := v.open()
	if err != nil {
		return "", err
	}
	secret, err := store.Secret(name)
	if err != nil { // a restore may have brought another key, so the next call opens the store anew
		v.mu.Lock()
		defer v.mu.Unlock()
		v.store = nil
	}
	return secret, err
}

func (v *vault) SetSecret(name, secret string) error {
	store, err := v.open()
	if err != nil {
		return err
	}
	return store.SetSecret(name, secret)
}

// anchor keeps the audit log's head in the vault. A folder in which only files
// were viewed or edited has no store, and is not given one for this.
type anchor struct{ vault *vault }

func (a anchor) Load() (string, error) { return a.vault.Secret(anchorName) }

func (a anchor) Save(text string) error {
	if !outbox.Exists(a.vault.home) {
		return nil
	}
	return a.vault.SetSecret(anchorName, text)
}
