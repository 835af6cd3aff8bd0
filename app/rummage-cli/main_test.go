package main

import (
	"errors"
	"image/color"
	"os"
	"os/exec"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"rummage/app/internal/fixture"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"rummage-cli": main})
}

// TestTranscripts runs the scripts in testdata. Each finds pictures, sounds and an archive with interleaved tracks in $MEDIA.
func TestTranscripts(t *testing.T) {
	media := t.TempDir()
	for name, file := range map[string][]byte{
		"wall.png": fixture.PNG(0), "other.png": fixture.PNG(2), "glass.png": fixture.Plain(color.NRGBA{R: 255, A: 128}),
		"beep.wav": fixture.WAV(0), "other.wav": fixture.WAV(2), "tracks.hip": fixture.Interleaved(),
	} {
		fixture.Write(media, name, file)
	}
	testscript.Run(t, testscript.Params{
		Dir:   "testdata",
		Setup: func(env *testscript.Env) error { env.Setenv("MEDIA", media); return nil },
		Cmds:  map[string]func(*testscript.TestScript, bool, []string){"exits": exits, "cut": cut},
	})
}

// exits STATUS PROGRAM ARGS... wants a failure with just that status.
func exits(ts *testscript.TestScript, _ bool, args []string) {
	err := ts.Exec(args[1], args[2:]...)
	if exit := new(exec.ExitError); !errors.As(err, &exit) || strconv.Itoa(exit.ExitCode()) != args[0] {
		ts.Fatalf("got %v, want the exit status %s", err, args[0])
	}
}

// cut FILE SIZE shortens a file, as a broken download does.
func cut(ts *testscript.TestScript, _ bool, args []string) {
	ts.Check(os.Truncate(ts.MkAbs(args[0]), fixture.Must(strconv.ParseInt(args[1], 10, 64))))
}
