package smtp

import (
	"errors"
	"net/textproto"

	"livescan/internal/sys/lazy"
	"livescan/internal/sys/message"
	"livescan/outbox/transport"
	"livescan/outbox/transport/internal/wire"
)

// These match a reply's code and words. The dotted codes are those of RFC 3463 and of Exchange.
var (
	tooBig = lazy.Regexp(`(?i)^5\d\d\s(5\.3\.4|5\.2\.3)\b|^552\s.*(size|large|big)`)
	// Some servers judge the sender and the recipient only once they have the message.
	anyFile = lazy.Regexp(`(?i)^5\d\d\s5\.(1\.\d+|2\.(1|2|252)|7\.(8|2[3-7]|57|60))\b|^53[0458]|SendAs|` +
		`relay(ing)?\s(access\s)?(denied|not)|to\srelay|not\sauthenticated|authentication\srequired`)
)

// beforeMessage classifies what went wrong before the final dot, when the server cannot have the file.
// It has not seen the file either, so only its size can be the file's fault.
func beforeMessage(err error) error {
	if !wire.IsReply(err) {
		return transport.NotDelivered(err)
	}
	if tooBig().MatchString(wire.Words(err)) {
		return wire.Refusal(err)
	}
	return refusalOfAll(err)
}

// afterMessage classifies the answer to the final dot. With no answer, the server may have the file.
func afterMessage(err error) error {
	if wire.IsReply(err) && anyFile().MatchString(wire.Words(err)) {
		return refusalOfAll(err)
	}
	return wire.Refusal(err)
}

func refusalOfAll(err error) error {
	if reply, _ := errors.AsType[*textproto.Error](err); reply.Code < 500 || reply.Code == wire.NotSignedIn {
		return transport.DestinationFault(wire.Refusal(err))
	}
	return transport.DestinationFault(message.Errorf("The mail server takes no mail from this station to the agency: "+
		"\"%s\". Check both mail addresses and the sign-in. The files wait until then.", wire.Words(err)))
}
