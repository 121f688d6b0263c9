package wire

import (
	"errors"
	"fmt"
	"net/textproto"

	"livescan/internal/sys/message"
	"livescan/outbox/transport"
)

// NotSignedIn is 530 in both SMTP and FTP: the station's settings are at fault, not the file.
const NotSignedIn = 530

// Refusal turns the numbered reply of an SMTP or FTP server to one file into a
// sentence, and makes a 5xx reply permanent. Other errors pass unchanged.
func Refusal(err error) error {
	reply, numbered := errors.AsType[*textproto.Error](err)
	switch {
	case !numbered:
		return err
	case reply.Code == NotSignedIn:
		return SignInRefused(err)
	case reply.Code >= 500:
		return transport.Permanent(message.Errorf(
			"The server refused the file: \"%d %s\". Settle that with the agency, then retry.", reply.Code, reply.Msg))
	}
	return transport.NotDelivered(message.Errorf(
		"The server cannot take the file now: \"%d %s\". It will be tried again.", reply.Code, reply.Msg))
}

// Words returns a server's reply as it wrote it.
func Words(err error) string {
	if reply, numbered := errors.AsType[*textproto.Error](err); numbered {
		return fmt.Sprintf("%d %s", reply.Code, reply.Msg)
	}
	return err.Error()
}

// IsReply reports whether err is a numbered reply, as against a broken connection.
func IsReply(err error) bool {
	_, numbered := errors.AsType[*textproto.Error](err)
	return numbered
}

// SignInRefused is never permanent: correcting the password releases every waiting file.
func SignInRefused(reply error) error {
	return transport.DestinationFault(message.Errorf(
		"The server did not let the station sign in: \"%s\". Check the user name and password.", Words(reply)))
}
