package content

import (
	"context"
	"fmt"
	"strings"

	"rummage/app/internal/content/links"
	"rummage/formats/archive"
)

// Links is what uses what. It is worked out once.
func (v *View) Links(ctx context.Context) (*links.Index, error) {
	v.linking.Lock()
	defer v.linking.Unlock()
	var err error
	if v.links == nil {
		v.links, err = links.NewIndex(ctx, v.Library())
	}
	return v.links, err
}

// InUse warns, in a sentence each, of those entries that others refer to.
func (v *View) InUse(ctx context.Context, entries []*archive.Entry) ([]string, error) {
	index, err := v.Links(ctx)
	if err != nil {
		return nil, err
	}
	going := map[string]bool{}
	for _, e := range entries {
		going[e.Key] = true
	}
	var warnings []string
	for _, e := range entries {
		var users []string
		seen := map[string]bool{}
		for _, user := range index.UsedBy(e.Key) {
			// A sound's table is brought into line by the same edit.
			if (user.Archive != 0 || !going[user.Key]) && user.Type != "SNDI" && !seen[user.Name] {
				users, seen[user.Name] = append(users, user.Name), true
			}
		}
		const named = 3
		if len(users) > named {
			users = append(users[:named], fmt.Sprintf("%d more", len(users)-named))
		}
		if len(users) > 0 {
			warnings = append(warnings, fmt.Sprintf("%s is used by %s.", e.Name, strings.Join(users, ", ")))
		}
	}
	return warnings, nil
}
