package theme

// The tools of a level.
var (
	MoveIcon  = action("move")
	TurnIcon  = action("turn")
	ScaleIcon = action("scale")
)
