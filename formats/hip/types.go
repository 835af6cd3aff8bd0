package hip

// assetType is what a type code means, and what a new asset of it gets.
type assetType struct {
	title     string
	flags     uint32
	alignment int32
	layer     string
}

// KnownType reports whether one of the games has an asset type with this code.
func KnownType(code string) bool { return typeOf(code).title != unknownType }

const unknownType = "Unknown type"

func typeOf(code string) assetType {
	if t, known := specialTypes[code]; known {
		return t
	}
	title, known := plainTypes[code]
	if !known {
		title = unknownType
	}
	return assetType{title, 2, 0, defaultLayer}
}

var specialTypes = map[string]assetType{
	"RWTX": {"Texture", 6, 0, textureLayer},
	"TEXS": {"Streamed texture", 6, 0, streamedLayer},
	"BINK": {"Video", 1, 0, streamedLayer},
	"WIRE": {"Wireframe", 2, 0, streamedLayer},
	"MODL": {"Model", 5, 0, modelLayer},
	"BSP":  {"Level geometry", 5, 0, levelLayer},
	"JSP":  {"Level geometry", 6, 16, levelLayer},
	"ANIM": {"Animation", 9, 0, animationLayer},
	"SND":  {"Sound", 9, 0, soundLayer},
	"SNDS": {"Streamed sound", 9, 0, soundLayer},
	"CSSS": {"Cutscene sound", 9, 0, soundLayer},
	"SNDI": {"Sound table", 6, 0, soundTableLayer},
	"CSN":  {"Cutscene", 1, 0, cutsceneLayer},
	"CTOC": {"Cutscene table", 2, 0, cutsceneTableLayer},
	"ATBL": {"Animation table", 6, 0, defaultLayer},
	"LKIT": {"Light kit", 13, 16, defaultLayer},
	"CRDT": {"Credits", 9, 4, defaultLayer},
	"FLY":  {"Camera fly-through", 1, 16, defaultLayer},
	"RAW":  {"Raw data", 1, 0, defaultLayer},
	"MPHT": {"Morph target", 9, 0, defaultLayer},
	"DYNA": {"Dynamic object", 2, -1, defaultLayer},
	"RANM": {"Reactive animation", 2, -1, defaultLayer},
}

// plainTypes have flags 2 and the default alignment, and go in the default layer.
var plainTypes = map[string]string{
	"ALST": "Animation list", "ATKT": "Attack table", "BOUL": "Boulder", "BUTN": "Button",
	"CAM": "Camera", "CCRV": "Camera curve", "CNTR": "Counter", "COLL": "Collision table",
	"COND": "Condition", "CSNM": "Cutscene manager", "DEST": "Destructible model", "DPAT": "Dispatcher",
	"DSCO": "Disco floor", "DSTR": "Breakable", "DTRK": "Dash track", "DUPC": "Spawner",
	"EGEN": "Electric arc", "ENV": "Environment", "FOG": "Fog", "GRSM": "Grass mesh",
	"GRUP": "Group", "GUST": "Wind", "HANG": "Hangable", "JAW": "Lip movement",
	"LITE": "Light", "LOBM": "Lobber", "LODT": "Detail distances", "MAPR": "Surface map",
	"MINF": "Model info", "MRKR": "Marker", "MVPT": "Move point", "NGMS": "Navigation mesh",
	"NPC": "Villain", "NPCS": "Character settings", "ONEL": "One-liners", "PARE": "Particle emitter",
	"PARP": "Particle settings", "PARS": "Particle system", "PEND": "Pendulum", "PGRS": "Progress script",
	"PICK": "Pickup table", "PIPT": "Render settings", "PKUP": "Pickup", "PLAT": "Platform",
	"PLYR": "Player", "PORT": "Portal", "PRJT": "Projectile", "SCRP": "Script",
	"SDFX": "Sound emitter", "SFX": "Sound emitter", "SGRP": "Sound group", "SHDW": "Shadow table",
	"SHRP": "Debris", "SIMP": "Simple object", "SLID": "Slide settings", "SPLN": "Spline",
	"SPLP": "Spline path", "SSET": "Scene settings", "SUBT": "Subtitles", "SURF": "Surface",
	"TEXT": "Text", "TIMR": "Timer", "TPIK": "Pickup types", "TRCK": "Track",
	"TRIG": "Trigger", "TRWT": "Throwables", "UI": "Menu element", "UIFN": "Menu data",
	"UIFT": "Menu text", "UIM": "Menu motion", "VIL": "Character", "VILP": "Character settings",
	"VOLU": "Volume", "ZLIN": "Zip line",
}
