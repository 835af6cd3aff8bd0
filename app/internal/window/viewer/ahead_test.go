package viewer

import (
	"context"
	"errors"
	"strconv"
	"sync/atomic"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"rummage/app/internal/asset"
	"rummage/app/internal/fixture"
	"rummage/formats/archive"
	"rummage/preview"
)

// shelf is a viewer on three entries, of which the last is too large to read ahead.
type shelf struct {
	*Viewer
	source  *Source
	decoded [3]atomic.Int32
	broken  atomic.Bool
}

func newShelf(t *testing.T) *shelf {
	fyne.SetCurrentApp(busyApp{test.NewTempApp(t)})
	s, c := &shelf{Viewer: New(preview.NewSpeaker(mute{}, preview.SoundSettings{}), Hooks{})}, fixture.Empty("vpp")
	for n, size := range []int{1, 1, largestAhead + 1} {
		fixture.Must(c.Add(archive.Entry{Name: strconv.Itoa(n), Data: archive.FromBytes(make([]byte, size))}))
	}
	row := &asset.Type{Kind: asset.Pictures}
	row.Decode = func(_ context.Context, _ *asset.View, e *archive.Entry) (asset.Value, error) {
		s.decoded[fixture.Must(strconv.Atoi(e.Name))].Add(1)
		if s.broken.Load() {
			return nil, errors.New("the disk is away")
		}
		return asset.Text{Words: e.Name}, nil
	}
	s.source = NewSource(&asset.View{Contents: c, Family: &asset.Family{Other: row}}, NewCache())
	return s
}

func (s *shelf) readAll() {
	s.readNow(s.source, s.source.Entries())
	for _, r := range s.ahead.readings {
		<-r.done
	}
}

func (s *shelf) show(n int) {
	s.Set(s.source, s.source.Entries()[n], false)
	s.task.Await(nil)
}

func TestWhatWasReadAheadIsNotDecodedAgain(t *testing.T) {
	s := newShelf(t)
	s.readAll()
	for _, n := range []int{0, 1, 0} {
		s.show(n)
		s.readAll()
	}
	if got := [3]int32{s.decoded[0].Load(), s.decoded[1].Load(), s.decoded[2].Load()}; got != [3]int32{1, 1, 0} {
		t.Errorf("they were decoded %v times", got)
	}
	s.source = NewSource(s.source.View, NewCache())
	s.show(1)
	if s.decoded[1].Load() != 2 {
		t.Error("what was read before an edit shows after it")
	}
	s.Stop()
	if len(s.ahead.readings) > 0 {
		t.Error("a viewer that has left the screen holds its readings")
	}
}

func TestAFaultInReadingAheadIsNotKept(t *testing.T) {
	s := newShelf(t)
	s.broken.Store(true)
	s.readAll()
	s.broken.Store(false)
	s.show(1)
	if s.Editor() == nil {
		t.Errorf("it shows a %T", s.Held())
	}
}
