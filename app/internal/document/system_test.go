package document

import (
	"errors"
	"io/fs"
	"testing"
	"testing/synctest"
	"time"
)

func TestAFileThatOneDriveHoldsIsAFile(t *testing.T) {
	for mode, want := range map[fs.FileMode]bool{
		0o644: true, fs.ModeIrregular | 0o666: true,
		fs.ModeIrregular | fs.ModeDir: false, fs.ModeNamedPipe: false, fs.ModeDevice: false, fs.ModeSymlink: false,
	} {
		if IsFile(mode) != want {
			t.Errorf("%v is a file: %v", mode, !want)
		}
	}
}

func TestWhatIsBusyIsTriedAgainForAWhile(t *testing.T) {
	busy := errors.New("busy")
	for _, c := range []struct {
		fault, want error
		lasts, most time.Duration
	}{
		{busy, nil, time.Second, 2 * time.Second},
		{busy, busy, time.Hour, 4 * time.Second},
		{fs.ErrNotExist, fs.ErrNotExist, time.Second, 0},
	} {
		synctest.Test(t, func(t *testing.T) {
			start := time.Now()
			err := retry(func() error {
				if time.Since(start) < c.lasts {
					return c.fault
				}
				return nil
			}, func(err error) bool { return errors.Is(err, busy) })
			if !errors.Is(err, c.want) || time.Since(start) > c.most {
				t.Errorf("%v for %v gave %v after %v", c.fault, c.lasts, err, time.Since(start))
			}
		})
	}
}
