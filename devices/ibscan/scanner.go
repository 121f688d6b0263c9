package ibscan

import (
	"errors"
	"image"
	"strconv"
	"time"

	"livescan/devices"
	"livescan/devices/internal/gate"
)

// scanner is one open device.
type scanner struct {
	driver  *driver
	lib     *library
	handle  int32
	info    devices.Info
	can     devices.Capabilities
	mailbox *mailbox
	// guides is the mask of the lights that show which hand is wanted; 0 on a device without them.
	guides uint32
	gate   gate.Gate
}

// start subscribes to the device's events and asks what it can do.
func (s *scanner) start() error {
	s.mailbox = newMailbox()
	for _, kind := range deviceEvents {
		// A device without a button may refuse that event.
		if code := s.lib.registerCallbacks(s.handle, kind, callbackFor(kind), s.mailbox.token); code < 0 &&
			code != codeNotSupported {
			return failure(code)
		}
	}
	s.lib.setProperty(s.handle, propertySmearNotices, "1") // refused by a device that cannot roll
	s.can = devices.Capabilities{
		PPI: ppi, Platen: image.Pt(s.number(propertyWidth), s.number(propertyHeight)), Finishes: true,
		Rolls: s.offers(devices.Roll), Slaps: s.offers(devices.Slap), TwoThumbs: s.offers(devices.TwoThumbs),
		Operational: true,
	}
	const fourFingerLights = 2
	var kind, count int32
	var mask uint32
	if s.lib.getOperableLEDs(s.handle, &kind, &count, &mask) >= 0 && kind == fourFingerLights {
		s.guides = mask
	}
	return nil
}

func (s *scanner) offers(kind devices.Impression) bool {
	var yes int32
	return s.lib.isCaptureAvailable(s.handle, captureTypes[kind], ppi, &yes) >= 0 && yes != 0
}

// number returns a numeric property, or 0 if the device has none.
func (s *scanner) number(id int32) int {
	var value text
	s.lib.getProperty(s.handle, id, &value)
	n, _ := strconv.Atoi(value.String())
	return n
}

func (s *scanner) Info() devices.Info                 { return s.info }
func (s *scanner) Capabilities() devices.Capabilities { return s.can }
func (s *scanner) Button() <-chan struct{}            { return s.mailbox.button }

// beep is a tone from 0 (low) to 2 and its length in steps of 25 ms.
type beep struct{ tone, length uint32 }

var beeps = map[devices.Cue]beep{devices.CueTaken: {1, 2}, devices.CueGood: {2, 4}, devices.CueBad: {0, 20}}

func (s *scanner) Signal(cue devices.Cue) error {
	return s.gate.Do(func() error {
		if code := s.beep(beeps[cue]); code != codeNotSupported {
			return failure(code)
		}
		return nil
	})
}

func (s *scanner) beep(b beep) int32 { return s.lib.setBeeper(s.handle, 0, b.tone, b.length, 0, 0) }

// guide lights the sign for a request. Lights only help, so a failure is left for the capture to meet.
func (s *scanner) guide(mask uint32) {
	if s.guides != 0 {
		s.lib.setLEDs(s.handle, mask&s.guides)
	}
}

func guideFor(request devices.Request) uint32 {
	const roll, leftHand, thumbs, rightHand = 0x10, 0x20, 0x40, 0x80
	switch p := request.Position; {
	case p == 0:
		return 0
	case p.IsRolled():
		return roll
	case !p.IsSlap():
		return thumbs
	case p.IsLeft():
		return leftHand
	}
	return rightHand
}

func (s *scanner) Close() error {
	return s.gate.Close(func() error {
		s.driver.mu.Lock()
		defer s.driver.mu.Unlock()
		s.driver.opened--
		return s.release()
	})
}

// release closes the handle. The library refuses while one of our callbacks is running.
func (s *scanner) release() error {
	defer s.mailbox.close()
	code := s.lib.closeDevice(s.handle)
	for range settleTries {
		if code != codeLocked {
			break
		}
		time.Sleep(settleInterval)
		code = s.lib.closeDevice(s.handle)
	}
	if err := failure(code); !errors.Is(err, devices.ErrUnplugged) {
		return err
	}
	return nil
}

// The library gets this long to finish what it is doing.
const (
	settleTries    = 200
	settleInterval = 10 * time.Millisecond
)
