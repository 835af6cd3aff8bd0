package content

import (
	"context"
	"fmt"
	"strings"

	"rummage/app/internal/asset"
	"rummage/formats/archive"
)

// InUse warns, in a sentence each, of those entries that others refer to.
func InUse(ctx context.Context, v *asset.View, entries []*archive.Entry) (asset.Notes, error) {
	links, err := v.Links(ctx)
	if err != nil {
		return nil, err
	}
	going := map[string]bool{}
	for _, e := range entries {
		going[e.Key] = true
	}
	var notes asset.Notes
	for _, e := range entries {
		var users []string
		seen := map[string]bool{}
		for _, user := range links.UsedBy[e.Key] {
			if (user.Archive != 0 || !going[user.Key]) && !seen[user.Name] {
				users = append(users, user.Name)
				seen[user.Name] = true
			}
		}
		if len(users) > 0 {
			notes.Warn("in-use", "", "%s is used by %s.", e.Name, SomeOf(users))
		}
	}
	return notes, nil
}

// SomeOf writes the first few names, and counts the others.
func SomeOf(names []string) string {
	const named = 3
	if len(names) > named {
		return fmt.Sprintf("%s, %d more", strings.Join(names[:named], ", "), len(names)-named)
	}
	return strings.Join(names, ", ")
}
