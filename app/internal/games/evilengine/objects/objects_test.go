package objects

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"rummage/app/internal/asset/form"
	"rummage/app/internal/fixture"
	"rummage/formats/archive"
	"rummage/formats/hip"
)

// newLibrary has a button, a timer, a portal and a group, and in its second archive a model and a table.
func newLibrary(t *testing.T) []*archive.Contents {
	t.Helper()
	var library []*archive.Contents
	for range 2 {
		library = append(library, hip.Format.Variants[0].Empty())
	}
	for _, a := range []struct {
		in             int
		name, typeCode string
		size           int
	}{
		{0, "button", "BUTN", 156}, {0, "timer", "TIMR", 16}, {0, "exit", "PORT", 24}, {0, "everything", "GRUP", 12},
		{1, "crate", "MODL", 4}, {1, "detail", "LODT", 4},
	} {
		c, data := library[a.in], make([]byte, a.size)
		if a.in == 0 {
			hip.ByteOrder(c.Platform).PutUint32(data, hip.NameID(a.name))
		}
		if _, err := c.Add(archive.Entry{Name: a.name, Type: a.typeCode, Data: archive.FromBytes(data)}); err != nil {
			t.Fatal(err)
		}
	}
	return library
}

func key(name string) string { return hip.Key(hip.NameID(name)) }

// set takes assignments, and "+list" to add to a list.
func set(library []*archive.Contents, name string, words ...string) error {
	var edits []form.Edit
	for _, word := range words {
		path, value, _ := strings.Cut(word, "=")
		edit := form.Edit{Path: path, Value: value}
		if word[0] == '+' {
			edit = form.Edit{Verb: form.Add, Path: word[1:]}
		}
		edits = append(edits, edit)
	}
	return Edit(library, key(name), edits)
}

