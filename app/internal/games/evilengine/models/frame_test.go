//go:build unix

package models

import (
	"image"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"testing"
	"time"

	"rummage/formats/archive"
	"rummage/formats/hip"
	"rummage/formats/model"
	"rummage/preview/raster"
)

// BenchmarkFrame draws a level at 800×600 while circling it. RUMMAGE_BENCH_LEVEL may
// name a HIP or HOP, which is drawn with its partner; otherwise the level is generated.
func BenchmarkFrame(b *testing.B) {
	stage := raster.NewStage(benchmarkLevel(b))
	home := stage.Home(4.0 / 3)
	for _, c := range []struct {
		name string
		view raster.View
	}{
		{"whole", raster.View{Camera: home}},
		{"close", raster.View{Camera: home.Zoom(3, 0, 0)}},
		{"smooth", raster.View{Camera: home, Smooth: true}},
	} {
		b.Run(c.name, func(b *testing.B) {
			renderer, target := raster.NewRenderer(runtime.GOMAXPROCS(0)), image.NewRGBA(image.Rect(0, 0, 800, 600))
			frame := func() {
				c.view.Camera = c.view.Camera.Orbit(0.04, 0)
				renderer.Draw(target, stage, c.view)
			}
			for range 40 { // once round, for the buffers to grow
				frame()
			}
			b.ReportAllocs()
			start := cpuTime(b)
			for b.Loop() {
				frame()
			}
			b.ReportMetric((cpuTime(b)-start).Seconds()*1000/float64(b.N), "cpu-ms/frame")
			b.ReportMetric(float64(b.N)/b.Elapsed().Seconds(), "frames/s")
		})
	}
}

func cpuTime(b *testing.B) time.Duration {
	var usage syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
		b.Fatal(err)
	}
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

func benchmarkLevel(b *testing.B) *model.Scene {
	path := os.Getenv("RUMMAGE_BENCH_LEVEL")
	if path == "" {
		return hills()
	}
	partner := strings.TrimSuffix(path, filepath.Ext(path)) + map[string]string{".HIP": ".HOP", ".HOP": ".HIP"}[filepath.Ext(path)]
	var other *archive.Contents
	if _, err := os.Stat(partner); err == nil {
		other = readHIP(b, partner)
	}
	scene, err := Level(b.Context(), viewOf(readHIP(b, path), other, nil))
	if err != nil {
		b.Fatal(err)
	}
	return scene.Scene
}

func readHIP(b *testing.B, path string) *archive.Contents {
	data, err := os.ReadFile(path)
	if err != nil {
		b.Fatal(err)
	}
	a, err := hip.Format.Read(archive.FromBytes(data), path)
	if err != nil {
		b.Fatal(err)
	}
	return a.Contents
}

// hills is 20,000 textured triangles of ground, and as many of translucent water.
func hills() *model.Scene {
	const cells = 100
	texture := image.NewNRGBA(image.Rect(0, 0, 256, 256))
	for i := range texture.Pix {
		texture.Pix[i] = uint8(i * i >> 4)
	}
	sheet := func(blend model.Blend, relief float64) model.Part {
		part := model.Part{Material: model.Material{Color: white, Texture: texture, Blend: blend}}
		for i := range uint32((cells + 1) * (cells + 1)) {
			x, z := float32(i%(cells+1)), float32(i/(cells+1))
			y := float32(relief * math.Sin(float64(x)/7) * math.Cos(float64(z)/5))
			part.Vertices = append(part.Vertices, model.Vertex{Position: model.Vec3{X: x, Y: y, Z: z}, UV: [2]float32{x / 8, z / 8}, Color: white})
			if below := i + cells + 1; x < cells && z < cells {
				part.Triangles = append(part.Triangles, [3]uint32{i, below, i + 1}, [3]uint32{i + 1, below, below + 1})
			}
		}
		return part
	}
	mesh := &model.Mesh{Parts: []model.Part{sheet(model.Opaque, 6), sheet(model.Blended, 0)}}
	return &model.Scene{Level: true, Instances: []model.Instance{{Mesh: mesh, Matrix: model.Identity()}}}
}
