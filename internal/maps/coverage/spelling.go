package coverage

import (
	"bytes"
	"encoding/json"
	"fmt"
	"strings"
	"time"
)

// plainTruth spells a truth value as the formats that have none do.
func plainTruth(text string) string {
	switch text {
	case "true", "True", "TRUE", "t", "T":
		return "1"
	case "false", "False", "FALSE", "f", "F":
		return "0"
	}
	return text
}

// plainJSON gives one spelling to a list or an object that a format holds as text. For a list that
// is GDAL's, such as "(2:a,b)".
func plainJSON(text string) string {
	var compact bytes.Buffer
	if text == "" || text[0] != '[' && text[0] != '{' || json.Compact(&compact, []byte(text)) != nil {
		return text
	}
	var items []json.RawMessage
	if json.Unmarshal(compact.Bytes(), &items) != nil {
		return compact.String()
	}
	words := make([]string, len(items))
	for i, item := range items {
		if json.Unmarshal(item, &words[i]) != nil {
			words[i] = string(item)
		}
	}
	return fmt.Sprintf("(%d:%s)", len(words), strings.Join(words, ","))
}

// plainInstant gives one spelling to a date or a time of ISO 8601 or of GDAL, such as
// "2020/01/31 10:00:00+01". A time without a zone is in UTC, as GeoPackage takes it.
func plainInstant(text string) string {
	const date, clock = "2006-01-02", "15:04:05.999999999"
	if len(text) > len("15:04:05.") && text[2] == ':' {
		if t, err := time.Parse(clock, text); err == nil {
			return t.Format(clock)
		}
	}
	if len(text) < len(date) || text[4] != text[7] || text[4] != '-' && text[4] != '/' {
		return text
	}
	iso := strings.Replace(strings.Replace(text, "/", "-", 2), " ", "T", 1)
	for _, rest := range []string{"", "T" + clock + "Z07:00", "T" + clock, "T" + clock + "Z07", "T" + clock + "Z0700"} {
		if t, err := time.Parse(date+rest, iso); err == nil {
			return t.UTC().Format(time.RFC3339Nano)
		}
	}
	return text
}
