package evilengine_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"rummage/app/internal/asset"
	"rummage/app/internal/fixture"
	"rummage/formats/archive"
	"rummage/formats/model"
)

func TestAModelGoesThroughBlenderAndBack(t *testing.T) {
	if _, err := exec.LookPath("blender"); err != nil {
		t.Skip("Blender is not on the PATH")
	}
	art, folder := dock(t), t.TempDir()
	in, out := filepath.Join(folder, "in.glb"), filepath.Join(folder, "out.gltf")
	fixture.Check(os.WriteFile(in, glbOf(t, art, "crane"), 0o644))
	said, err := exec.Command("blender", "--background", "--factory-startup", "-noaudio", "--python-exit-code", "1",
		"--python", filepath.Join("testdata", "stretch.py"), "--", in, "swing", out).CombinedOutput()
	if err != nil {
		t.Fatalf("%v\n%s", err, said)
	}
	scene, onTheJib := valueOf[asset.Scene](t, art, "crane"), 0
	for line := range strings.Lines(string(said)) {
		var p model.Vec3
		_, err := fmt.Sscanf(line, "corner %g %g %g", &p.X, &p.Y, &p.Z)
		if err == nil && reaches(scene.Scene, scene.Clips[1], p) {
			onTheJib++
		}
	}
	if onTheJib != 3 {
		t.Errorf("Blender has %d of the jib's 3 corners where we do:\n%s", onTheJib, said)
	}

	file := asset.File{Name: "out.gltf", Path: out, Data: archive.FromBytes(fixture.Must(os.ReadFile(out)))}
	draft, changed, notes, err := replaced(t, art, "crane", file, asset.ImportOptions{})
	if changed != "crane" || len(notes) > 0 || err != nil {
		t.Fatalf("changed %q, with %v and the error %v", changed, notes, err)
	}
	scene = valueOf[asset.Scene](t, draft, "crane")
	if !reaches(scene.Scene, scene.Clips[1], model.Vec3{Y: 4}) {
		t.Error("the longer jib does not swing upright")
	}
	draft, _, _, err = replaced(t, art, "untied", renamed(file, "swing.anm", "untied.anm"), asset.ImportOptions{})
	clip := valueOf[asset.Animation](t, draft, "untied").Clip
	if err != nil || clip.Duration != 1 || !reaches(scene.Scene, clip, model.Vec3{Y: 4}) {
		t.Errorf("Blender's swing lasts %g s, or does not end upright: %v", clip.Duration, err)
	}
}

func renamed(file asset.File, from, to string) asset.File {
	text := string(fixture.Must(file.Data.Bytes()))
	file.Data = archive.FromBytes([]byte(strings.ReplaceAll(text, from, to)))
	return file
}
