package audio

import "fmt"

// Join returns one or more clips end to end, at the highest rate and with the most channels
// that any has. Its notes tell of a part that had to change.
func Join(parts ...*Clip) *Clip {
	if len(parts) == 1 {
		return parts[0]
	}
	out := new(Clip)
	for _, part := range parts {
		out.Rate = max(out.Rate, part.Rate)
		out.Channels = max(out.Channels, part.Channels)
	}
	resampled := false
	for _, part := range parts {
		resampled = resampled || part.Rate != out.Rate
		part = Resample(part, out.Rate)
		for frame := range part.Frames() {
			own := part.Samples[frame*part.Channels:][:part.Channels]
			out.Samples = append(out.Samples, own...)
			for channel := part.Channels; channel < out.Channels; channel++ {
				var filling int16
				if channel == 1 { // mono is heard on both sides
					filling = own[0]
				}
				out.Samples = append(out.Samples, filling)
			}
		}
	}
	if resampled {
		out.Notes = []string{
			fmt.Sprintf("The file's rate changes part of the way, so all of it is now at %d Hz.", out.Rate),
		}
	}
	return out
}
