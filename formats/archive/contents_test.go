package archive

import (
	"encoding/json"
	"errors"
	"strings"
	"testing"
)

// files has the named entries, in a format that keys them by place and name.
func files(t *testing.T, names ...string) *Contents {
	c := &Contents{Format: &Format{NamesAreFiles: true, Admit: func(_ *Contents, e *Entry) error {
		e.Key = e.Place + e.Name
		return nil
	}}}
	for _, name := range names {
		if _, err := c.Add(Entry{Name: name}); err != nil {
			t.Fatal(err)
		}
	}
	return c
}

func wantKeys(t *testing.T, c *Contents, want string) {
	t.Helper()
	var keys []string
	for _, e := range c.Entries() {
		if keys = append(keys, e.Key); c.Entry(e.Key) != e {
			t.Errorf("%s is not found by its key", e.Key)
		}
	}
	if got := strings.Join(keys, " "); got != want {
		t.Errorf("the keys are %q, want %q", got, want)
	}
}

func TestEditsOfACloneLeaveTheOriginal(t *testing.T) {
	original := files(t, "a", "b", "c", "d")
	draft := original.Clone()
	_, renameErr := draft.Rename("b", "z")
	_, moveErr := draft.Move("a", "sub/")
	_, dataErr := draft.SetData("d", FromBytes(nil))
	if err := errors.Join(renameErr, moveErr, dataErr); err != nil {
		t.Fatal(err)
	}
	draft.Remove("c", "unknown")
	wantKeys(t, draft, "z d sub/a")
	draft.SortPlace("", func(a, b *Entry) int { return strings.Compare(a.Name, b.Name) })
	wantKeys(t, draft, "d z sub/a")
	if wantKeys(t, original, "a b c d"); original.Entry("d").Data != nil {
		t.Error("the original's entry was changed")
	}
}

func TestFileNamesAreTakenInAnyCase(t *testing.T) {
	c := files(t, "a", "b")
	_, err := c.Add(Entry{Name: "A"})
	wantError(t, err, "taken")
	_, err = c.Rename("b", "A")
	wantError(t, err, "taken")
	_, err = c.Add(Entry{Name: " "})
	wantError(t, err, "needs a name")
	_, recaseErr := c.Rename("b", "B")
	c.Remove("a")
	if _, err := c.Add(Entry{Name: "A"}); err != nil || recaseErr != nil {
		t.Error(err, recaseErr)
	}
	wantKeys(t, c, "B A")
}

func TestRenamingToTheSameNameKeepsTheKey(t *testing.T) {
	c := files(t)
	c.Put(&Entry{Key: "odd", Name: "a"})
	if _, err := c.Rename("odd", "a"); err != nil {
		t.Fatal(err)
	}
	wantKeys(t, c, "odd")
}

func TestTryTakesEveryStepBack(t *testing.T) {
	c := files(t, "a", "b")
	wantError(t, c.Try(func() error {
		c.Remove("a")
		c.InsertPlace(0, Place{})
		c.Put(&Entry{Key: "c"})
		return errors.New("no")
	}), "no")
	if wantKeys(t, c, "a b"); len(c.Places) > 0 || c.Entry("c") != nil {
		t.Error("a step stayed")
	}
}

func TestNewPlaceNeverTakesARemovedOnesID(t *testing.T) {
	draft := (&Contents{Places: []Place{{ID: "0"}, {ID: "1"}}}).Clone()
	draft.Places = draft.Places[:1]
	if id := draft.Clone().InsertPlace(0, Place{}); id != "2" {
		t.Errorf("got %s", id)
	}
}

func TestAttrsKeepTheirOrderThroughJSON(t *testing.T) {
	var attrs Attrs
	if err := json.Unmarshal([]byte(`{"z": "last", "n": 16, "a": "b"}`), &attrs); err != nil {
		t.Fatal(err)
	}
	changed, _ := json.Marshal(attrs.With("n", "").With("z", "first").With("new", "x"))
	original, _ := json.Marshal(attrs)
	if string(changed) != `{"z":"first","a":"b","new":"x"}` || string(original) != `{"z":"last","n":"16","a":"b"}` {
		t.Errorf("got %s from %s", changed, original)
	}
	wantError(t, json.Unmarshal([]byte(`{"a": []}`), &attrs), "text or a number")
}

func TestWord(t *testing.T) {
	for text, want := range map[string]uint32{"": 7, "016": 16, "0X1f": 31, " 2 ": 2, "-1": 0xFFFFFFFF, "4294967295": 0xFFFFFFFF} {
		if got, err := (Attrs{{"n", text}}).Word("n", 7); got != want || err != nil {
			t.Errorf("%q is %d, %v; want %d", text, got, err, want)
		}
	}
	_, err := Attrs{{"n", "4294967296"}}.Word("n", 0)
	wantError(t, err, "32-bit")
}
