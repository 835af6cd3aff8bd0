// Package assets holds the program's icon. The theme is in its subpackage.
package assets

import _ "embed" // for the icon

// Icon is a PNG of 256 by 256 pixels, drawn from icon.svg.
//
//go:embed icon.png
var Icon []byte
