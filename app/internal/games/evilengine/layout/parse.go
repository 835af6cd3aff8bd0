package layout

import (
	"embed"
	"fmt"
	"io/fs"
	"slices"
	"strconv"
	"strings"
	"sync"

	"rummage/formats/hip"
)

//go:embed declared/*.txt
var files embed.FS

// declarations is all the layouts. They are part of the program, so a fault in them is a panic, which a test meets.
type declarations struct {
	parts   map[string]*block // by name; a case is under "FAMILY n"
	types   map[string]*block
	classes map[uint32]*block
}

type block struct {
	title string
	lines []line
}

// line is one line of a block. Which of its fields count depends on the verb.
type line struct {
	verb     string
	when     condition
	specs    []*Spec
	optional bool
	block    string   // or a case's family
	prefix   string   // or a list's name, or a group's title
	field    string   // what counts, sizes or chooses
	factors  []string // of "sum of"
	titles   []string
	number   int
	byteAt   int
}

type condition struct {
	games   string // empty for all
	version uint32
	attempt string
}

var declared = sync.OnceValue(func() *declarations {
	d := &declarations{parts: map[string]*block{}, types: map[string]*block{}, classes: map[uint32]*block{}}
	names, _ := fs.Glob(files, "declared/*.txt")
	for _, name := range names {
		text, _ := files.ReadFile(name)
		d.parse(string(text))
	}
	return d
})

// The types are needed at every start, and the layouts seldom, so these read only the headings.
var objectTypes, tableTypes = typesIn("objects"), typesIn("tables")

func typesIn(file string) (codes []string) {
	text, _ := files.ReadFile("declared/" + file + ".txt")
	for row := range strings.Lines(string(text)) {
		if row[0] >= 'A' && row[0] <= 'Z' {
			name, _, _ := strings.Cut(row, ":")
			codes = append(codes, strings.Fields(name)...)
		}
	}
	slices.Sort(codes)
	return codes
}

func (d *declarations) parse(text string) {
	var open *block
	// A checkout on Windows may have turned the line ends.
	text = strings.ReplaceAll(strings.ReplaceAll(text, "\r", ""), "\\\n", "")
	for row := range strings.Lines(text) {
		row, _, _ = strings.Cut(row, "#")
		words := strings.Join(strings.Fields(row), " ")
		switch {
		case words == "":
		case row[0] == ' ':
			open.lines = append(open.lines, parseLine(words))
		default:
			open = d.open(words)
		}
	}
}

func (d *declarations) open(heading string) *block {
	name, title, _ := strings.Cut(heading, ": ")
	b := &block{title: title}
	d.parts[name] = b
	words := strings.Fields(name)
	firstValue := slices.IndexFunc(words, func(word string) bool { return word[0] >= '0' && word[0] <= '9' })
	switch {
	case name == strings.ToUpper(name):
		for _, code := range words {
			d.types[code] = b
		}
	case words[0] == "class" && name != "class header":
		for _, class := range words[1:] {
			hash, err := hip.ID(class)
			if err != nil {
				hash = hip.NameID(class)
			}
			d.classes[hash] = b
		}
	case firstValue > 0:
		for _, value := range words[firstValue:] {
			d.parts[strings.Join(words[:firstValue], " ")+" "+value] = b
		}
	}
	return b
}

func parseLine(text string) line {
	text, when, _ := strings.Cut(text, " @")
	verb, rest, _ := strings.Cut(text, " ")
	l := line{verb: verb, when: parseCondition(when)}
	switch {
	case text[0] == '[':
		l.verb, l.prefix = "group", strings.Trim(text, "[]")
	case slices.Contains([]string{"rest", "class", "links", "on the screen"}, text):
		l.verb = text
	case verb == "pad":
		l.setCount(rest)
	case verb == "use":
		l.block, l.prefix, _ = strings.Cut(rest, " as ")
		if l.prefix != "" {
			l.prefix += "."
		}
	case verb == "each" || verb == "list":
		count, item, _ := strings.Cut(rest, ": ")
		l.setCount(count)
		l.block, l.prefix, _ = strings.Cut(item, " as ")
	case verb == "case":
		l.setCase(strings.Fields(rest))
	default:
		kind, optional := strings.CutPrefix(verb, "?")
		l.verb, l.optional = "fields", optional
		l.specs = parseSpecs(kind, rest)
	}
	return l
}

