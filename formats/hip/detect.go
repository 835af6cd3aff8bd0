package hip

import (
	"bytes"
	"slices"
	"time"
)

// game names the game. The later ones share a header, and tools overwrite dates,
// so the asset types that only some of them have count for more than the year.
func (d *directory) game() string {
	switch {
	case d.header.platformCode == "":
		return Scooby
	case !d.header.isLater():
		return BFBB
	}
	var noted uint32
	if d.editor != nil {
		noted = d.editor.game
	}
	year := time.Unix(int64(d.header.created), 0).UTC().Year()
	switch {
	case noted == 5 || noted == 0 && year == 2006:
		return Ratatouille
	case noted == 4 || noted == 0 && year == 2005 || d.holds("CCRV"):
		return Underminer
	case d.holds("ATKT", "DUPC", "ONEL", "SLID", "SPLP", "SSET", "ZLIN", "DTRK", "GRSM"):
		return Incredibles
	case d.holds("NPCS", "PGRS", "TPIK", "TRWT", "NGMS", "SUBT", "BINK", "WIRE"):
		if year == 2004 {
			return Incredibles
		}
	case d.holds("EGEN", "DSCO", "FLY", "PKUP") || year == 2004 && d.holds("JAW", "PARE", "PARP", "PARS"):
		return Movie
	}
	return MovieOrLater
}

func (d *directory) holds(codes ...string) bool {
	return slices.ContainsFunc(d.assets, func(a *assetHeader) bool { return slices.Contains(codes, a.entry.Type) })
}

func (d *directory) platform() string {
	switch d.header.platformCode {
	case "GC":
		return GameCube
	case "XB", "BX":
		return Xbox
	case "P2", "PS2":
		return PS2
	case "PC":
		return PC
	case "":
		return d.scoobyPlatform()
	}
	return ""
}

// scoobyPlatform goes by what the archive holds, as its header does not say.
func (d *directory) scoobyPlatform() string {
	if d.editor != nil && d.editor.platform >= 1 && d.editor.platform <= 3 {
		return []string{PS2, GameCube, Xbox}[d.editor.platform-1]
	}
	if d.header.clientVersion == prototypeClient {
		return PS2
	}
	if !d.layersStartOnSectors() {
		return GameCube
	}
	for _, code := range []string{"SNDI", "RWTX"} {
		at := slices.IndexFunc(d.assets, func(a *assetHeader) bool { return a.entry.Type == code && a.size > 0 })
		if at < 0 {
			continue
		}
		if head, err := d.assets[at].entry.Data.Head(56); err == nil && len(head) == 56 {
			return platformOfAsset(code, head)
		}
	}
	return ""
}

func platformOfAsset(code string, head []byte) string {
	switch {
	case code == "SNDI" && string(head[4:8]) == "\xCD\xCD\xCD\xCD", code == "RWTX" && string(head[52:]) == "\x00\x00\x00\x06":
		return GameCube
	case bytes.Contains(head, []byte("VAGp")), string(head[52:]) == "PS2\x00":
		return PS2
	}
	return Xbox
}

func (d *directory) layersStartOnSectors() bool {
	return !slices.ContainsFunc(d.layers, func(l *layerHeader) bool {
		return len(l.members) > 0 && l.members[0].offset%sectorSize != 0 && int64(l.members[0].offset) != d.dataStart
	})
}

func platformAlignment(platform string) int64 {
	if platform == GameCube {
		return 32
	}
	return sectorSize
}

// layerAlignment is the boundary that layers start on. Where the platform is only
// inferred, the file's own layers outrank it.
func (d *directory) layerAlignment(platform string) int64 {
	if d.header.platformCode == "" && !d.layersStartOnSectors() {
		return platformAlignment(GameCube)
	}
	return platformAlignment(platform)
}
