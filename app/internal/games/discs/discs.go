// Package discs is the family of disc images, each of which holds a whole game of another family.
package discs

import (
	"rummage/app/internal/asset"
	"rummage/app/internal/content/texts"
	"rummage/formats/disc"
)

// Family is the discs of every console.
var Family = &asset.Family{Container: disc.Format, Other: texts.Unknown, GameID: disc.ID}
