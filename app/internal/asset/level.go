package asset

import (
	"context"

	"rummage/formats/model"
)

// Level is an archive and its companions as one scene.
type Level struct {
	*model.Scene
	// Next gives the level of a later view. It reads only what has changed, and shares the rest with this scene.
	Next func(ctx context.Context, v *View) (Level, error)
}
