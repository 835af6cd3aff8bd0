package soundtable

import (
	"context"

	"rummage/app/internal/asset"
	"rummage/formats/archive"
	"rummage/formats/hip"
	"rummage/formats/sndi"
)

// What the consoles have room for.
const (
	ps2Memory      = 1_814_512 // for the resident sounds of all loaded archives
	ps2Entries     = 512
	fmodMemory     = 8 << 20
	gameCubeMemory = 16 << 20 // the whole of its audio RAM
	xboxMemory     = 64 << 20 // the whole of its RAM
)

func memoryOf(layout sndi.Layout) int64 {
	if layout == sndi.FMOD {
		return fmodMemory
	}
	return map[string]int64{hip.PS2: ps2Memory, hip.GameCube: gameCubeMemory, hip.Xbox: xboxMemory}[layout.Platform()]
}

// loadedSize is the bytes of a table's sounds that stay in memory. Unless told to stream, one game loads its streams.
func loadedSize(t *sndi.Table, streams bool) (size int64) {
	for _, entry := range t.Entries() {
		if entry.Class == sndi.Resident || entry.Class == sndi.Streamed && t.Layout == sndi.GameCubeBFBB && !streams {
			size += entry.Size()
		}
	}
	return size
}

func loadedIn(c *archive.Contents, name string) (size int64) {
	streams := streamsFromDisc(&asset.View{Contents: c, Surroundings: asset.Surroundings{Name: name}})
	for _, t := range readTables(c).all {
		size += loadedSize(t.Table, streams)
	}
	return size
}

// Memory is what the sounds of a level take, and those of boot.HIP beside them.
var Memory = &asset.Memo[asset.Memory]{Make: func(v *asset.View) asset.Memory {
	layout, err := sndi.LayoutOf(v.Game, v.Platform)
	if own := tablesOf.Of(v).all; len(own) > 0 {
		layout, err = own[0].Layout, nil
	}
	if err != nil {
		return asset.Memory{}
	}
	m := asset.Memory{Limit: memoryOf(layout), Level: loadedIn(v.Contents, v.Name)}
	for _, other := range v.Companions() {
		if other.Role == asset.Partner {
			m.Level += loadedIn(other.Contents, other.Name)
		} else if other.Role == asset.Shared && other.Contents.Game == v.Game && other.Contents.Platform == v.Platform {
			m.Other += loadedIn(other.Contents, other.Name)
		}
	}
	return m
}}

// TellOfMemory says how an edit has changed what the level's sounds take.
func TellOfMemory(_ context.Context, before, draft *asset.View) (notes asset.Notes, err error) {
	for _, e := range draft.Entries() {
		if !IsTable(e) || before.Entry(e.Key) == e {
			continue
		}
		was, now := Memory.Of(before), Memory.Of(draft)
		switch {
		case was.Level == now.Level:
		case now.Share() > 1:
			notes.Warn("sound-memory-full", "", "%s. That is more than the console has.", now.Since(was))
		default:
			notes.Tell("sound-memory-used", "%s.", now.Since(was))
		}
		break
	}
	return notes, nil
}
