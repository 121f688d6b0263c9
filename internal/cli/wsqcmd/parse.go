package wsqcmd

import (
	"strconv"
	"strings"

	"livescan/wsq"
)

// Parse reads a command line of the usual form: "wsq", the verb, and then files and that verb's
// flags. It declines any other, and any mistake, which are left to the whole command line to explain.
func Parse(args []string) (r Request, ok bool) {
	if len(args) < 2 || args[0] != "wsq" {
		return r, false
	}
	switch args[1] {
	case "encode":
		r.Options.Bitrate = wsq.DefaultBitrate
	case "decode":
		r.Decode, r.Format = true, DefaultFormat
	default:
		return r, false
	}
	for rest := args[2:]; len(rest) > 0; rest = rest[1:] {
		switch word := rest[0]; {
		case !strings.HasPrefix(word, "-"):
			r.Files = append(r.Files, word)
		case word == "--sync":
			r.Sync = true
		case word == "--json":
			r.JSON = true
		default:
			name, value, joined := strings.Cut(word, "=")
			if !joined && len(rest) > 1 {
				rest, value = rest[1:], rest[1]
			}
			if value == "" || !r.set(name, value) {
				return r, false
			}
		}
	}
	return r, true
}

func (r *Request) set(flag, value string) (ok bool) {
	var err error
	switch {
	case flag == "-o" || flag == "--output":
		r.Folder = value
	case flag == "--home": // no station is opened
	case flag == "--format" && r.Decode:
		r.Format = value
	case flag == "--bitrate" && !r.Decode:
		r.Options.Bitrate, err = strconv.ParseFloat(value, 64)
	case flag == "--ppi" && !r.Decode:
		var ppi int64
		ppi, err = strconv.ParseInt(value, 0, 0)
		r.Options.PPI = int(ppi)
	default:
		return false
	}
	return err == nil
}
