package links

import (
	"fmt"
	"strconv"
	"strings"

	"rummage/app/internal/asset"
	"rummage/app/internal/games/evilengine/layout"
	"rummage/app/internal/games/evilengine/objects"
	"rummage/formats/archive"
	"rummage/formats/hip"
)

// action is a link or a script's step, in words.
type action struct {
	when  string // "on EnterPlayer", "at 1.5 s"
	event string
}

func (a action) summary() string { return a.when + ", send " + a.event }

func inAction(f *layout.Field) bool {
	return f.List != nil && (f.List.Path == "link" || f.List.Path == "step")
}

// actionOf reads the action that the field at an index is in. What comes before its target tells when it is sent.
func actionOf(s *layout.Sheet, at int) action {
	list, item := s.Fields[at].List, s.Fields[at].Item
	inItem := func(at int) bool { return at < len(s.Fields) && s.Fields[at].List == list && s.Fields[at].Item == item }
	for inItem(at - 1) {
		at--
	}
	var a action
	for ; inItem(at); at++ {
		switch f := &s.Fields[at]; f.Label {
		case "event received":
			a.when = "on " + objects.EventName(s.Game, s.Bits(f))
		case "time":
			a.when = "at " + strconv.FormatFloat(float64(s.Float(f.Path)), 'g', 6, 32) + " s"
		case "event sent":
			a.event = objects.EventName(s.Game, s.Bits(f))
		}
	}
	return a
}

// roleOf says what the asset that the field at an index names is to the field's own.
func roleOf(s *layout.Sheet, at int) string {
	f := &s.Fields[at]
	switch {
	case f.Label == "":
		return f.List.Path
	case !inAction(f):
		return strings.TrimRight(f.Label, " 0123456789")
	}
	a := actionOf(s, at)
	switch f.Label {
	case "target":
		return a.summary()
	case "argument":
		return "argument of " + a.event
	case "required sender":
		return "required sender, " + a.when
	}
	return "parameter of " + a.event
}

// Check warns of an object's links that lead nowhere, once for each target, or that they cannot be read.
func Check(v *asset.View, e *archive.Entry) (notes asset.Notes) {
	// Missing bytes are the container's to report, and empty assets are normal.
	if e.Data.Err() != nil || e.Data.Size() == 0 {
		return nil
	}
	// Most objects have no links, and then need no layout.
	const headerSize, linkCountAt = 8, 5
	if head, _ := e.Data.Head(headerSize); len(head) == headerSize && head[linkCountAt] == 0 && e.Type != "SCRP" {
		return nil
	}
	s, err := layout.Read(v.Contents, e)
	if err == nil && s.List("link") == nil {
		err = s.Misfit
	}
	if err != nil {
		notes.Warn("links-unreadable", e.Key, "its links cannot be read: %v", err)
		return notes
	}
	reported := map[uint32]bool{}
	for at := range s.Fields {
		f := &s.Fields[at]
		if !inAction(f) || f.Label != "target" {
			continue
		}
		target, library := s.Bits(f), v.Library()
		if !reported[target] && asset.Resolve(library, hip.Key(target)).Archive == asset.Nowhere {
			reported[target] = true
			notes.Warn("dead-link", e.Key, "the link %q leads nowhere: %s", roleOf(s, at), absence(target, len(library)))
		}
	}
	return notes
}

func absence(target uint32, archives int) string {
	switch {
	case target == 0:
		return "it has no target"
	case archives == 1:
		return fmt.Sprintf("%s is not in this archive", hip.Key(target))
	}
	return fmt.Sprintf("%s is not in this archive or those found beside it", hip.Key(target))
}
