package audio

import (
	"slices"
	"testing"
)

func TestChannelsInAntiphaseDoNotCancel(t *testing.T) {
	for _, c := range []struct {
		channels int
		in, want []int16
		notes    int
	}{
		{2, []int16{100, 300, -50, -150}, []int16{200, -100}, 0},
		{2, []int16{100, 0, 0, 100}, []int16{50, 50}, 0},
		{2, []int16{100, -100, -50, 50}, []int16{100, -50}, 1},
		{4, []int16{100, 100, -100, -100}, []int16{100}, 1},
		{6, []int16{0, 0, 0, 900, 0, 0}, []int16{0}, 1},
	} {
		got := MixDown(&Clip{Rate: 8000, Channels: c.channels, Samples: c.in}, 1)
		if !slices.Equal(got.Samples, c.want) || len(got.Notes) != c.notes {
			t.Errorf("%v becomes %v, with the notes %q", c.in, got.Samples, got.Notes)
		}
	}
}

func TestJoinPutsMonoOnBothSides(t *testing.T) {
	got := Join(&Clip{Rate: 8000, Channels: 1, Samples: []int16{1, 2}}, &Clip{Rate: 8000, Channels: 2, Samples: []int16{3, 4}})
	if !slices.Equal(got.Samples, []int16{1, 1, 2, 2, 3, 4}) || got.Channels != 2 {
		t.Errorf("got %+v", got)
	}
}
