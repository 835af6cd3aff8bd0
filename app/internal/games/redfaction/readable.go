package redfaction

import (
	"context"
	"slices"
	"strings"

	"rummage/app/internal/asset"
	"rummage/app/internal/content/plain"
	"rummage/formats/archive"
	"rummage/formats/textfile"
)

var checks = map[string]asset.Check{
	"tbl": checkTable, "wav": plain.CheckWAV, "ogg": plain.CheckOgg,
	"dds": plain.CheckDDS, "tga": plain.CheckName, "vbm": plain.CheckName,
}

const lineEnds asset.Code = "table-line-ends"

var fixes = plain.FixesWith(map[asset.Code]asset.Fix{
	lineEnds: {Title: "End its lines with CR LF", When: asset.WhenBroken, Apply: toCRLF},
})

// checkTable: a // comment runs on to the next CR LF, and so would swallow the lines after a bare line feed.
func checkTable(v *asset.View, e *archive.Entry) asset.Notes {
	notes := plain.CheckText(v, e)
	text, _, _ := plain.Text(v, e)
	for line := range strings.Lines(text) {
		if strings.HasSuffix(line, "\n") && !strings.HasSuffix(line, "\r\n") && strings.Contains(line, "//") {
			notes.Warn(lineEnds, e.Key, "a // comment ends with a bare line feed, "+
				"so the game may skip the lines after it: save it with CR LF")
			break
		}
	}
	return notes
}

func toCRLF(_ context.Context, draft *asset.View, e *archive.Entry) (asset.Added, error) {
	text, enc, err := plain.Text(draft, e)
	if err != nil {
		return asset.Added{}, err
	}
	raw, err := enc.Encode(textfile.KeepLineEnds("\r\n", text))
	if err != nil {
		return asset.Added{}, err
	}
	return plain.Rewrite(draft, e, raw, "Its lines now end with CR LF, which the game's comments need.")
}

func settle(ctx context.Context, before, draft *asset.View) (asset.Notes, error) {
	notes, err := settleMips(ctx, before, draft)
	return append(notes, hiddenPictures(before, draft)...), err
}

// preferred is the order in which the game, with Alpine Faction, looks for a texture of some stem.
var preferred = []string{"atx", "dds", "png", "jpg", "jpeg", "vbm", "tga"}

// hiddenPictures warns of each edited picture that the game passes over for one that has stayed as it was.
func hiddenPictures(before, draft *asset.View) (notes asset.Notes) {
	stem := func(e *archive.Entry) string { return asset.LowerStem(e.Name) }
	rank := func(e *archive.Entry) int { return slices.Index(preferred, e.Type) }
	isEdited := func(e *archive.Entry) bool { return before.Entry(e.Key) == nil || before.Entry(e.Key).Data != e.Data }
	shown := map[string]*archive.Entry{}
	var edited []*archive.Entry
	for _, e := range draft.Entries() {
		if rank(e) < 0 {
			continue
		}
		if rival := shown[stem(e)]; rival == nil || rank(e) < rank(rival) {
			shown[stem(e)] = e
		}
		if isEdited(e) {
			edited = append(edited, e)
		}
	}
	for _, e := range edited {
		winner := shown[stem(e)]
		advised := before.Entry(e.Key) == nil && e.Type == "tga" && winner.Type == "vbm" // by the container
		if rank(winner) < rank(e) && !isEdited(winner) && !advised {
			notes.Warn("hidden-picture", e.Key,
				"the game shows %s in its place: replace that too, or remove it", winner.Name)
		}
	}
	return notes
}