func describe(t *testing.T, library []*archive.Contents, name string, words ...string) *form.Form {
	t.Helper()
	if err := set(library, name, words...); err != nil {
		t.Fatal(err)
	}
	f, err := Describe(library, library[0].Entry(key(name)))
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func TestValuesAsPeopleTypeThem(t *testing.T) {
	for _, test := range []struct{ name, word, path, value, shown string }{
		{"button", "position.x=1,5", "position.x", "1.5", "1.5"},
		{"button", "Position.X= -0 ", "position.x", "-0", "0"},
		{"button", "position.x=bits:7F800000", "position.x", "bits:7F800000", "+Inf"},
		{"button", "yaw=90°", "yaw", "1.5707964", "90°"},
		{"button", "yaw=180 deg", "yaw", "3.1415927", "180°"},
		{"button", "yaw=1", "yaw", "1", "57.2958°"},
		{"button", "model=CRATE", "model", key("crate"), "crate"},
		{"button", "model=0badf00d", "model", "0BADF00D", "0BADF00D (not found)"},
		{"button", "model=none", "model", "00000000", "nothing"},
		{"button", "flags.kept_in_saved_games=yes", "flags", "2", "0x2"},
		{"button", "pressed_by.bit31=1", "pressed_by", "2147483648", "0x80000000"},
		{"button", "works_as=a pressure plate", "works_as", "1", "a pressure plate"},
		{"button", "resets=on", "resets", "1", "yes"},
		{"timer", "seconds=2.5 s", "seconds", "2.5", "2.5 s"},
		{"exit", "level=HB01", "level", "1212297265", "HB01"},
	} {
		f := describe(t, newLibrary(t), test.name, test.word).Field(test.path)
		if f.Value != test.value || f.Shown != test.shown {
			t.Errorf("%s is stored as %s and shown as %s", test.word, f.Value, f.Shown)
		}
	}
}

func TestALevelsNameKeepsItsDirection(t *testing.T) {
	f := describe(t, newLibrary(t), "exit", "level=0x31304248", "level=JF02").Field("level")
	if f.Number != 0x3230464A || f.Shown != "JF02" {
		t.Errorf("it is stored as %X and shown as %s", uint32(f.Number), f.Shown)
	}
}

func TestRefusalsQuoteWhatWasTypedAndChangeNothing(t *testing.T) {
	for _, word := range []string{
		"position.x=1e39", "position.x=NaN", "position.x=inf", "position.x=1.5kg", "position.x=1,5,0", "position.x=0x1p2",
		"flags=65536", "flags=-1", "flags=2.75", "flags=1,000", "flags.bit0=2", "works_as=lever",
		"model=no_such_asset", "model=1234ABCD5", "link_count=9", "own_id=00000007",
	} {
		library := newLibrary(t)
		before := library[0].Entry(key("button"))
		_, value, _ := strings.Cut(word, "=")
		err := set(library, "button", "position.y=3", word)
		if err == nil || !strings.Contains(err.Error(), value) || library[0].Entry(before.Key) != before {
			t.Errorf("%s: %v", word, err)
		}
	}
}

func TestLinksInWords(t *testing.T) {
	f := describe(t, newLibrary(t), "button",
		"+link", "link[last].event_received=Press", "link[last].event_sent=run", "link[last].target=timer",
		"+link", "link[1].event_received=900", "link[1].event_sent=Play", "link[1].required_sender=exit",
		"link[1].parameter[0]=0,5", "link[1].parameter[1]=crate", "link[1].parameter[2]=int:3", "link[1].argument=timer")
	want := []string{
		"on Press, send Run to timer",
		"on event 900 from exit, send Play to button with 0.5, crate, int:3 and the argument timer",
	}
	if diff := cmp.Diff(want, f.List("link").Items); diff != "" {
		t.Error(diff)
	}
	if number, named := f.Field("link[1].parameter[0]"), f.Field("link[1].parameter[1]"); number.IsAsset || !named.IsAsset {
		t.Errorf("the parameters are taken for %+v and %+v", number, named)
	}
}

func TestAChoiceBringsItsOwnFields(t *testing.T) {
	f := describe(t, newLibrary(t), "button", "motion.type=mechanism", "motion.turn_angle=45°")
	if angle := f.Field("motion.turn_angle"); angle.Value != "45" || f.Field("motion.home.x") != nil {
		t.Errorf("a mechanism turns by %s", angle.Value)
	}
}

func TestAPickupsKindIsChosenFromTheGamesTable(t *testing.T) {
	library := newLibrary(t)
	fixture.Must(library[0].Add(archive.Entry{Name: "prize", Type: "PKUP", Data: archive.FromBytes(make([]byte, 92))}))
	if kind := describe(t, library, "prize").Field("pickup_kind"); kind.Editor != form.Typing {
		t.Errorf("with no table it is %+v", kind)
	}
	fixture.Must(library[1].Add(archive.Entry{Name: "kinds", Type: "PICK", Data: archive.FromBytes(make([]byte, 8))}))
	fixture.Check(set(library[1:], "kinds", "+row", "row[0].pickup_kind=77", "row[0].model=crate"))
	kind := describe(t, library, "prize", "pickup_kind=crate").Field("pickup_kind")
	if kind.Editor != form.OneOf || kind.Value != "77" || kind.Shown != "crate" {
		t.Errorf("with the table it is %+v", kind)
	}
}

func TestRenamingAndDuplicating(t *testing.T) {
	library := newLibrary(t)
	draft := library[0]
	describe(t, library, "button", "+link", "link[0].target=button", "link[0].parameter[0]=timer", "link[0].argument=timer")
	describe(t, library, "everything", "+member", "member[0]=timer")
	untouched := draft.Entry(key("exit"))
	renamed, err := draft.Rename(key("timer"), "clock")
	if err == nil {
		err = Renamed(draft, key("timer"), renamed.Key)
	}
	if err == nil {
		_, err = Duplicate(draft, draft.Entry(key("button")), "lever")
	}
	if err != nil {
		t.Fatal(err)
	}
	for _, want := range [][3]string{
		{"clock", "own_id", key("clock")}, {"everything", "member[0]", "clock"},
		{"button", "link[0].parameter[0]", "clock"}, {"button", "link[0].target", "button"},
		{"lever", "own_id", key("lever")}, {"lever", "link[0].target", "lever"}, {"lever", "link[0].argument", "clock"},
	} {
		if got := describe(t, library, want[0]).Field(want[1]).Shown; got != want[2] {
			t.Errorf("%s of %s is %s, want %s", want[1], want[0], got, want[2])
		}
	}
	if draft.Entry(untouched.Key) != untouched {
		t.Error("an object that does not name it was changed")
	}
	if _, err := Duplicate(draft, untouched, "BUTTON"); err == nil {
		t.Error("a copy took the ID of another asset")
	}
}

func TestDiffsFollowItemsThatMoveUp(t *testing.T) {
	library := newLibrary(t)
	old := describe(t, library, "everything", "+member", "+member", "+member",
		"member[0]=button", "member[1]=timer", "member[2]=exit")
	if err := Edit(library, key("everything"), []form.Edit{{Verb: form.Remove, Path: "member"}}); err != nil {
		t.Fatal(err)
	}
	now := describe(t, library, "everything", "member[1]=crate", "passes_events_to=2")
	want := []form.Change{
		{Path: "passes_events_to", Old: &form.Side{Kind: "u16", Value: "0", Shown: "all"}, New: &form.Side{Kind: "u16", Value: "2", Shown: "each in turn"}},
		{Path: "member[1]", Old: &form.Side{Kind: "id", Value: key("exit"), Shown: "exit"}, New: &form.Side{Kind: "id", Value: key("crate"), Shown: "crate"}},
		{Path: "member[0]", Old: &form.Side{Shown: "button"}},
	}
	if diff := cmp.Diff(want, form.Compare(old, now)); diff != "" {
		t.Error(diff)
	}
	now.Mark(old)
	if kept, edited := now.Field("member[0]"), now.Field("member[1]"); kept.Changed || edited.Was != "exit" {
		t.Errorf("marked as %+v and %+v", kept, edited)
	}
}

func TestSeveralShareWhatAllHave(t *testing.T) {
	library := newLibrary(t)
	shared := describe(t, library, "button", "flags=3", "+link")
	shared.Share(describe(t, library, "timer", "flags=1"))
	flags := shared.Field("flags")
	if shared.Field("position.x") != nil || shared.Field("link[0].target") != nil || shared.List("link").Editable {
		t.Error("they share what only the button has")
	}
	if !flags.Mixed || flags.MixedBits != 2 || shared.Field("base_type").Mixed {
		t.Errorf("their flags are %+v", flags)
	}
}
