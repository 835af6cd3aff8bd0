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
	thumbnailBytes = 48 << 20
	clipBytes      = 64 << 20
)

// Cache keeps the thumbnails and decoded sounds last used, within a bound. It is safe for concurrent use.
type Cache struct {
	thumbnails lru[preview.Thumbnail]
	clips      lru[*audio.Clip]
}

// NewCache makes an empty cache.
func NewCache() *Cache {
	return &Cache{thumbnails: lru[preview.Thumbnail]{limit: thumbnailBytes}, clips: lru[*audio.Clip]{limit: clipBytes}}
}

// cacheKey is all that a rendering depends on.
type cacheKey struct {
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
		oldest := c.recent.Remove(c.recent.Back()).(*cached[Value])
		delete(c.byKey, oldest.key)
		c.size -= oldest.size
	}
}
