package sidebar

import (
	"context"
	"maps"
	"strings"

	"rummage/app/internal/search"
)

// leastSought is the fewest bytes that texts are searched for: three letters, or one Chinese character.
// Fewer are in nearly all, which would bury the names that match.
const leastSought = 3

// searchTexts adds to the filter, when they have been read, the texts that hold its words.
func (s *Sidebar) searchTexts() {
	view, text := s.archive.View, s.tree.Filter().Text
	if len(strings.TrimSpace(text)) < leastSought {
		s.textTask.Stop()
		return
	}
	s.textTask.Start(func(ctx context.Context) (func(), error) {
		found, err := search.InTexts(ctx, view, text)
		return func() {
			if filter := s.tree.Filter(); filter.Text == text && !maps.Equal(found, filter.InTexts) {
				filter.InTexts = found
				s.tree.SetFilter(filter)
				s.archive.On.Selected()
			}
		}, err
	}, s.archive.On.Failed, nil)
}
