package pcm

import "context"

// EachFrame visits samples a frame at a time, with the frame's number, until ctx ends. The last frame may be short.
func EachFrame(ctx context.Context, samples []int16, size int, visit func(number int, frame []int16)) error {
	const framesBetweenLooks = 1024
	for number := 0; len(samples) > 0; number++ {
		if number%framesBetweenLooks == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		n := min(size, len(samples))
		visit(number, samples[:n])
		samples = samples[n:]
	}
	return nil
}
