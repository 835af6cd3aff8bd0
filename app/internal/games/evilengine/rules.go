package evilengine

import (
	"context"
	"slices"

	"rummage/app/internal/asset"
	"rummage/app/internal/games/evilengine/soundtable"
	"rummage/app/internal/games/evilengine/textures"
	"rummage/formats/archive"
	"rummage/formats/hip"
	"rummage/formats/hip/object"
)

// rules are what the loaders demand of a whole archive, and check is what they demand of each asset.
var rules = []asset.Rule{soundtable.Check, soundtable.CheckLevel, fitsTheHeap, geometryLoadsFirst, notHiddenByPartner}

func check(v *asset.View, e *archive.Entry) asset.Notes {
	if v.Format != hip.Format {
		return nil
	}
	return slices.Concat(inItsLayer(v, e), hasItsOwnID(v, e))
}

var fixes = map[asset.Code]asset.Fix{
	"wrong-layer":      {Title: "Move it to its own layer", When: asset.WhenAdded, Apply: moveToItsLayer},
	"level-order":      {Title: "Load the geometry first", Apply: loadGeometryFirst},
	"object-id":        {Title: "Give it its own ID", When: asset.WhenChanged, Apply: setOwnID},
	"texture-count":    {Title: "Keep one texture", When: asset.WhenChanged, Apply: textures.KeepOne},
	"texture-platform": {Title: "Convert the texture", When: asset.WhenChanged, Apply: textures.MakeAnew},
	"texture-version":  {Title: "Convert the texture", When: asset.WhenBroken, Apply: textures.MakeAnew},
	"texture-size":     {Title: "Shrink the texture", When: asset.WhenChanged, Apply: textures.MakeAnew},
	"no-sound-table":   {Title: "Add an empty table", Apply: soundtable.AddEmptyTable},
	"sound-table-id":   {Title: "Give it an ID of its own", Apply: soundtable.RenameTable},
	"sound-span":       {Title: "Put the sounds together", Apply: soundtable.GatherResidents},
}

// notHiddenByPartner: the HOP loads first, and the game passes over an ID that it has already.
func notHiddenByPartner(v *asset.View) (notes asset.Notes) {
	partner := soundtable.OtherHalf(v)
	if partner.Contents == nil {
		return nil
	}
	for _, e := range v.Entries() {
		twin := partner.Contents.Entry(e.Key)
		if twin == nil || soundtable.IsTable(e) {
			continue
		}
		if same, err := e.Data.Equal(twin.Data); same || err != nil {
			continue
		}
		if soundtable.IsHOP(partner.Name) {
			notes.Warn("hidden-by-hop", e.Key, "%s has other contents under the same ID, and the game uses those: "+
				"replace the asset there instead", partner.Name)
		} else {
			notes.Warn("hides-hip", e.Key, "%s has other contents under the same ID, which this hides", partner.Name)
		}
	}
	return notes
}

// hasItsOwnID: links and groups find an object by its first word, not by the archive's ID for it.
func hasItsOwnID(v *asset.View, e *archive.Entry) (notes asset.Notes) {
	if !object.Is(e.Type) || e.Type == "MRKR" || v.Platform == "" {
		return nil
	}
	id, _ := hip.ID(e.Key) // the keys of a HIP are IDs
	if head, _ := e.Data.Head(4); len(head) == 4 && hip.ByteOrder(v.Platform).Uint32(head) != id {
		notes.Warn("object-id", e.Key, "it opens with %s in place of its own ID, so no link reaches it",
			hip.Key(hip.ByteOrder(v.Platform).Uint32(head)))
	}
	return notes
}

func setOwnID(_ context.Context, draft *asset.View, e *archive.Entry) (fixed asset.Added, err error) {
	data, err := e.Data.Bytes()
	if err != nil {
		return fixed, err
	}
	id, _ := hip.ID(e.Key) // as above
	hip.ByteOrder(draft.Platform).PutUint32(data, id)
	fixed.Notes.Tell("object-id", "The ID in the object's header was set to its own, as links go by that.")
	fixed.Entry, err = draft.SetData(e.Key, archive.FromBytes(data))
	return fixed, err
}
