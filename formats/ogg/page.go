package ogg

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"math/bits"
)

const (
	pageHeaderSize = 27
	maxPageSize    = 65307
	fullSegment    = 255 // a shorter one ends its packet
)

// The bits of page.flags.
const (
	continued = 1 << iota
	firstPage
	lastPage
)

var (
	little    = binary.LittleEndian
	pageMagic = []byte("OggS\x00")
)

type page struct {
	flags          byte
	position       int64 // the samples that are decoded by its end, or -1
	serial, number uint32
	segments, body []byte
}

// nextPage returns the first page that is whole and sound, and the bytes after it.
func nextPage(data []byte) (p *page, rest []byte) {
	const mostTries = 256 // each may sum a page's bytes
	for range mostTries {
		at := bytes.Index(data, pageMagic)
		if at < 0 {
			break
		}
		data = data[at:]
		if p, size := readPage(data); p != nil {
			return p, data[size:]
		}
		data = data[1:]
	}
	return nil, nil
}

func readPage(data []byte) (p *page, size int) {
	if len(data) < pageHeaderSize || len(data) < pageHeaderSize+int(data[26]) {
		return nil, 0
	}
	segments := data[pageHeaderSize:][:data[26]]
	start := pageHeaderSize + len(segments)
	size = start
	for _, length := range segments {
		size += int(length)
	}
	if size > len(data) || checksum(data[:size]) != little.Uint32(data[22:]) {
		return nil, 0
	}
	return &page{
		flags: data[5], position: int64(little.Uint64(data[6:])), serial: little.Uint32(data[14:]),
		number: little.Uint32(data[18:]), segments: segments, body: data[start:size],
	}, size
}

// checksum is the usual CRC-32 with its bits in the other order, of a page whose own field is zero.
func checksum(page []byte) uint32 {
	mirrored := make([]byte, len(page))
	for i, b := range page {
		mirrored[i] = bits.Reverse8(b)
	}
	clear(mirrored[22:26])
	return bits.Reverse32(^crc32.Update(^uint32(0), crc32.IEEETable, mirrored))
}

// packet is what a codec reads. The last to end on a page has that page's position, and others -1.
type packet struct {
	data     []byte
	position int64
}

// link is one sound. A file holds several if others were joined to its end.
type link struct {
	serial  uint32
	packets []packet
	ended   bool // its last page was seen
	damaged bool // a page before that was not

	nextNumber uint32
	unfinished []byte
}

// links gathers the packets of each sound in turn, and passes over any other stream, such as video.
func links(data []byte) (found []*link) {
	var current *link
	for p, rest := nextPage(data); p != nil; p, rest = nextPage(rest) {
		opens := p.flags&firstPage != 0 && identify(p.body).name != ""
		if opens && (current == nil || len(current.packets) > 1) {
			current = &link{serial: p.serial, nextNumber: p.number}
			found = append(found, current)
		}
		if current != nil && p.serial == current.serial {
			current.add(p)
		}
	}
	return found
}

func (l *link) add(p *page) {
	if p.number != l.nextNumber {
		l.damaged = true
		l.unfinished = nil
	}
	l.nextNumber = p.number + 1
	l.ended = p.flags&lastPage != 0
	headless := p.flags&continued != 0 && l.unfinished == nil
	count, start, end := len(l.packets), 0, 0
	for _, length := range p.segments {
		end += int(length)
		if length == fullSegment {
			continue
		}
		data := p.body[start:end]
		if l.unfinished != nil {
			data = append(l.unfinished, data...)
		}
		if !headless {
			l.packets = append(l.packets, packet{data, -1})
		}
		l.unfinished = nil
		headless = false
		start = end
	}
	if start < end && !headless {
		l.unfinished = append(l.unfinished, p.body[start:end]...)
	}
	if len(l.packets) > count {
		l.packets[len(l.packets)-1].position = p.position
	}
}
