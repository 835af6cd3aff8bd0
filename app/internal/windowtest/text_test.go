package windowtest

import "testing"

func TestTheSearchFindsWordsInTextsAndTheyCanBeReplaced(t *testing.T) {
	inLevel(t, func(u *user) {
		u.press("Ctrl+F")
		u.write("SAILOR")
		u.sees("in its text")
		u.press("Return")
		u.sees("1 of 1")
		u.press("Ctrl+F")
		u.write("l")
		u.sees("3 of 3")
		u.press("F3")
		u.sees("1 of 3")
		u.menu("Replace in the text…")
		u.click("Replace all")
		u.wantText(u.saved("level.HIP"), "greeting", "Heo, saior")
	})
}
