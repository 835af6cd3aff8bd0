package hip

import "testing"

func TestFlagsInWords(t *testing.T) {
	for got, want := range map[string]string{
		explainAssetFlags(0):            "none (0x0)",
		explainAssetFlags(9):            "made from a file, converted when it was packed (0x9)",
		explainAssetFlags(0x42):         "made in the level editor, 0x40 of unknown meaning (0x42)",
		explainPackageFlags(0x2E):       "the usual set (0x2E); the games ignore them",
		explainPackageFlags(0x0229002E): "the usual set, GameCube, NTSC, US, a regional release (0x229002E); the games ignore them",
	} {
		if got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
