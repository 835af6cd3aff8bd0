package object

import (
	_ "embed" // for the lists of events
	"strconv"
	"strings"
	"sync"

	"rummage/formats/hip"
)

// In these lists a number sets the count, and each name takes the next number.
// Scooby's and the Movie game's hold only what differs from BFBB's.
var (
	//go:embed events/bfbb.txt
	bfbbList string
	//go:embed events/scooby.txt
	scoobyList string
	//go:embed events/movie.txt
	movieList string

	bfbbEvents   = eventsIn(bfbbList)
	scoobyEvents = eventsIn(bfbbList, scoobyList)
	movieEvents  = eventsIn(bfbbList, movieList)
)

const (
	scoobyEventCount = 304
	// sharedEventCount is how many events mean the same in every game.
	sharedEventCount = 40
)

// EventName is a game's name for an event, such as "EnterPlayer", or "event 900" if none is known.
func EventName(game string, number uint16) string {
	name := ""
	switch {
	case game == hip.BFBB, number < sharedEventCount:
		name = bfbbEvents()[number]
	case game == hip.Scooby && number < scoobyEventCount:
		name = scoobyEvents()[number]
	case game == hip.Movie, game == hip.Incredibles, game == hip.MovieOrLater:
		name = movieEvents()[number]
	}
	if name == "" {
		return "event " + strconv.Itoa(int(number))
	}
	return name
}

func eventsIn(lists ...string) func() map[uint16]string {
	return sync.OnceValue(func() map[uint16]string {
		names := map[uint16]string{}
		var next uint16
		for word := range strings.FieldsSeq(strings.Join(lists, " ")) {
			if n, err := strconv.ParseUint(word, 10, 16); err == nil {
				next = uint16(n)
			} else {
				names[next] = word
				next++
			}
		}
		return names
	})
}
