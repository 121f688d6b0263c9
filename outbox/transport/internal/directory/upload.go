package directory

import (
	"bytes"
	"time"

	"livescan/internal/sys/message"
	"livescan/outbox/transport"
)

// Put implements transport.Destination.
func (d *Directory) Put(name string, data []byte) error {
	var err error
	switch found := d.compare(name, data); {
	case found == same:
	case d.direct && found != other:
		err = d.placeDirectly(name, data, found == absent)
	case found == absent || found == unreadable:
		err = d.placeHidden(name, data)
	default:
		err = transport.Permanent(message.Errorf(
			"The destination already holds a different file named %s. Have it moved away, then retry.", name))
	}
	if err != nil {
		return err
	}
	return transport.InDoubt(d.announce(name))
}

// announce makes an upload durable and writes its signal file.
func (d *Directory) announce(name string) error {
	if err := d.sync(); err != nil || d.signal == "" {
		return err
	}
	if err := d.files.Write(d.signalOf(name), nil); err != nil {
		return holdQueue(err)
	}
	return d.sync()
}

// sync makes the directory's names durable, where Files can.
func (d *Directory) sync() error {
	if syncer, can := d.files.(interface{ Sync() error }); can {
		return syncer.Sync()
	}
	return nil
}

// likeness is how a file at the destination compares with the one to be sent.
type likeness int

const (
	absent     likeness = iota // or in a write-only directory
	same                       // an earlier attempt got it there
	begun                      // an earlier attempt was cut short
	unreadable                 // it has the same size
	other
)

func (d *Directory) compare(name string, data []byte) likeness {
	size, err := d.files.Size(name)
	if err != nil {
		return absent
	}
	if size > int64(len(data)) {
		return other
	}
	there, err := d.files.Read(name)
	switch {
	case err != nil && size == int64(len(data)):
		return unreadable
	case err != nil:
		return begun
	case bytes.Equal(there, data):
		return same
	case len(there) > len(data):
		return other
	}
	// Pieces are written side by side, so a cut leaves holes.
	for i, b := range there {
		if b != data[i] && b != 0 {
			return other
		}
	}
	return begun
}

func refused(err error) bool { return err != nil && !transport.MayHaveArrived(err) }

// holdQueue makes the refusal of one file the destination's fault.
func holdQueue(err error) error {
	if !transport.IsPermanent(err) {
		return err
	}
	return transport.DestinationFault(message.Of(err).Err())
}

// write removes what it could not finish.
func (d *Directory) write(name string, data []byte) error {
	err := d.files.Write(name, data)
	if err == nil {
		// FTP takes a cut data connection for the end of the file.
		if size, unknown := d.files.Size(name); unknown == nil && size != int64(len(data)) {
			err = message.Errorf("Only %d of %d bytes arrived. The file will be sent again.", size, len(data))
		}
	}
	if err != nil {
		_ = d.files.Remove(name) // the first error is the one to tell
	}
	return err
}

// hiddenName is the same at each attempt, so that the next one clears up after a killed one.
func hiddenName(name string) string { return "." + name + ".part" }

func (d *Directory) placeDirectly(name string, data []byte, isNew bool) error {
	if !isNew {
		_ = d.files.Remove(name) // a server may allow that, and no overwriting
	}
	err := d.write(name, data)
	switch {
	case err == nil:
		_ = d.files.Remove(hiddenName(name)) // left from before direct upload was turned on, if at all
	case isNew:
		return holdQueue(err) // new names are all alike to a server
	}
	return err
}

func (d *Directory) placeHidden(name string, data []byte) error {
	hidden := hiddenName(name)
	if d.compare(hidden, data) != same {
		if err := d.write(hidden, data); err != nil {
			return d.blameWrite(err)
		}
	}
	err := d.files.Rename(hidden, name)
	switch {
	case !refused(err):
		return err
	case d.compare(name, data) == same:
		return nil
	case d.compare(hidden, data) == same:
		// It stays, so that the next attempt need only rename it: a server may keep a copy of every upload.
		return transport.InDoubt(transport.DestinationFault(message.Errorf(
			"The file was uploaded, but could not be given its name. "+
				"Test the connection, which offers direct upload if the server needs it. %v", err)))
	}
	return transport.InDoubt(transport.Permanent(message.Errorf(
		"The file was uploaded, but could not be given its name, and the server may have taken it. "+
			"Ask the agency whether it has the file before you retry. "+
			"Test the connection, which offers direct upload if the server needs it. %v", err)))
}

// blameWrite tells a refusal of one file from a refusal of all by trying another.
func (d *Directory) blameWrite(err error) error {
	if !transport.IsPermanent(err) {
		return err
	}
	if second := d.write(hiddenName(hiddenProbe), []byte(probeText)); !refused(second) {
		_ = d.files.Remove(hiddenName(hiddenProbe))
		if second != nil {
			return transport.NotDelivered(second)
		}
		return err
	}
	return transport.DestinationFault(message.Errorf(
		"The destination takes no file under a temporary name. "+
			"Test the connection, which offers direct upload if the server needs it. %v", err))
}

const (
	hiddenProbe = ".livescan-test"
	directProbe = "livescan-test.txt"
	probeText   = "livescan connection test\n"
	// takingTime lets a server that takes each file as it is closed do so.
	takingTime = 250 * time.Millisecond
)

// Probe implements transport.Destination. A drop box may forbid deleting, and delivery does not need it.
func (d *Directory) Probe() error {
	if d.direct {
		return d.probeDirectly()
	}
	hidden := hiddenName(hiddenProbe)
	_ = d.files.Remove(hiddenProbe) // left by an earlier test, if at all
	err := d.write(hidden, []byte(probeText))
	if err == nil {
		time.Sleep(takingTime)
		if err = d.files.Rename(hidden, hiddenProbe); err == nil {
			hidden = hiddenProbe
		}
		_ = d.files.Remove(hidden)
	}
	if refused(err) && d.probeDirectly() == nil {
		return transport.ErrNeedsDirectUpload
	}
	return err
}

func (d *Directory) probeDirectly() error {
	_ = d.files.Remove(directProbe) // left by an earlier test, if at all
	err := d.write(directProbe, []byte(probeText))
	_ = d.files.Remove(directProbe)
	return err
}
