package search

import (
	"context"
	"strings"

	"rummage/app/internal/asset"
)

// InTexts searches the texts of an open archive as [Find] would. It gives an excerpt, by key, for each
// that has a text in its words and not in its name. One that cannot be read has no words.
func InTexts(ctx context.Context, v *asset.View, text string) (map[string]string, error) {
	excerpts := map[string]string{}
	if strings.TrimSpace(text) == "" {
		return excerpts, nil
	}
	q := newQuery(text, Options{})
	for _, e := range v.Entries() {
		if v.Type(e).Words == nil {
			continue
		}
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if excerpt, _ := q.inWords(v, e); excerpt != "" && !q.in(e.Name) {
			excerpts[e.Key] = excerpt
		}
	}
	return excerpts, nil
}
