package asset

import (
	"fmt"
	"strings"
	"time"

	"rummage/formats/archive"
	"rummage/internal/number"
)

// TypeLabel leads with plain words and follows with the code: "Texture (RWTX)".
func TypeLabel(e *archive.Entry) string {
	if e.Type == "" || strings.EqualFold(e.Type, strings.ReplaceAll(e.TypeName, " ", "")) {
		return e.TypeName
	}
	code := e.Type
	if code == strings.ToLower(code) {
		code = strings.ToUpper(code)
	}
	return e.TypeName + " (" + code + ")"
}

// Label names an entry in a message.
func Label(c *archive.Contents, e *archive.Entry) string {
	if c.Format.NamesAreFiles {
		return e.Key
	}
	return fmt.Sprintf("%s (%s)", e.Name, e.Key)
}

// Size writes a byte count for people.
func Size(n int64) string {
	if n < 1024 {
		return fmt.Sprintf("%d B", n)
	}
	value, unit := float64(n)/1024, 0
	for ; value >= 1000 && unit < 2; unit++ {
		value /= 1024
	}
	return fmt.Sprintf("%.1f %s", value, [...]string{"KB", "MB", "GB"}[unit])
}

// Number writes "3,936".
func Number(n int) string { return number.Grouped(int64(n)) }

// Count writes "1 entry" or "3,936 entries".
func Count(n int, noun string) string {
	if stem, ok := strings.CutSuffix(noun, "ry"); n != 1 && ok {
		noun = stem + "ries"
	} else if n != 1 && strings.HasSuffix(noun, "sh") {
		noun += "es"
	} else if n != 1 {
		noun += "s"
	}
	return Number(n) + " " + noun
}

// EntryNoun is what the format's users call an entry.
func EntryNoun(format *archive.Format) string {
	if format.NamesAreFiles {
		return "file"
	}
	return "asset"
}

// Length writes how long a sound lasts: "0.52 s" or "3:05". It is empty if only decoding would tell.
func (s Sound) Length() string {
	if s.Rate <= 0 {
		return ""
	}
	length := s.Duration()
	if length < time.Minute {
		return fmt.Sprintf("%.2f s", length.Seconds())
	}
	return fmt.Sprintf("%d:%02d", int(length.Minutes()), int(length.Seconds())%60)
}

// Length writes how long an animation lasts.
func (a Animation) Length() string { return fmt.Sprintf("%.2f s", a.Clip.Duration) }

// Channels puts a channel count in words.
func Channels(count int) string {
	switch count {
	case 1:
		return "mono"
	case 2:
		return "stereo"
	}
	return Count(count, "channel")
}

// Keys lists the keys of some entries.
func Keys(entries []*archive.Entry) []string {
	keys := make([]string, len(entries))
	for at, e := range entries {
		keys[at] = e.Key
	}
	return keys
}

// Since writes how the memory is taken now, and how it was: "Sound memory: 1.2 MB → 1.4 MB of 1.7 MB (82%)".
func (m Memory) Since(before Memory) string {
	taken, other := Size(m.Level), ""
	if was := Size(before.Level); was != taken {
		taken = was + " → " + taken
	} else if before.Level != m.Level {
		taken += fmt.Sprintf(" (%+d B)", m.Level-before.Level)
	}
	if m.Other > 0 {
		other = " with boot's " + Size(m.Other)
	}
	return fmt.Sprintf("Sound memory: %s of %s (%.0f%%%s)", taken, Size(m.Limit), 100*m.Share(), other)
}
