package hpi

import (
	"fmt"
	"math"
	"os"
	"strconv"
	"time"

	"rummage/formats/archive"
)

func touch(e *archive.Entry) {
	if e.Attrs.Get(attrDate) != "" {
		e.Attrs = dated(newDate())
	}
}

// newDate is now, unless SOURCE_DATE_EPOCH asks for a build that repeats.
func newDate() uint32 {
	if fixed, err := strconv.ParseUint(os.Getenv("SOURCE_DATE_EPOCH"), 10, 32); err == nil {
		return uint32(fixed)
	}
	return uint32(time.Now().Unix())
}

func formatDate(date uint32) string { return time.Unix(int64(date), 0).UTC().Format(time.RFC3339) }

func dated(date uint32) archive.Attrs {
	return archive.Attrs{{Name: attrDate, Value: formatDate(date)}}
}

func dateOf(e *archive.Entry) (uint32, error) {
	text := e.Attrs.Get(attrDate)
	if text == "" {
		return 0, nil
	}
	date, err := time.Parse(time.RFC3339, text)
	if err != nil || date.Unix() < 0 || date.Unix() > math.MaxUint32 {
		return 0, fmt.Errorf("the date %q is not one from 1970 to 2106, written like 1999-06-25T12:00:00Z", text)
	}
	return uint32(date.Unix()), nil
}
