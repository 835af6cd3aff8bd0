package tnt

import (
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/draw"

	"rummage/formats/internal/pixel"
	"rummage/formats/internal/wire"
	"rummage/formats/picture"
)

const (
	maxCells     = 4096    // along a side: 65,536 pixels
	maxCutTiles  = 1 << 15 // of a Kingdoms map, each of which takes 4 KiB
	tilePixels   = picture.TileSide * picture.TileSide
	featureBytes = 132
)

// Map is a map's ground. Each cell is 16 pixels square.
type Map struct {
	Heights  *image.Gray // a pixel for each cell
	SeaLevel int         // ground lower than this is under water
	Features []string    // the kinds of tree, rock and wreck that stand on it

	data   []byte
	layout layout
}

// layout is where a version's header keeps its fields.
type layout struct {
	seaLevel, heights, featureCount, features int
	cellBytes                                 int
}

var layouts = map[uint32]layout{
	annihilation: {seaLevel: 36, heights: 16, featureCount: 28, features: 32, cellBytes: 4},
	kingdoms:     {seaLevel: 12, heights: 16, featureCount: 28, features: 24, cellBytes: 1},
}

// The header's fields for the tiles.
const (
	gridField, tilesField, tileCountField  = 12, 20, 24 // Total Annihilation
	picturesField, columnsField, rowsField = 32, 36, 40 // Kingdoms
)

// Size is that of a map's terrain in pixels, from the first 12 bytes of its file.
func Size(head []byte) image.Point {
	if len(head) < 12 || layouts[binary.LittleEndian.Uint32(head)] == (layout{}) {
		return image.Point{}
	}
	return sizeAt(head[4:]).Div(2).Mul(picture.TileSide)
}

// Read reads all of a map but its tiles. The Map keeps data.
func Read(data []byte) (*Map, error) {
	if len(data) < headerSize {
		return nil, fmt.Errorf("truncated: a map's header is %d bytes, and the file has %d", headerSize, len(data))
	}
	m := &Map{data: data}
	layout, known := layouts[uint32(m.field(0))]
	if !known {
		return nil, fmt.Errorf("map version 0x%X is not supported", m.field(0))
	}
	m.layout = layout
	m.SeaLevel = m.field(layout.seaLevel)
	size := sizeAt(data[4:])
	if min(size.X, size.Y) < 2 || max(size.X, size.Y) > maxCells {
		return nil, fmt.Errorf("the map's size, %d×%d cells, is outside the limit of 2 to %d", size.X, size.Y, maxCells)
	}
	cells, err := m.table("heights", layout.heights, size.X*size.Y, layout.cellBytes)
	if err != nil {
		return nil, err
	}
	m.Heights = image.NewGray(image.Rectangle{Max: size})
	for i := range m.Heights.Pix {
		m.Heights.Pix[i] = cells[i*layout.cellBytes]
	}
	// The ground can be drawn without the features, so a list that is cut short is passed over.
	features, _ := m.table("features", layout.features, m.field(layout.featureCount), featureBytes)
	for ; len(features) > 0; features = features[featureBytes:] {
		m.Features = append(m.Features, wire.Name(features[4:featureBytes]))
	}
	return m, nil
}

func (m *Map) field(at int) int { return int(binary.LittleEndian.Uint32(m.data[at:])) }

// table returns the records that a field of the header points to.
func (m *Map) table(name string, field, count, each int) ([]byte, error) {
	at := m.field(field)
	if at < headerSize || at > len(m.data) || count < 0 || count > (len(m.data)-at)/each {
		return nil, fmt.Errorf("truncated: the map's %s, at offset %d, are not within the file", name, at)
	}
	return m.data[at:][:count*each], nil
}

// Terrain returns the whole map at full size, without its features.
//
// A Total Annihilation map has its own tiles, which take the palette. A Kingdoms map cuts them from the game's
// terrain pictures: load is asked once for each, by its number, and its error ends the work.
func (m *Map) Terrain(palette color.Palette, load func(number uint32) (image.Image, error)) (*picture.Mosaic, error) {
	size := m.Heights.Rect.Size().Div(2)
	mosaic := &picture.Mosaic{Columns: size.X, Grid: make([]uint16, size.X*size.Y)}
	var err error
	if m.field(0) == kingdoms {
		err = m.cutTiles(mosaic, load)
	} else {
		err = m.readTiles(mosaic, palette)
	}
	if err != nil {
		return nil, err
	}
	return mosaic, nil
}

func (m *Map) readTiles(mosaic *picture.Mosaic, palette color.Palette) error {
	grid, err := m.table("tile numbers", gridField, len(mosaic.Grid), 2)
	if err != nil {
		return err
	}
	count := m.field(tileCountField)
	mosaic.Tiles, err = m.table("tiles", tilesField, count, tilePixels)
	if err != nil {
		return err
	}
	for i := range mosaic.Grid {
		mosaic.Grid[i] = binary.LittleEndian.Uint16(grid[2*i:])
		if int(mosaic.Grid[i]) >= count {
			return fmt.Errorf("the map asks for tile %d at offset %d, and has %d", mosaic.Grid[i],
				m.field(gridField)+2*i, count)
		}
	}
	for _, c := range pixel.Table(palette) {
		mosaic.Palette = append(mosaic.Palette, pixel.Solid(c))
	}
	return nil
}

func (m *Map) cutTiles(mosaic *picture.Mosaic, load func(number uint32) (image.Image, error)) error {
	pictures, picturesErr := m.table("terrain numbers", picturesField, len(mosaic.Grid), 4)
	columns, columnsErr := m.table("terrain columns", columnsField, len(mosaic.Grid), 1)
	rows, rowsErr := m.table("terrain rows", rowsField, len(mosaic.Grid), 1)
	if err := errors.Join(picturesErr, columnsErr, rowsErr); err != nil {
		return err
	}
	type cut struct {
		picture uint32
		corner  image.Point
	}
	var order []uint32
	tiles, cuts := map[cut]uint16{}, map[uint32][]cut{}
	for i := range mosaic.Grid {
		c := cut{binary.LittleEndian.Uint32(pictures[4*i:]),
			image.Pt(int(columns[i]), int(rows[i])).Mul(picture.TileSide)}
		if _, known := tiles[c]; !known {
			if len(tiles) == maxCutTiles {
				return fmt.Errorf("the map's different tiles are over the limit of %d", maxCutTiles)
			}
			if cuts[c.picture] == nil {
				order = append(order, c.picture)
			}
			tiles[c] = uint16(len(tiles))
			cuts[c.picture] = append(cuts[c.picture], c)
		}
		mosaic.Grid[i] = tiles[c]
	}
	var column *image.RGBA // the tiles, each under the last
	for _, number := range order {
		source, err := load(number)
		if err != nil {
			return err
		}
		if column == nil {
			column = image.NewRGBA(image.Rect(0, 0, picture.TileSide, picture.TileSide*len(tiles)))
		}
		for _, c := range cuts[number] {
			top := picture.TileSide * int(tiles[c])
			draw.Draw(column, image.Rect(0, top, picture.TileSide, top+picture.TileSide), source, c.corner, draw.Src)
		}
	}
	mosaic.Tiles = column.Pix
	return nil
}
