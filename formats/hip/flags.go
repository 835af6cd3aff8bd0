package hip

import (
	"fmt"
	"strconv"
	"strings"

	"rummage/formats/archive"
)

type flagName struct {
	bits uint32
	name string
}

var assetFlags = []flagName{
	{1, "made from a file"}, {2, "made in the level editor"},
	{readTransform, "converted as the game loads it"}, {8, "converted when it was packed"},
}

// packageFlags are told apart by which releases have them. The games read none.
var packageFlags = []flagName{
	{0x2E, "the usual set"}, {1 << 16, GameCube}, {1 << 17, Xbox}, {1 << 18, PS2}, {1 << 19, "NTSC"}, {1 << 20, "PAL"},
	{1 << 21, "US"}, {1 << 24, "German"}, {1 << 25, "a regional release"},
}

func nameFlags(flags uint32, known []flagName) string {
	if flags == 0 {
		return "none"
	}
	var names []string
	for _, flag := range known {
		if flags&flag.bits == flag.bits {
			names = append(names, flag.name)
			flags &^= flag.bits
		}
	}
	if flags != 0 {
		names = append(names, fmt.Sprintf("0x%X of unknown meaning", flags))
	}
	return strings.Join(names, ", ")
}

func explainAssetFlags(flags uint32) string {
	return fmt.Sprintf("%s (0x%X)", nameFlags(flags, assetFlags), flags)
}

func explainPackageFlags(flags uint32) string {
	return fmt.Sprintf("%s (0x%X); the games ignore them", nameFlags(flags, packageFlags), flags)
}

func explain(attr archive.Attr) string {
	number, err := strconv.ParseInt(attr.Value, 0, 64)
	switch {
	case err != nil:
	case attr.Name == flagsAttr:
		return explainAssetFlags(uint32(number))
	case attr.Name == AlignmentAttr && number <= 0:
		return "that of its type (" + attr.Value + ")"
	}
	return attr.Value
}
