package mod

import (
	"maps"
	"slices"
	"strings"
)

// setting is a line of a game's ini file: "key = value", with # before a comment.
type setting struct{ key, value string }

func parseSetting(line string) (setting, bool) {
	line, _, _ = strings.Cut(line, "#")
	key, value, found := strings.Cut(line, "=")
	s := setting{strings.TrimSpace(strings.TrimPrefix(key, "\uFEFF")), strings.TrimSpace(value)}
	return s, found && s.key != ""
}

func readSettings(text string) []setting {
	var settings []setting
	for line := range strings.Lines(text) {
		if s, ok := parseSetting(line); ok {
			settings = append(settings, s)
		}
	}
	return settings
}

// title tells the line from the others. Some keys come once for each scene.
func (s setting) title() string {
	perScene := []string{"sceneplayermapping", "thresholdpointsrange", "alternatecostumemapping"}
	if words := strings.Fields(s.value); slices.Contains(perScene, fold(s.key)) && len(words) > 0 {
		return s.key + " " + words[0]
	}
	return s.key
}

// slot is what a mod's line replaces.
func (s setting) slot() string { return fold(s.title()) }

// isList says that the key's lines are replaced all together.
func (s setting) isList() bool { return fold(s.key) == "taskstatus" || fold(s.key) == "extra" }

// bySlot gives each slot's values in order, with their spaces evened out.
func bySlot(settings []setting) map[string]string {
	lines := map[string][]string{}
	for _, s := range settings {
		lines[s.slot()] = append(lines[s.slot()], strings.Join(strings.Fields(s.value), " "))
	}
	values := map[string]string{}
	for slot, all := range lines {
		values[slot] = strings.Join(all, "\n") + "\n"
	}
	return values
}

// patchSettings changes each line where it stands, since the game takes a key's first. Comments stay.
func patchSettings(text string, changes []setting) string {
	end := "\n"
	if strings.Contains(text, "\r\n") {
		end = "\r\n"
	}
	waiting := map[string][]setting{}
	for _, s := range changes {
		if !s.isList() {
			waiting[s.slot()] = nil
		}
		waiting[s.slot()] = append(waiting[s.slot()], s)
	}
	var out strings.Builder
	place := func(slot, lead string) {
		for _, s := range waiting[slot] {
			out.WriteString(lead + s.value + end)
		}
		waiting[slot] = nil
	}
	for line := range strings.Lines(text) {
		s, ok := parseSetting(line)
		if news, changed := waiting[s.slot()]; ok && changed && (news != nil || s.isList()) {
			_, value, _ := strings.Cut(line, "=")
			place(s.slot(), strings.TrimSuffix(line, strings.TrimLeft(value, " \t")))
			continue
		}
		out.WriteString(line)
		if !strings.HasSuffix(line, "\n") {
			out.WriteString(end)
		}
	}
	for _, s := range changes {
		place(s.slot(), s.key+" = ")
	}
	return out.String()
}

// diffSettings gives the lines that turn one ini file into another, if lines can.
func diffSettings(old, changed string) (lines string, ok bool) {
	before, after := bySlot(readSettings(old)), bySlot(readSettings(changed))
	var differing []string
	for _, s := range readSettings(changed) {
		if before[s.slot()] != after[s.slot()] {
			differing = append(differing, s.key+" = "+s.value)
		}
	}
	lines = strings.Join(differing, "\n")
	plain := !strings.ContainsFunc(lines, func(r rune) bool { return r > '~' }) // JSON would change other bytes
	return lines, plain && maps.Equal(bySlot(readSettings(patchSettings(old, readSettings(lines)))), after)
}
