package object

import "rummage/formats/hip"

// ModelInfo lists the assets that a MINF is made of, the main one first. Each is
// a MODL or another MINF. The list is empty if the data is not a whole MINF.
func ModelInfo(data []byte, platform string) []uint32 {
	// The signature is a number, so it tells the byte order where it is there.
	switch string(data[:min(4, len(data))]) {
	case "FNIM":
		platform = hip.GameCube
	case "MINF":
		platform = hip.Xbox
	}
	const partSize, scoobyStart, laterStart = 56, 12, 20
	r := &reader{data: data, order: hip.ByteOrder(platform)}
	count := r.u32(4)
	// Scooby's header is two words shorter. The later games have their first model's
	// ID where Scooby has the first element of a matrix, which is 1 or 0.
	start := laterStart
	if word := r.float(laterStart); word == 1 || word == 0 {
		start = scoobyStart
	}
	return r.ids(start, count, partSize)
}
