package redfaction

import (
	"context"
	"errors"
	"strconv"

	"rummage/app/internal/asset"
	"rummage/app/internal/content/scenes"
	"rummage/formats/archive"
	"rummage/formats/model"
	"rummage/formats/rfl"
)

func levelRow() *asset.Type {
	row := scenes.Row(loadLevel, loadFaces)
	row.Describe = describeLevel
	row.Uses = uses
	row.Gather = gather
	return row
}

func loadLevel(ctx context.Context, v *asset.View, e *archive.Entry) (*model.Scene, error) {
	level, err := rfl.Decode(e.Data)
	if err != nil {
		return nil, err
	}
	return level.Scene, addTextures(ctx, v, level.Scene)
}

func loadFaces(ctx context.Context, v *asset.View, e *archive.Entry) (*model.Scene, error) {
	scene, err := loadLevel(ctx, v, e)
	if err != nil {
		return nil, err
	}
	return &model.Scene{Instances: scene.Instances, Level: true}, nil
}

func describeLevel(_ *asset.View, e *archive.Entry) (facts archive.Attrs) {
	level, err := rfl.Describe(e.Data)
	if err != nil {
		return nil
	}
	facts = facts.With("Title", level.Name).With("Author", level.Author).With("Saved", level.Date)
	facts = facts.With("Version", strconv.Itoa(level.Version))
	if level.Problems != nil {
		facts = facts.With("Left out", errors.Join(level.Problems...).Error())
	}
	return facts
}

// title is that of an archive's level, if it has just one, as a mapper's does.
func title(v *asset.View) string {
	if e := v.Only("rfl"); e != nil {
		if level, err := rfl.Describe(e.Data); err == nil {
			return level.Name
		}
	}
	return ""
}
