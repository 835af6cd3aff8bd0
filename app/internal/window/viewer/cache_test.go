package viewer

import (
	"testing"

	"rummage/audio"
	"rummage/preview"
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

func TestClearingAPartLeavesTheOthers(t *testing.T) {
	whole := NewCache()
	closed, open := whole.Part(), whole.Part()
	for _, part := range []*Cache{closed, open} {
		part.clips.put(cacheKey{part: part}, &audio.Clip{}, 1000)
		part.thumbnails.put(cacheKey{part: part}, preview.Thumbnail{}, 1000)
	}
	closed.Clear()
	if _, found := open.clips.get(cacheKey{part: open}); !found {
		t.Error("the other part's sound is gone")
	}
	if want := 1000 + itemOverhead; whole.clips.size != want || whole.thumbnails.size != want {
		t.Errorf("they count %d and %d bytes, want %d each", whole.clips.size, whole.thumbnails.size, want)
	}
}
