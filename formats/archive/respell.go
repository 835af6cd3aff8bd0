package archive

import "slices"

// In gives the same contents with their names, keys and texts read in another code page. No stored byte differs.
func (c *Contents) In(page CodePage) *Contents {
	if c.CodePage == page {
		return c
	}
	other := c.Clone()
	other.CodePage = page
	if c.Format.Admit == nil { // a single file, whose name is not among its bytes
		return other
	}
	for at, e := range other.entries {
		other.entries[at] = respelled(e, c.CodePage, page)
	}
	other.SetEntries(other.entries)
	for at := range other.Places {
		p := &other.Places[at]
		for _, text := range []*string{&p.ID, &p.Parent, &p.Name} {
			*text = c.CodePage.Respell(*text, page)
		}
	}
	return other
}

func respelled(e *Entry, from, to CodePage) *Entry {
	if isPlain(e.Name) && isPlain(e.Key) {
		return e
	}
	other := *e
	for _, text := range []*string{&other.Key, &other.Name, &other.Place} {
		*text = from.Respell(*text, to)
	}
	if named, _ := FileType(e.Name); named == e.Type && !isPlain(named) {
		other.Type, other.TypeName = FileType(other.Name)
	}
	return &other
}

// In is [Contents.In] for an opened file, which then verifies and writes contents in that code page.
func (a *Archive) In(page CodePage) *Archive {
	own := a.Contents.CodePage
	if own == page {
		return a
	}
	respell := func(problems []Problem) []Problem {
		problems = slices.Clone(problems)
		for at, p := range problems {
			problems[at] = Problem{own.Respell(p.Key, page), own.Respell(p.Message, page), p.Fatal}
		}
		return problems
	}
	other := *a
	other.Contents = a.Contents.In(page)
	other.Problems = respell(a.Problems)
	other.Write = func(out *Output, want *Contents) error { return a.Write(out, want.In(own)) }
	if a.Size != nil {
		other.Size = func(want *Contents) (int64, error) { return a.Size(want.In(own)) }
	}
	if a.Verify != nil {
		other.Verify = func(e *Entry) []Problem { return respell(a.Verify(respelled(e, page, own))) }
	}
	return &other
}
