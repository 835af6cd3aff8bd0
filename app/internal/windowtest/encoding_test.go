package windowtest

import (
	"testing"

	"rummage/app/internal/fixture"
	"rummage/app/internal/fixture/sample"
)

func TestAnArchiveRemembersItsEncoding(t *testing.T) {
	russian := sample.Archive("vpp", sample.Files{"ñòåíà.tbl": []byte("\xC4\xE0\r\n")})
	inArchive(t, "game.vpp", russian, func(u *user) {
		u.click("ñòåíà.tbl")
		u.menu("Cyrillic (Windows-1251)")
		u.sees("стена.tbl", "Да", "windows-1251")
		u.seesTitle("game.vpp")
		u.press("Ctrl+W")
		u.drop(u.middleOf(u.front()), u.path("game.vpp"))
		u.click("стена.tbl")
		u.press("Return")
		u.write("Я")
		if got := fixture.Must(u.saved("game.vpp").Entry("ñòåíà.tbl").Data.Bytes()); string(got) != "\xDF\xC4\xE0\r\n" {
			t.Errorf("it is stored as %q", got)
		}
		u.drop(u.at("стена.tbl"), u.file("other.vpp", russian))
		u.sees("ñòåíà.tbl")
		u.press("Ctrl+W")
		u.menu("Use it for this folder and below")
		u.drop(u.at("стена.tbl"), u.file("more/third.vpp", russian))
		u.seesTitle("third.vpp")
		u.seesNo("ñòåíà.tbl")
	})
}