func parseCondition(text string) condition {
	var c condition
	for _, word := range strings.Fields(text) {
		version, err := strconv.ParseUint(word, 10, 32)
		switch {
		case err == nil:
			c.version = uint32(version)
		case word == usual || word == other:
			c.attempt = word
		default:
			c.games = word
		}
	}
	return c
}

func (l *line) setCount(text string) {
	number, err := strconv.Atoi(text)
	factors, isSum := strings.CutPrefix(text, "sum of ")
	switch {
	case err == nil:
		l.number = number
	case isSum:
		l.factors = strings.Split(factors, " * ")
	case text[0] == '{':
		l.titles = strings.Split(strings.Trim(text, "{}"), ", ")
		l.number = len(l.titles)
	default:
		l.field = PathWord(text)
	}
}

func (l *line) setCase(words []string) {
	if words[0] == "byte" {
		l.byteAt = number(words[1])
		words = words[2:]
	}
	size := slices.IndexFunc(words, func(word string) bool { return word[0] <= '9' })
	l.field = PathWord(strings.Join(words[:size], " "))
	l.number = number(words[size])
	l.block = strings.Join(words[size+1:], " ")
}

func number(text string) int {
	n, err := strconv.Atoi(text)
	if err != nil {
		panic(fmt.Sprintf("layout: %q is not a number", text))
	}
	return n
}

// PathWord is plain words as a path has them.
func PathWord(words string) string { return strings.ToLower(strings.ReplaceAll(words, " ", "_")) }

func parseSpecs(kind, text string) []*Spec {
	names, meaning, _ := strings.Cut(text, " ; ")
	common := Spec{Kind: Kind(kind)}
	switch kind {
	case "hash", "tag":
		common.Kind, common.Meaning = U32, Meaning(kind)
	case "f32le":
		common.Kind, common.littleEndian = F32, true
	}
	common.width = widths[common.Kind]
	if common.width == 0 && common.Kind != Text {
		panic(fmt.Sprintf("layout: %q is not a kind", kind))
	}
	common.setMeaning(meaning)
	var specs []*Spec
	for name := range strings.SplitSeq(names, ", ") {
		specs = append(specs, common.named(name)...)
	}
	return specs
}

func (s *Spec) setMeaning(text string) {
	verb, rest, _ := strings.Cut(text, " ")
	switch {
	case text == "":
	case text == "to object":
		s.Expects = []string{AnyObject}
	case verb == "to":
		s.Expects = strings.Fields(rest)
	case verb == "hash":
		for name := range strings.SplitSeq(strings.TrimPrefix(rest, "of "), ", ") {
			s.Names = append(s.Names, Name{hip.NameID(name), name})
		}
	case verb == "one":
		s.Meaning, s.Names = OneOf, parseNames(strings.TrimPrefix(rest, "of "))
	case verb == "bits" && rest != "":
		s.Meaning, s.Names = Bits, parseNames(rest)
	default:
		s.Meaning = Meaning(text)
	}
}

// AnyObject stands in [Spec.Expects] for all of [ObjectTypes].
const AnyObject = "object"

func parseNames(text string) []Name {
	var names []Name
	for item := range strings.SplitSeq(text, ", ") {
		value, words, _ := strings.Cut(item, " ")
		names = append(names, Name{uint32(number(value)), words})
	}
	return names
}

// named gives the fields that one name declares.
func (s Spec) named(name string) []*Spec {
	name, s.Locked = strings.CutPrefix(name, "!")
	var specs []*Spec
	add := func(label, part, path string) {
		spec := s
		spec.Label, spec.Part, spec.path = label, part, PathWord(path)
		specs = append(specs, &spec)
	}
	at := strings.IndexAny(name, ".[{")
	switch {
	case name == "_":
		add("", "", "")
	case at < 0:
		add(name, "", name)
	case name[at] == '.':
		if strings.HasPrefix(name[at:], ".rgb") {
			s.Meaning = Colour
		}
		for _, letter := range name[at+1:] {
			add(name[:at], string(letter), name[:at+1]+string(letter))
		}
	case name[at] == '[':
		for n := range number(strings.Trim(name[at:], "[]")) {
			add(fmt.Sprintf("%s %d", name[:at], n), "", fmt.Sprintf("%s[%d]", name[:at], n))
		}
	default:
		for word := range strings.FieldsSeq(strings.Trim(name[at:], "{}")) {
			add(name[:at], word, word)
		}
	}
	return specs
}
