package skb

import (
	"bytes"
	"encoding/binary"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"rummage/formats/model"
)

func laidOut(order binary.ByteOrder, values ...any) (out []byte) {
	for _, v := range values {
		out, _ = binary.Append(out, order, v)
	}
	return out
}

var scale = []float32{2.0 / fullScale, 0, 1.0 / fullScale}

// plain has a still root, and a bone that turns and moves with a key half-way.
func plain(order binary.ByteOrder) []byte {
	return laidOut(order, uint32(0x31424B53), uint32(0), []uint16{2, 3}, uint32(5), scale,
		[]int16{0, 0, 0, 0, 32767, 0, 0, 0}, []int16{2, 0, 0, 0, 32767, 0, 0, 0},
		[]int16{0, 0, 0, 0, 32767, 32767, 0, 0},
		[]int16{1, 0, 19660, 0, 26214, 32767, 0, 0},
		[]int16{2, 0, 0, 32767, 0, 0, 0, -32767},
		[]float32{0, 0.5, 1}, []uint16{0, 2, 0, 3})
}

// packed is the same in the later form.
func packed(order binary.ByteOrder) []byte {
	pad := []byte{padding, padding}
	return laidOut(order, uint32(0x31424B53), uint32(0), []uint16{2, 3, 5, 3}, scale,
		[]int16{0, 0, 0, 0, 0}, []int16{30, 0, 0, 0, 0},
		[]int16{0, 1, 0, 0, 0}, []int16{15, 1, 0, 19660, 0}, []int16{30, 2, 0, 0, 32767},
		[]uint16{0, 15, 30}, pad, []int16{0, 0, 0, 32767, 0, 0, 0, 0, -32767}, pad, []uint16{0, 2, 0, 3})
}

func wantClip() *model.Clip {
	still := model.Quat{W: 1}
	return &model.Clip{Duration: 1, Tracks: []model.Track{
		{Turns: []model.Turn{{To: still}, {Time: 1, To: still}}, Moves: []model.Move{{}, {Time: 1}}},
		{
			Turns: []model.Turn{{To: still}, {Time: 0.5, To: model.Quat{Y: 0.6, W: 0.8}}, {Time: 1, To: model.Quat{Z: 1}}},
			Moves: []model.Move{{To: model.Vec3{X: 2}}, {Time: 0.5, To: model.Vec3{X: 2}}, {Time: 1, To: model.Vec3{Z: -1}}},
		},
	}}
}

func forms() map[string][]byte {
	return map[string][]byte{
		"GameCube": plain(binary.BigEndian), "Xbox": plain(binary.LittleEndian),
		"packed GameCube": packed(binary.BigEndian), "packed Xbox": packed(binary.LittleEndian),
	}
}

func TestEveryFormIsReadAndWritten(t *testing.T) {
	for name, data := range forms() {
		for _, spare := range []int{0, 32} {
			got, err := Decode(append(bytes.Clone(data), make([]byte, spare)...))
			if diff := cmp.Diff(wantClip(), got, cmpopts.EquateApprox(0, 1e-3)); err != nil || diff != "" {
				t.Errorf("%s and %d bytes: error %v, difference:\n%s", name, spare, err, diff)
			}
		}
		if written, err := Encode(wantClip(), data); err != nil || !bytes.Equal(written, data) {
			t.Errorf("%s: error %v\n got % X\nwant % X", name, err, written, data)
		}
		if Bones(data[:HeaderSize]) != 2 {
			t.Errorf("%s has %d bones", name, Bones(data))
		}
	}
}

func TestChannelsAreMergedAndStillKeysDropped(t *testing.T) {
	track := model.Track{Moves: []model.Move{{Time: 0.25, To: model.Vec3{Y: 1}}}}
	for frame := range 9 {
		track.Turns = append(track.Turns, model.Turn{Time: float32(frame) / 8, To: model.Quat{W: 1}})
	}
	track.Turns[8].To = model.Quat{X: 1}
	data, err := Encode(&model.Clip{Duration: 2, Tracks: []model.Track{track}}, nil)
	if err != nil {
		t.Fatal(err)
	}
	clip, _ := Decode(data)
	var times []float32
	for _, move := range clip.Tracks[0].Moves {
		times = append(times, move.Time)
	}
	if diff := cmp.Diff([]float32{0, 0.875, 1, 2}, times); diff != "" {
		t.Error(diff)
	}
}

func TestFaultsAreNamed(t *testing.T) {
	patched := func(at int, with ...byte) []byte {
		data := plain(binary.BigEndian)
		copy(data[at:], with)
		return data
	}
	for word, data := range map[string][]byte{
		"not a skeletal": []byte("QSPM, a sequence of morph targets"),
		"truncated":      plain(binary.BigEndian)[:100],
		"empty":          patched(9, 0),
		"proportion":     patched(16, 0x7F, 0xC0),
		"time 9":         patched(29, 9),
		"NaN":            patched(112, 0x7F, 0xC0),
		"bone 0":         patched(123, 0),
	} {
		if _, err := Decode(data); err == nil || !strings.Contains(err.Error(), word) {
			t.Errorf("want an error with %q, got %v", word, err)
		}
	}
	long := model.Track{Moves: []model.Move{{}}}
	for i := range 1 << 16 {
		long.Turns = append(long.Turns, model.Turn{Time: float32(i) / 1000, To: model.Quat{X: float32(i % 2), W: 1}.Unit()})
	}
	for word, clip := range map[string]*model.Clip{
		"no time": {Tracks: wantClip().Tracks},
		"no keys": {Duration: 1, Tracks: []model.Track{{}}},
		"limit":   {Duration: 5000, Tracks: wantClip().Tracks},
		"at most": {Duration: 70, Tracks: []model.Track{long}},
	} {
		if _, err := Encode(clip, nil); err == nil || !strings.Contains(err.Error(), word) {
			t.Errorf("want an error with %q, got %v", word, err)
		}
	}
}

func FuzzDecode(f *testing.F) {
	for _, data := range forms() {
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		clip, err := Decode(data)
		if err != nil {
			return
		}
		if written, err := Encode(clip, data); err == nil {
			if again, err := Decode(written); err != nil || len(again.Tracks) != len(clip.Tracks) {
				t.Fatalf("what was written reads as %v, error %v", again, err)
			}
		}
	})
}
