package keystore

import "github.com/danieljoos/wincred"

// credentialManager is Windows's keyring. It is local, always unlocked and never prompts.
type credentialManager struct{}

func platformKeyring() Keyring { return credentialManager{} }

func (credentialManager) Set(name string, key []byte) error {
	credential := wincred.NewGenericCredential("livescan:" + name)
	credential.CredentialBlob = key
	return credential.Write()
}

func (credentialManager) Get(name string) ([]byte, error) {
	credential, err := wincred.GetGenericCredential("livescan:" + name)
	if err != nil {
		return nil, err
	}
	return credential.CredentialBlob, nil
}
