package hiphoptool

// toolTypes gives the code for each of HipHopTool's type names, past ones too, in lower case.
var toolTypes = map[string]string{
	"animationlist": "ALST", "animlist": "ALST", "animation": "ANIM", "animationtable": "ATBL",
	"animtable": "ATBL", "attacktable": "ATKT", "binkvideo": "BINK", "boulder": "BOUL", "button": "BUTN",
	"camera": "CAM", "cameracurve": "CCRV", "counter": "CNTR", "collisiontable": "COLL",
	"conditional": "COND", "credits": "CRDT", "cutscene": "CSN", "cutscenemanager": "CSNM",
	"cutscenestreamingsound": "CSSS", "cutscenetableofcontents": "CTOC", "destructible": "DEST",
	"dispatcher": "DPAT", "discofloor": "DSCO", "destructibleobject": "DSTR", "dashtrack": "DTRK",
	"duplicator": "DUPC", "electricarcgenerator": "EGEN", "environment": "ENV", "flythrough": "FLY",
	"fog": "FOG", "grassmesh": "GRSM", "group": "GRUP", "gust": "GUST", "hangable": "HANG",
	"jawdatatable": "JAW", "jspinfo": "JSP", "light": "LITE", "lightkit": "LKIT", "lobmaster": "LOBM",
	"levelofdetailtable": "LODT", "surfacemapper": "MAPR", "modelinfo": "MINF", "model": "MODL",
	"morphtarget": "MPHT", "marker": "MRKR", "movepoint": "MVPT", "navigationmesh": "NGMS",
	"villain": "NPC", "npcsettings": "NPCS", "oneliner": "ONEL", "particleemitter": "PARE",
	"particleproperties": "PARP", "particlesystem": "PARS", "pendulum": "PEND", "progressscript": "PGRS",
	"pickuptable": "PICK", "pipeinfotable": "PIPT", "pickup": "PKUP", "platform": "PLAT", "player": "PLYR",
	"portal": "PORT", "projectile": "PRJT", "reactiveanimation": "RANM", "rawimage": "RAW",
	"texture": "RWTX", "script": "SCRP", "soundgroup": "SGRP", "shadowtable": "SHDW",
	"simpleshadowtable": "SHDW", "shrapnel": "SHRP", "simpleobject": "SIMP", "slideproperty": "SLID",
	"sound": "SND", "soundinfo": "SNDI", "soundstream": "SNDS", "streamingsound": "SNDS", "spline": "SPLN",
	"splinepath": "SPLP", "scenesettings": "SSET", "subtitles": "SUBT", "surface": "SURF",
	"texturestream": "TEXS", "text": "TEXT", "timer": "TIMR", "pickuptypes": "TPIK", "track": "TRCK",
	"trigger": "TRIG", "throwabletable": "TRWT", "userinterface": "UI", "userinterfacefont": "UIFT",
	"userinterfacemotion": "UIM", "npc": "VIL", "npcproperties": "VILP", "vilproperties": "VILP",
	"volume": "VOLU", "wireframemodel": "WIRE", "zipline": "ZLIN",
}
