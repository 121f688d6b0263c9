package sftp

import (
	"cmp"
	"errors"
	"net"
	"os"
	"strings"

	"golang.org/x/crypto/ssh"

	"livescan/internal/sys/lazy"
	"livescan/internal/sys/message"
	"livescan/outbox/transport"
	"livescan/outbox/transport/internal/wire"
)

// keyKinds are tried in turn: a server has a key of each kind, and a fingerprint does not say which it is of.
var keyKinds = [][]string{
	{ssh.KeyAlgoED25519},
	{ssh.KeyAlgoECDSA256, ssh.KeyAlgoECDSA384, ssh.KeyAlgoECDSA521},
	{ssh.KeyAlgoRSASHA512, ssh.KeyAlgoRSASHA256},
}

var errOtherKey = errors.New("not the pinned key")

// refusedSignIn matches the library's untyped errors; message 51 is SSH_MSG_USERAUTH_FAILURE.
var refusedSignIn = lazy.Regexp(`unable to authenticate|message type 51`)

// signIn shows no credential to a server before its key has matched the pin.
func signIn(line *wire.Line, target transport.Target) (*ssh.Client, error) {
	pin, err := fingerprint(target.HostKey)
	if err != nil {
		return nil, err
	}
	methods, err := credentials(target)
	if err != nil {
		return nil, err
	}
	var firstShown string
	config := &ssh.ClientConfig{User: target.User, Auth: methods,
		HostKeyCallback: func(_ string, _ net.Addr, key ssh.PublicKey) error {
			if firstShown = cmp.Or(firstShown, ssh.FingerprintSHA256(key)); ssh.FingerprintSHA256(key) != pin {
				return errOtherKey
			}
			return nil
		}}
	for _, config.HostKeyAlgorithms = range keyKinds {
		var client *ssh.Client
		client, err = handshake(line, target.Address, config)
		_, lacksKind := errors.AsType[*ssh.AlgorithmNegotiationError](err)
		switch {
		case errors.Is(err, errOtherKey) && pin == "":
			return nil, transport.UnknownHostError{Fingerprint: firstShown}
		case errors.Is(err, errOtherKey) || lacksKind:
		case err != nil && refusedSignIn().MatchString(err.Error()):
			return nil, message.Errorf(
				"The server did not let %s sign in. Check the user name, and the password or key_file.", target.User)
		default:
			return client, err
		}
	}
	if firstShown == "" {
		return nil, err
	}
	return nil, message.Errorf("The server's key is %s, not the pinned one, so nothing was sent. "+
		"Someone may be posing as the server. Change host_key only if the agency confirms the new key.", firstShown)
}

func handshake(line *wire.Line, address string, config *ssh.ClientConfig) (*ssh.Client, error) {
	conn, err := line.Dial(address)
	if err != nil {
		return nil, err
	}
	secured, channels, requests, err := ssh.NewClientConn(conn, address, config)
	if err != nil {
		return nil, err
	}
	return ssh.NewClient(secured, channels, requests), nil
}

// fingerprint reads a pin as ssh-keygen -l, a .pub file or ssh-keyscan gives it.
func fingerprint(pin string) (string, error) {
	if strings.TrimSpace(pin) == "" {
		return "", nil
	}
	for word := range strings.FieldsSeq(pin) {
		if strings.HasPrefix(word, "SHA256:") {
			return strings.TrimRight(word, "="), nil
		}
	}
	key, _, _, _, err := ssh.ParseAuthorizedKey([]byte(pin))
	if err != nil {
		return "", errors.New("The host_key cannot be read. Enter the fingerprint that begins with SHA256:, " +
			"or the server's public key.")
	}
	return ssh.FingerprintSHA256(key), nil
}

func credentials(target transport.Target) ([]ssh.AuthMethod, error) {
	var methods []ssh.AuthMethod
	password := string(target.Password)
	if target.KeyFile != "" {
		pem, err := os.ReadFile(target.KeyFile)
		if err != nil {
			return nil, message.Errorf("The station's SSH key cannot be read (%w). Correct key_file.", err)
		}
		signer, err := ssh.ParsePrivateKey(pem)
		if _, locked := errors.AsType[*ssh.PassphraseMissingError](err); locked {
			// The password is the key's, so the server never sees it.
			signer, err = ssh.ParsePrivateKeyWithPassphrase(pem, []byte(password))
			password = ""
		}
		if err != nil {
			return nil, message.Errorf("The station's SSH key cannot be used (%w). "+
				"Set key_file to an OpenSSH private key, and enter its passphrase as the password.", err)
		}
		methods = append(methods, ssh.PublicKeys(signer))
	}
	if password == "" {
		return methods, nil
	}
	answer := func(_, _ string, questions []string, _ []bool) ([]string, error) {
		answers := make([]string, len(questions))
		if len(answers) > 0 {
			answers[0] = password
		}
		return answers, nil
	}
	return append(methods, ssh.Password(password), ssh.KeyboardInteractive(answer)), nil
}
