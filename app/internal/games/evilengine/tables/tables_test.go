package tables

import (
	"testing"

	"rummage/app/internal/fixture"
	"rummage/formats/archive"
	"rummage/formats/hip"
)

func TestMerging(t *testing.T) {
	const one, two = "\x01\x00\x00\x00", "\x02\x00\x00\x00"
	const zero, five, six, eight = "\x00\x00\x00\x00", "\x05\x00\x00\x00", "\x06\x00\x00\x00", "\x08\x00\x00\x00"
	for _, test := range []struct{ code, game, table, rows, want string }{
		{"PIPT", hip.BFBB, two + "modlbit1old.modlbit2old.", one + "modlbit2new.", two + "modlbit1old.modlbit2new."},
		{
			"PIPT", hip.Movie, one + "modlbit1old.old.", one + "othrbit1new.new.",
			two + "modlbit1old.old.othrbit1new.new.",
		},
		{"SHDW", hip.BFBB, one + "modlold.old.tail", one + "modlnew.new.", one + "modlnew.new.tail"},
		{
			"JAW", hip.BFBB, one + "bell" + zero + five + one + "a...", one + "horn" + zero + six + two + "bc",
			two + "bell" + zero + five + "horn" + eight + six + one + "a\x00\x00\x00" + two + "bc\x00\x00",
		},
	} {
		c := &archive.Contents{Game: test.game, Platform: hip.Xbox}
		table, rows := archive.FromBytes([]byte(test.table)), archive.FromBytes([]byte(test.rows))
		got := fixture.Must(fixture.Must(ByType[test.code].Merge(c, table, rows)).Bytes())
		if string(got) != test.want {
			t.Errorf("%s merges to %q, want %q", test.code, got, test.want)
		}
		if _, err := ByType[test.code].Rows(c, rows.Slice(0, rows.Size()-1)); err == nil {
			t.Errorf("a %s that is cut short is read", test.code)
		}
	}
}
