package viewer

import (
	"testing"

	"rummage/audio"
)

func TestTheCacheDropsWhatWasUsedLongestAgo(t *testing.T) {
	const size = 1000 - itemOverhead
	cache, clip := lru[*audio.Clip]{limit: 3000}, &audio.Clip{}
	for track := range 3 {
		cache.put(cacheKey{track: track}, clip, size)
	}
	cache.get(cacheKey{track: 0})
	cache.put(cacheKey{track: 3}, clip, size)
	cache.put(cacheKey{track: 4}, clip, cache.limit) // it would push out all the rest
	for track, want := range []bool{true, false, true, true, false} {
		if _, found := cache.get(cacheKey{track: track}); found != want {
			t.Errorf("item %d is kept: %v", track, found)
		}
	}
	if cache.size != cache.limit {
		t.Errorf("it counts %d bytes of %d", cache.size, cache.limit)
	}
}
