package outbox

import (
	"livescan/nistbuild/an2k"
	"livescan/outbox/internal/letter"
	"livescan/outbox/internal/parcel"
	"livescan/outbox/internal/smime"
	"livescan/outbox/transport"
)

// ReceiveMail is Receive for a file that may be a saved mail message. It stores the message's attachments, read with
// the S/MIME settings of the source that it came from. Anything else, or a message with no response, is stored whole.
func (s *Store) ReceiveMail(name string, data []byte, source transport.Endpoint) (receipts []Receipt, err error) {
	if len(data) > transport.MaxFileSize {
		return nil, transport.TooLarge()
	}
	keys, err := smime.Load(source)
	if err != nil {
		return nil, err
	}
	var p parcel.Parcel
	if !an2k.IsTransaction(data) {
		p = letter.Open(letter.AsMailed(data), keys, s.now())
	}
	if len(p.Files) == 0 || p.Bounce != "" {
		p.Files, p.Doubt = []transport.File{{Name: name, Data: data}}, p.Locked
	}
	for _, file := range p.Files {
		receipt, err := s.receiveUnder(file, p.Doubt)
		if err != nil {
			return receipts, err
		}
		receipts = append(receipts, receipt)
	}
	return receipts, nil
}

// receiveUnder stores a file, as one that is not to be believed if there is a doubt.
func (s *Store) receiveUnder(file transport.File, doubt error) (Receipt, error) {
	if doubt != nil {
		return s.ReceiveDoubtful(file.Name, file.Data, doubt)
	}
	return s.Receive(file.Name, file.Data)
}
