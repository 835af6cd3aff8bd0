package player

import (
	"errors"
	"os"
	"strconv"
	"testing"
	"time"
)

// RUMMAGE_TEST_RATE is the rate of the machine's device, or 0 if it has none.
func TestTheRealCardIsOpenedAtItsOwnRate(t *testing.T) {
	want, err := strconv.Atoi(os.Getenv("RUMMAGE_TEST_RATE"))
	if err != nil {
		t.Skip("RUMMAGE_TEST_RATE is not set")
	}
	p, ended := New(), make(chan error)
	p.SetVolume(0.1)
	p.Play(tone(8000, 1, 4000, 1000), 0, func(err error) { ended <- err })
	select {
	case err = <-ended:
	case <-time.After(time.Minute):
		t.Fatal("it never ended")
	}
	if want == 0 && !errors.Is(err, errNoCard) {
		t.Errorf("with no device: %v", err)
	}
	if want > 0 && (err != nil || systemCard.current.rate != want) {
		t.Errorf("it played through %+v (%v), want %d Hz", systemCard.current, err, want)
	}
}
