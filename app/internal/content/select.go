package content

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"rummage/app/internal/asset"
	"rummage/app/internal/games"
	"rummage/formats/archive"
)

// Select returns the entries that patterns name, each once, in the order asked for.
// A pattern is a key; failing that, a name or glob in any letter case. With none, it is all.
// A type, if given, narrows the choice: see hasType.
func Select(c *archive.Contents, patterns []string, entryType string) ([]*archive.Entry, error) {
	otherType := func(e *archive.Entry) bool { return entryType != "" && !hasType(e, entryType) }
	if len(patterns) == 0 {
		return slices.DeleteFunc(slices.Clone(c.Entries()), otherType), nil
	}
	var chosen []*archive.Entry
	seen := map[*archive.Entry]bool{}
	for _, pattern := range patterns {
		found := slices.DeleteFunc(matching(c, pattern), otherType)
		if len(found) == 0 {
			return nil, fmt.Errorf("no entry matches %q", pattern)
		}
		for _, e := range found {
			if !seen[e] {
				chosen, seen[e] = append(chosen, e), true
			}
		}
	}
	return chosen, nil
}

// SelectOne is [Select] where exactly one entry is needed.
func SelectOne(c *archive.Contents, pattern string) (*archive.Entry, error) {
	found, err := Select(c, []string{pattern}, "")
	if err != nil {
		return nil, err
	}
	if len(found) > 1 {
		return nil, fmt.Errorf("%q matches %d entries; give the key of one: %s", pattern, len(found), someOf(c, found))
	}
	return found[0], nil
}

// hasType accepts a type's code, its plain name or its kind, in any letter case.
func hasType(e *archive.Entry, entryType string) bool {
	entryType = strings.TrimPrefix(strings.TrimSpace(entryType), ".")
	if strings.EqualFold(e.Type, entryType) {
		return true
	}
	// Codes have up to four letters, and must not be mistaken for words: TEXT is not every text.
	return (len(entryType) > 4 || entryType != strings.ToUpper(entryType)) &&
		(strings.EqualFold(e.TypeName, entryType) || strings.EqualFold(games.KindOf(e).Name, entryType))
}

func matching(c *archive.Contents, pattern string) []*archive.Entry {
	if e := c.Entry(pattern); e != nil {
		return []*archive.Entry{e}
	}
	pattern = norm.NFC.String(pattern) // macOS writes letters and their accents apart
	asPath := strings.ReplaceAll(pattern, `\`, "/")
	tests := []func(*archive.Entry) bool{
		func(e *archive.Entry) bool { return strings.EqualFold(e.Key, asPath) },
		func(e *archive.Entry) bool { return strings.EqualFold(e.Name, pattern) },
	}
	if glob := compileGlob(pattern); glob != nil {
		tests = append(tests, func(e *archive.Entry) bool {
			return glob.MatchString(e.Name) || c.Format.Folders && glob.MatchString(e.Key)
		})
	}
	for _, test := range tests {
		if found := slices.DeleteFunc(slices.Clone(c.Entries()), func(e *archive.Entry) bool { return !test(e) }); len(found) > 0 {
			return found
		}
	}
	return nil
}

var globPart = regexp.MustCompile(`(?s)\[[^\]]+\]|.`)

// compileGlob returns nil for what is no glob. Unlike in a shell, * crosses slashes:
// asset names hold them as ordinary characters.
func compileGlob(pattern string) *regexp.Regexp {
	if !strings.ContainsAny(pattern, "*?[") {
		return nil
	}
	glob, _ := regexp.Compile("(?is)^" + globPart.ReplaceAllStringFunc(pattern, func(part string) string {
		switch {
		case part == "*":
			return ".*"
		case part == "?":
			return "."
		case strings.HasPrefix(part, "[!"):
			return "[^" + part[2:]
		case len(part) > 1 && part[0] == '[':
			return part
		}
		return regexp.QuoteMeta(part)
	}) + "$")
	return glob
}

func someOf(c *archive.Contents, entries []*archive.Entry) string {
	const shown = 5
	var labels []string
	for _, e := range entries[:min(shown, len(entries))] {
		labels = append(labels, asset.Label(c, e))
	}
	if len(entries) > shown {
		labels = append(labels, "…")
	}
	return strings.Join(labels, ", ")
}
