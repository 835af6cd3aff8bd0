package demo

import (
	"bytes"
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/fixture"
	"rummage/app/internal/fixture/sample"
	"rummage/app/internal/games/evilengine/soundtable"
	"rummage/formats/sound"
)

func TestWrite(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "not there yet")
	paths := fixture.Must(Write(t.Context(), folder))

	t.Run("each console's sounds are in its own codec, and the theme loops", func(t *testing.T) {
		for at, want := range []sound.Codec{sound.DSP, sound.VAG, sound.Xbox} {
			file := fixture.Must(content.Open(paths[at]))
			defer file.Close()
			table := slices.IndexFunc(file.Contents.Entries(), soundtable.IsTable)
			for _, s := range sample.Value(file.Contents, file.Contents.Entries()[table]).(asset.Tracks).Sounds {
				if s.Codec != string(want) || s.Loops != (s.Name == "island_theme" || s.Name == "surf") {
					t.Errorf("%s is %s, and loops: %t", s.Name, s.Codec, s.Loops)
				}
			}
		}
	})

	t.Run("the penguin has its animations, and lifts a flipper to wave", func(t *testing.T) {
		file := fixture.Must(content.Open(paths[0]))
		defer file.Close()
		scene := sample.Value(file.Contents, file.Contents.Entry("A5408420")).(asset.Scene)
		if len(scene.Clips) != 4 {
			t.Fatalf("it has %d animations", len(scene.Clips))
		}
		const rightTip = 8
		wave := scene.Clips[3]
		tip := func(seconds float32) float32 { return scene.Skeleton.Pose(wave, seconds)[rightTip].Position.Y }
		if rise := tip(1) - tip(0); rise < 0.5 {
			t.Errorf("in %s the flipper rises by %g", wave.Name, rise)
		}
	})

	t.Run("an edited archive stays, and deleted ones come back the same", func(t *testing.T) {
		want := [][]byte{[]byte("edited")}
		fixture.Check(os.WriteFile(paths[0], want[0], 0o644))
		for _, path := range paths[1:] {
			want = append(want, fixture.Must(os.ReadFile(path)))
			fixture.Check(os.Remove(path))
		}
		if again := fixture.Must(Write(t.Context(), folder)); !slices.Equal(again, paths) {
			t.Fatalf("got %q, want %q", again, paths)
		}
		for at, path := range paths {
			if !bytes.Equal(fixture.Must(os.ReadFile(path)), want[at]) {
				t.Errorf("%s changed", path)
			}
		}
		if files := fixture.Must(os.ReadDir(folder)); len(files) != len(paths) {
			t.Errorf("the folder holds %v", files)
		}
	})
}

func TestACancelledWriteLeavesNoFile(t *testing.T) {
	folder := t.TempDir()
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Write(ctx, folder); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	if files := fixture.Must(os.ReadDir(folder)); len(files) != 0 {
		t.Errorf("the folder holds %v", files)
	}
}

func BenchmarkWrite(b *testing.B) {
	for b.Loop() {
		fixture.Must(Write(b.Context(), b.TempDir()))
	}
}
