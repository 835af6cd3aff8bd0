package document

import (
	"bytes"
	"encoding/binary"
	"errors"
	"os"
	"slices"
	"testing"

	"rummage/formats"
)

func TestRoomIsCheckedBeforeADiscIsWritten(t *testing.T) {
	s := newScene(t, "disc-gc")
	if free, known := freeSpace(s.TempDir()); !known || free == 0 {
		t.Errorf("the drive is said to have %d bytes free (known: %t)", free, known)
	}
	d := s.edit()
	needed := uint64(must(d.State().File.Size(d.State().Contents)))
	t.Cleanup(func() { freeSpace = freeSpaceIn })
	freeSpace = func(string) (uint64, bool) { return needed - 1, true }
	err := d.Save(s.Context(), s.path, func(float64) { t.Error("the save began") })
	s.wantRefused(d, err, "needs 1 MB, where the drive has 0 MB free")
	freeSpace = func(string) (uint64, bool) { return needed, true }
	s.wantSaves(d)
}

func TestAPackedImageIsSavedOnlyUnderAnotherName(t *testing.T) {
	const block = 32 << 10
	s := newScene(t, "disc-gc")
	header := binary.LittleEndian.AppendUint32([]byte("CISO"), block)
	header = append(header, bytes.Repeat([]byte{1}, len(s.before)/block)...)
	s.before = slices.Concat(header, make([]byte, block-len(header)), s.before)
	s.overwrite(s.before)

	d := s.edit()
	err := s.save(d)
	if s.wantRefused(d, err, "another name"); !errors.Is(err, ErrNeedsNewName) {
		t.Errorf("got %v", err)
	}
	check(d.Save(s.Context(), s.path+".iso", nil))
	changed.wantAt(t, s.path+".iso")
	if formats.Detect(must(os.ReadFile(s.path+".iso"))) == nil || d.State().File.SavesAs != "" || !s.isOriginal(s.path) {
		t.Error("the new file is not a plain image, or the packed one changed")
	}
}
