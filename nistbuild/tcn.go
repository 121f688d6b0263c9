package nistbuild

import (
	"crypto/rand"
	"encoding/binary"
	"fmt"
	"time"

	"livescan/internal/sys/message"
	"livescan/nistbuild/profile"
)

// MaxStationNumber is the greatest number that a station can have.
const MaxStationNumber = 99

// NewTCN returns a transaction control number of capitals, digits and hyphens.
//
// stationNumber tells an agency's stations apart, from 1 to MaxStationNumber, or is zero.
// nextSerial returns a stored counter that never gives a value twice; nil stands for a
// random one.
//
// Most profiles get the time, the station, the serial and 40 random bits. Interpol's has
// room for eight digits a year: two for the station and six for the serial or, with no
// station number, eight for the serial. There, stations with the same number stay apart
// only if their counters start at RandomSerial.
func NewTCN(p *profile.Profile, now time.Time, stationNumber int, nextSerial func() (uint64, error)) (string, error) {
	if stationNumber < 0 || stationNumber > MaxStationNumber {
		return "", message.Errorf("The station number is %d. Set it to a number from 1 to %d.", stationNumber,
			MaxStationNumber)
	}
	serial := RandomSerial()
	if nextSerial != nil {
		var err error
		if serial, err = nextSerial(); err != nil {
			return "", message.Errorf("The next transaction number could not be stored: %w", err)
		}
	}
	if p.Encoding.TCN == profile.InterpolTCN {
		if stationNumber > 0 {
			serial = uint64(stationNumber)*1e6 + serial%1e6
		}
		return profile.InterpolControlNumber(now.Year(), serial), nil
	}
	return fmt.Sprintf("%s-%02d%04d-%s", now.Format("060102150405"), stationNumber, serial%1e4, rand.Text()[:8]), nil
}

// RandomSerial returns a value below 10^8 at which a fresh station's counter should start.
func RandomSerial() uint64 {
	var bytes [8]byte
	_, _ = rand.Read(bytes[:]) // It never fails.
	return binary.BigEndian.Uint64(bytes[:]) % 1e8
}
