package pixel_test

import (
	"bytes"
	"image"
	"image/draw"
	"image/png"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"

	"rummage/formats/dds"
	"rummage/formats/internal/pixel"
	"rummage/formats/picture"
	pt "rummage/formats/picture/testdata/picturetest"
)

// A rival encodes a PNG on its standard input, and gives the image that comes of it.
type rival struct {
	command []string
	read    func([]byte) (*image.NRGBA, error)
}

func imageMagick(compression string) rival {
	return rival{
		[]string{"convert", "-limit", "thread", "1", "png:-", "-define", "dds:cluster-fit=true", "-define", "dds:mipmaps=0", "-define", "dds:compression=" + compression, "dds:-"},
		func(data []byte) (*image.NRGBA, error) {
			p, err := dds.Decode(data)
			if err != nil {
				return nil, err
			}
			return p.Image(), nil
		},
	}
}

// readAsCMPR shows a DXT1 file's blocks as a GameCube would, which blends in eighths and not in thirds.
func readAsCMPR(file []byte) (*image.NRGBA, error) {
	info, err := dds.Describe(file)
	if err != nil {
		return nil, err
	}
	s := pt.Must(pixel.GX(pixel.GXCMPR, info.Width, info.Height, 1, 0))
	s.Levels[0].Order = pixel.Rows(s.Format.Units(info.Width), s.Format.Units(info.Height))
	blocks := file[128:]
	for b := range slices.Chunk(blocks, 8) {
		b[0], b[1], b[2], b[3] = b[1], b[0], b[3], b[2]
		for i, row := range b[4:] {
			b[4+i] = row<<6 | row&0xC<<2 | row>>2&0xC | row>>6
		}
	}
	return pt.Must(s.Decode(blocks)).Image(), nil
}

func pngquant(colors string) rival {
	return rival{[]string{"pngquant", "--nofs", colors, "-"}, readPNG}
}

func readPNG(data []byte) (*image.NRGBA, error) {
	decoded, err := png.Decode(bytes.NewReader(data))
	if img, is := decoded.(*image.NRGBA); is || err != nil {
		return img, err
	}
	img := image.NewNRGBA(decoded.Bounds())
	draw.Draw(img, img.Rect, decoded, decoded.Bounds().Min, draw.Src)
	return img, nil
}

func (r rival) run(b *testing.B, img *image.NRGBA) *image.NRGBA {
	var file bytes.Buffer
	pt.Check(b, png.Encode(&file, img))
	command := exec.Command(r.command[0], r.command[1:]...)
	command.Stdin = &file
	output, err := command.Output()
	pt.Check(b, err)
	result, err := r.read(output)
	pt.Check(b, err)
	return result
}

func qualityPictures(b *testing.B) []*image.NRGBA {
	folder := os.Getenv("RUMMAGE_PICTURES")
	if folder == "" {
		return []*image.NRGBA{
			pt.Scene(512, 512, 1, picture.Opaque), pt.Scene(512, 512, 2, picture.Opaque),
			pt.Scene(256, 256, 3, picture.Blended), pt.Scene(256, 128, 4, picture.CutOut),
		}
	}
	names, _ := filepath.Glob(filepath.Join(folder, "*.png"))
	if len(names) == 0 {
		b.Fatalf("%s holds no PNG", folder)
	}
	var images []*image.NRGBA
	for _, name := range names {
		data, err := os.ReadFile(name)
		pt.Check(b, err)
		img, err := readPNG(data)
		pt.Check(b, err)
		images = append(images, img)
	}
	return images
}

// BenchmarkQuality reports the mean PSNR of our encoders and of the usual tools, and our
// smallest lead on any one picture. RUMMAGE_PICTURES may name a folder of PNGs to use.
func BenchmarkQuality(b *testing.B) {
	images := qualityPictures(b)
	var opaque []*image.NRGBA
	for _, img := range images {
		opaque = append(opaque, pixel.Map(img, pixel.Solid))
	}
	for _, c := range []struct {
		name   string
		layout layout
		images []*image.NRGBA
		rival  rival
	}{
		{"DXT1", inRows(pixel.DXT1), opaque, imageMagick("dxt1")},
		{"CMPR", inGX(pixel.GXCMPR), opaque, rival{imageMagick("dxt1").command, readAsCMPR}},
		{"CMPR-beside-DXT1", inGX(pixel.GXCMPR), opaque, imageMagick("dxt1")},
		{"DXT5", inRows(pixel.DXT5), images, imageMagick("dxt5")},
		{"PAL8", indexed(8), images, pngquant("256")},
		{"PAL4", indexed(4), images, pngquant("16")},
	} {
		b.Run(c.name, func(b *testing.B) {
			ours := make([]float64, len(c.images))
			for b.Loop() {
				for i, img := range c.images {
					ours[i] = pt.PSNR(img, roundTrip(b, c.layout, img, 1).Image())
				}
			}
			b.ReportMetric(mean(ours), "our-dB")
			if _, err := exec.LookPath(c.rival.command[0]); err != nil {
				return
			}
			var theirs, leads []float64
			for i, img := range c.images {
				theirs = append(theirs, pt.PSNR(img, c.rival.run(b, img)))
				leads = append(leads, ours[i]-theirs[i])
			}
			b.ReportMetric(mean(theirs), "their-dB")
			b.ReportMetric(slices.Min(leads), "least-lead-dB")
		})
	}
}

func mean(values []float64) (sum float64) {
	for _, v := range values {
		sum += v
	}
	return sum / float64(len(values))
}

// BenchmarkPaint encodes 512×512 pixels with all their mips.
func BenchmarkPaint(b *testing.B) {
	img := pt.Scene(512, 512, 1, picture.Opaque)
	for name, layout := range map[string]layout{"CMPR": inGX(pixel.GXCMPR), "DXT5": inRows(pixel.DXT5), "PAL8": indexed(8)} {
		b.Run(name, func(b *testing.B) {
			s, err := layout(512, 512, 10)
			pt.Check(b, err)
			for b.Loop() {
				_, err := s.Append(nil, img)
				pt.Check(b, err)
			}
		})
	}
}
