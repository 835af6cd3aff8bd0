package viewer

import (
	"container/list"
	"sync"

	"rummage/audio"
	"rummage/formats/archive"
	"rummage/preview"
)

// The most memory that the two caches take.
const (
	thumbnailBytes = 32 << 20
	clipBytes      = 32 << 20
)

// Cache keeps the thumbnails and decoded sounds last used, within a bound. It is safe for concurrent use.
type Cache struct {
	thumbnails *lru[preview.Thumbnail]
	clips      *lru[*audio.Clip]
}

// NewCache makes an empty cache.
func NewCache() *Cache {
	return &Cache{thumbnails: &lru[preview.Thumbnail]{limit: thumbnailBytes}, clips: &lru[*audio.Clip]{limit: clipBytes}}
}

// Part makes a cache that shares this one's bound, and can be cleared on its own.
func (c *Cache) Part() *Cache { return &Cache{thumbnails: c.thumbnails, clips: c.clips} }

// Clear drops all that was put into this part.
func (c *Cache) Clear() {
	c.thumbnails.dropAll(c)
	c.clips.dropAll(c)
}

// Keep stores a thumbnail under a number of the caller's, where no source outlives it.
func (c *Cache) Keep(number int, thumbnail preview.Thumbnail) {
	c.thumbnails.put(cacheKey{part: c, source: number}, thumbnail, thumbnail.Bytes())
}

// Kept finds it again.
func (c *Cache) Kept(number int) (preview.Thumbnail, bool) {
	return c.thumbnails.get(cacheKey{part: c, source: number})
}

// cacheKey is all that a rendering depends on.
type cacheKey struct {
	part   *Cache
	data   *archive.Data
	source int // for what depends on other entries too
	track  int
}

type lru[Value preview.Thumbnail | *audio.Clip] struct {
	limit int

	mu     sync.Mutex
	size   int
	recent list.List // of *cached, the last used in front
	byKey  map[cacheKey]*list.Element
}

type cached[Value preview.Thumbnail | *audio.Clip] struct {
	key   cacheKey
	value Value
	size  int
}

// itemOverhead is about what an item costs besides its value, so that empty ones count too.
const itemOverhead = 256

func (c *lru[Value]) get(key cacheKey) (value Value, found bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	element := c.byKey[key]
	if element == nil {
		return value, false
	}
	c.recent.MoveToFront(element)
	return element.Value.(*cached[Value]).value, true
}

func (c *lru[Value]) put(key cacheKey, value Value, size int) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if size += itemOverhead; size > c.limit || c.byKey[key] != nil {
		return
	}
	if c.byKey == nil {
		c.byKey = map[cacheKey]*list.Element{}
	}
	c.byKey[key] = c.recent.PushFront(&cached[Value]{key, value, size})
	for c.size += size; c.size > c.limit; {
		c.drop(c.recent.Back())
	}
}

func (c *lru[Value]) dropAll(part *Cache) {
	c.mu.Lock()
	defer c.mu.Unlock()
	for key, element := range c.byKey {
		if key.part == part {
			c.drop(element)
		}
	}
}

func (c *lru[Value]) drop(element *list.Element) {
	item := c.recent.Remove(element).(*cached[Value])
	delete(c.byKey, item.key)
	c.size -= item.size
}
