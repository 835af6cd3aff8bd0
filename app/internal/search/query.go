package search

import (
	"bytes"
	"strings"
	"sync"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/games"
	"rummage/formats/archive"
)

const (
	// minIDDigits is the shortest part of an ID that is searched for: "face" is a word.
	minIDDigits = 6
	// excerptMargin is how many characters an excerpt shows on each side of a match.
	excerptMargin = 40
)

// query is a text to search for, in the forms that it is compared in.
type query struct {
	Options
	lower  string
	path   string                   // lower with forward slashes, if it has a slash
	digits string                   // upper-case hex, if it could be an ID
	keys   map[*asset.Family]string // that an asset of this name has
	// withFields gathers the path of each archive that has an entry with fields, or may hold such an archive.
	withFields sync.Map
}

func newQuery(text string, o Options) *query {
	text = norm.NFC.String(strings.TrimSpace(text))
	q := &query{Options: o, lower: strings.ToLower(text), keys: map[*asset.Family]string{}}
	for _, family := range games.Families {
		if family.KeyOf != nil {
			q.keys[family] = family.KeyOf(content.CodePage.Respell(text, ""))
		}
	}
	if strings.ContainsAny(text, `/\`) {
		q.path = strings.ReplaceAll(q.lower, `\`, "/")
	}
	if digits := strings.TrimPrefix(q.lower, "0x"); len(digits) >= minIDDigits && strings.Trim(digits, "0123456789abcdef/") == "" {
		q.digits = strings.ToUpper(digits)
	}
	return q
}

// match says how an entry matches, or gives "".
func (q *query) match(v *asset.View, e *archive.Entry) (matched Match, excerpt string, err error) {
	switch {
	case q.in(e.Name), v.Format.Folders && q.path != "" && strings.Contains(strings.ToLower(e.Key), q.path):
		return InName, "", nil
	case q.digits != "" && !v.Format.NamesAreFiles && strings.Contains(e.Key, q.digits), e.Key == q.keys[v.Family]:
		return InID, "", nil
	case strings.EqualFold(e.Type, q.lower), strings.EqualFold(e.TypeName, q.lower):
		return InType, "", nil
	case q.NamesOnly || v.Type(e).Words == nil:
		return "", "", nil
	}
	if excerpt, err = q.inWords(v, e); excerpt == "" {
		return "", "", err
	}
	return InText, excerpt, nil
}

// inWords gives an excerpt of an entry's words, if they have the text.
func (q *query) inWords(v *asset.View, e *archive.Entry) (excerpt string, err error) {
	found, err := v.Type(e).Words(v, e)
	if err != nil {
		return "", err
	}
	// A line is searched as the player reads it, and then as it is stored.
	text := found.Words
	if found.Spoken != nil && strings.ContainsAny(text, "{\n") {
		if spoken := found.Spoken(text); q.in(spoken) {
			text = spoken
		}
	}
	if !q.in(text) {
		return "", nil
	}
	return q.excerpt(text), nil
}

func (q *query) in(text string) bool { return ContainsFolded(text, q.lower) }

// ContainsFolded looks for a lower-case part in a text of any case.
// It is called for every name in a game, so it lowers plain ASCII without allocating.
func ContainsFolded(text, part string) bool {
	var room [256]byte
	lower := append(room[:0], text...)
	for i, b := range lower {
		if b >= utf8.RuneSelf {
			return strings.Contains(strings.ToLower(text), part)
		}
		if b-'A' <= 'Z'-'A' {
			lower[i] = b + 'a' - 'A'
		}
	}
	return bytes.Contains(lower, []byte(part))
}

// excerpt returns the surroundings of the first match, which text must have.
func (q *query) excerpt(text string) string {
	// Lowering keeps the count of characters, but not of bytes.
	lower := strings.ToLower(text)
	first := utf8.RuneCountInString(lower[:strings.Index(lower, q.lower)])
	from, to := first-excerptMargin, first+utf8.RuneCountInString(q.lower)+excerptMargin
	var excerpt strings.Builder
	if from > 0 {
		excerpt.WriteRune('…')
	}
	at := 0
	for _, r := range text {
		if at == to {
			excerpt.WriteRune('…')
			break
		}
		if at >= from {
			excerpt.WriteRune(r)
		}
		at++
	}
	return singleSpaced(excerpt.String())
}

func singleSpaced(text string) string { return strings.Join(strings.Fields(text), " ") }
