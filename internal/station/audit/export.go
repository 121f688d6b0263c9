package audit

import (
	"bytes"
	"encoding/csv"
	"strconv"

	"livescan/internal/sys/textfile"
)

// Outcome returns "ok" or "failed".
func (e Event) Outcome() string {
	if e.Failed {
		return "failed"
	}
	return "ok"
}

// CSV returns the chosen entries, oldest first, as a spreadsheet file, and how many they are.
func (l *Log) CSV(q Query) (file []byte, count int, err error) {
	s, err := l.snapshot()
	if err != nil {
		return nil, 0, err
	}
	defer s.file.Close()
	out := bytes.NewBufferString("\ufeff") // without the mark, Excel misreads accents
	table := csv.NewWriter(out)
	table.UseCRLF = true
	// a buffer takes anything
	_ = table.Write([]string{"number", "time", "user", "source", "mode", "event", "outcome", "reference", "detail"})
	for e, err := range chosen(linesForward(s.file, s.size), q) {
		if err != nil {
			return nil, 0, err
		}
		mode := "real"
		if e.Training {
			mode = "training"
		}
		count++
		_ = table.Write([]string{
			strconv.FormatUint(e.Number, 10), e.Time.Local().Format("2006-01-02 15:04:05 -07:00"), asText(e.User),
			asText(string(e.Source)), mode, asText(string(e.Kind)), e.Outcome(), asText(e.Ref), asText(e.Detail),
		})
	}
	table.Flush()
	return out.Bytes(), count, table.Error()
}

func asText(cell string) string { return textfile.SpreadsheetText(oneLine(cell, maxDetail)) }
