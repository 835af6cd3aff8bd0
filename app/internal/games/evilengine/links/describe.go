package links

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"rummage/app/internal/asset"
	"rummage/formats/archive"
	"rummage/formats/hip"
	"rummage/formats/hip/object"
)

// Describe reads an object of the library's first archive.
func Describe(e *archive.Entry, library []*archive.Contents) (asset.Fields, error) {
	o, err := readObject(library[0], e)
	if err != nil {
		return asset.Fields{}, err
	}
	w := wording{library}
	d := asset.Fields{Header: header(e, o), Placement: w.placement(o), Settings: w.settings(e.Type, o)}
	for _, a := range actions(o, library[0].Game) {
		d.Links = append(d.Links, w.link(a))
	}
	return d, nil
}

func plain(name, value string) asset.Field { return field(name, asset.Phrase{Text: value}) }

func field(name string, value asset.Phrase) asset.Field {
	return asset.Field{Name: name, Value: asset.Sentence{value}}
}

func header(e *archive.Entry, o *object.Object) []asset.Field {
	if o.ID == 0 && o.Flags == 0 {
		return nil // a marker
	}
	var fields []asset.Field
	if o.ClassName != "" {
		fields = append(fields, plain("Class", fmt.Sprintf("%s (%s)", o.ClassName, hip.Key(o.Class))))
	} else if o.Class != 0 {
		fields = append(fields, plain("Class", fmt.Sprintf("Unknown (%s)", hip.Key(o.Class))))
	}
	if !strings.HasPrefix(e.Key, hip.Key(o.ID)) {
		fields = append(fields, plain("ID in its header", hip.Key(o.ID)+", which is not the asset's"))
	}
	return append(fields,
		plain("Enabled at the start", yesNo(o.Flags&object.Enabled != 0)),
		plain("Kept in saved games", yesNo(o.Flags&object.Saved != 0)),
		plain("Visible in cutscenes", yesNo(o.Flags&object.VisibleInCutscenes != 0)),
		plain("Takes shadows", yesNo(o.Flags&object.TakesShadows != 0)),
		plain("Base type", strconv.Itoa(int(o.BaseType))),
	)
}

// wording writes sentences about the assets of a library.
type wording struct{ library []*archive.Contents }

func (w wording) named(id uint32) asset.Phrase {
	if id == 0 {
		return asset.Phrase{Text: "nothing"}
	}
	target := asset.Resolve(w.library, hip.Key(id))
	if target.Archive == asset.Nowhere {
		return asset.Phrase{Text: target.Key + " (not found)", Target: &target}
	}
	return asset.Phrase{Text: target.Name, Target: &target}
}

func (w wording) placement(o *object.Object) []asset.Field {
	if o.Attached != 0 {
		return []asset.Field{field("Attached to", w.named(o.Attached))}
	}
	p := o.Placement
	if p == nil {
		return nil
	}
	fields := []asset.Field{plain("Position", vector(p.Position))}
	if p.Model != 0 || p.Rotation != [3]float32{} {
		fields = append(fields, plain("Rotation", fmt.Sprintf("yaw %s, pitch %s, roll %s",
			angle(p.Rotation[0]), angle(p.Rotation[1]), angle(p.Rotation[2]))))
	}
	if p.Model != 0 {
		fields = append(fields,
			plain("Scale", vector(p.Scale)),
			field("Model", w.named(p.Model)),
			plain("Visible at the start", yesNo(p.Visible)),
		)
	}
	return fields
}

func (w wording) settings(typeCode string, o *object.Object) []asset.Field {
	var fields []asset.Field
	if o.Sound != 0 {
		fields = append(fields, field("Plays", w.named(o.Sound)))
	}
	if o.Radius != 0 {
		fields = append(fields, plain("Radius", number(o.Radius)))
	}
	if typeCode == "TIMR" {
		fields = append(fields, plain("Time", number(o.Seconds)+" s"))
	}
	noun := memberNoun(typeCode)
	for i, id := range o.Members {
		fields = append(fields, field(fmt.Sprintf("%s%s %d", strings.ToUpper(noun[:1]), noun[1:], i+1), w.named(id)))
	}
	return fields
}

// link gives "on EnterPlayer from hero, send Play to door_sfx with 1, 0.5 and the argument key".
func (w wording) link(a action) asset.Sentence {
	s := asset.Sentence{{Text: a.when + ", send " + a.event + " to "}, w.named(a.Target)}
	if a.Sender != 0 {
		s = asset.Sentence{{Text: a.when + " from "}, w.named(a.Sender), {Text: ", send " + a.event + " to "}, s[1]}
	}
	params := a.Params[:]
	// SetText holds its text both as a parameter and as the argument.
	for len(params) > 0 && (params[len(params)-1] == 0 || params[len(params)-1] == a.Argument) {
		params = params[:len(params)-1]
	}
	joint, last := " with ", " with the argument "
	for _, param := range params {
		s = append(s, asset.Phrase{Text: joint}, w.parameter(param))
		joint, last = ", ", " and the argument "
	}
	if a.Argument != 0 {
		s = append(s, asset.Phrase{Text: last}, w.named(a.Argument))
	}
	return s
}

// parameter takes a word for an ID if an asset has it, or if no designer would type it as a number.
func (w wording) parameter(word uint32) asset.Phrase {
	value := math.Float32frombits(word)
	size := math.Abs(float64(value))
	typed := size == 0 || size >= 1e-4 && size <= 1e7
	if part := w.named(word); !typed || word != 0 && part.Target.Archive != asset.Nowhere {
		return part
	}
	return asset.Phrase{Text: number(value)}
}

func yesNo(yes bool) string {
	if yes {
		return "yes"
	}
	return "no"
}

func vector(v [3]float32) string { return number(v[0]) + ", " + number(v[1]) + ", " + number(v[2]) }

func angle(radians float32) string { return rounded(float64(radians)*180/math.Pi, 100) + "°" }

func number(n float32) string { return rounded(float64(n), 10000) }

func rounded(n, stepsPerUnit float64) string {
	if n = math.Round(n*stepsPerUnit) / stepsPerUnit; n == 0 {
		return "0" // never "-0"
	}
	return strconv.FormatFloat(n, 'f', -1, 32)
}
