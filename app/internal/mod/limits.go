package mod

import (
	"fmt"
	"path"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"rummage/app/internal/asset"
	"rummage/formats/archive"
)

// Bounds on a stranger's zip. No disc holds more than maxUnpacked.
const (
	maxMembers  = 50_000
	maxPath     = 1024
	maxUnpacked = 9 << 30
	maxJSON     = 32 << 20
	maxSettings = 1 << 20
	maxMerged   = 1 << 30 // of all its archives to merge, which are held in memory
)

// Bounds on an archive to merge. Each layer and table costs a pass over the rest.
const (
	maxAssets = 65_000
	maxLayers = 256
	maxTables = 64
)

// safePath tidies a path, and refuses one that could lead out of a folder on any system.
func safePath(given string) (string, error) {
	if len(given) > maxPath {
		return "", fmt.Errorf("the path that starts %.40q is longer than any game's", given)
	}
	slashed := strings.ReplaceAll(given, `\`, "/")
	// Windows drops the dots and spaces that end a name.
	climbs := func(name string) bool { return name != "" && name != "." && strings.Trim(name, ". ") == "" }
	odd := func(r rune) bool { return r == ':' || unicode.IsControl(r) }
	names := strings.Split(slashed, "/")
	if path.IsAbs(slashed) || strings.ContainsFunc(slashed, odd) || slices.ContainsFunc(names, climbs) {
		return "", fmt.Errorf("the path %q leads outside the game, so the mod is refused", given)
	}
	return path.Clean(slashed), nil
}

func (m *Mod) checkSizes() error {
	var merged int64
	for _, file := range m.Files {
		if file.Merge {
			merged += file.Data.Size()
		}
	}
	listed := len(m.Removed)
	for _, byPath := range []map[string][]string{m.RemovedAssets, m.WholeTables} {
		for _, keys := range byPath {
			listed += len(keys)
		}
	}
	switch {
	case merged > maxMerged:
		return errTooMuchToMerge
	case listed > maxMembers:
		return fmt.Errorf("it lists over %s to remove", asset.Count(maxMembers, "thing"))
	case len(m.Settings) > maxSettings:
		return fmt.Errorf("its lines for the ini file come to over %s", asset.Size(maxSettings))
	}
	return nil
}

var errTooMuchToMerge = fmt.Errorf("its archives to merge come to over %s", asset.Size(maxMerged))

func checkCounts(c *archive.Contents) error {
	tables := 0
	for _, e := range c.Entries() {
		if tableOf(c, e) != nil {
			tables++
		}
	}
	switch {
	case len(c.Entries()) > maxAssets:
		return fmt.Errorf("it has over %s", asset.Count(maxAssets, "asset"))
	case len(c.Places) > maxLayers:
		return fmt.Errorf("it has over %s", asset.Count(maxLayers, "layer"))
	case tables > maxTables:
		return fmt.Errorf("it has over %s", asset.Count(maxTables, "table"))
	}
	return nil
}

// hold counts an archive of a mod against [maxMerged], by the most that it takes once it is written again.
// A small one can take far more than its size: its assets may overlap, and each may ask for padding.
func (c *Combined) hold(m *Mod, part *archive.Contents) error {
	const maxAlignment = 1 << 20 // the writer ignores more
	for _, e := range part.Entries() {
		c.held[m] += e.Data.Size()
		if alignment, _ := strconv.ParseInt(e.Attrs.Get("alignment"), 10, 64); alignment <= maxAlignment {
			c.held[m] += max(0, alignment)
		}
	}
	if c.held[m] > maxMerged {
		return errTooMuchToMerge
	}
	return nil
}
