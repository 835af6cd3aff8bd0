package disc

import (
	"bytes"
	"crypto/sha1"
	"encoding/binary"
	"io/fs"
	"maps"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"slices"
	"testing"

	"rummage/formats/archive"
	ct "rummage/formats/internal/containertest"
	"rummage/formats/internal/wire"
)

var (
	be, le = binary.BigEndian, binary.LittleEndian

	ids   = map[string]string{GameCube: "GRME01", Xbox: "524D0001", PS2: "SLUS-12345"}
	noise = ct.Noise(300_000)
	// files are spelt so that every kind of disc keeps their names.
	files = map[string]string{
		"BOOT.HIP": noise[:5000], "EMPTY.DAT": "", "NOEXT": "no extension", "A_B.TXT": "1", "AZ.TXT": "2",
		"JF/JF01.HIP": noise[1:70_000], "JF/DEEP/NOTE.TXT": "deep",
	}
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func add(t testing.TB, c *archive.Contents, key, text string) {
	t.Helper()
	folder, name := path.Split(key)
	ct.Add(t, c, folder[:max(len(folder)-1, 0)], name, text)
}

func image(t testing.TB, platform string, files map[string]string) []byte {
	c := New(platform, ids[platform], "TEST GAME")
	for _, key := range slices.Sorted(maps.Keys(files)) {
		add(t, c, key, files[key])
	}
	return ct.Build(t, Format.Write, c)
}

func eachPlatform(t *testing.T, test func(t *testing.T, platform string)) {
	for _, platform := range []string{GameCube, Xbox, PS2} {
		t.Run(platform, func(t *testing.T) { test(t, platform) })
	}
}

// save writes a draft, and demands that the result is sound and holds it.
func save(t testing.TB, a *archive.Archive, draft *archive.Contents) ([]byte, *archive.Archive) {
	t.Helper()
	file := ct.Build(t, a.Write, draft)
	saved := ct.Open(t, Format, file)
	ct.Equal(t, ct.Describe(saved.Problems), "")
	ct.Equal(t, must(a.Size(draft)), int64(len(file)))
	if !maps.Equal(ct.Texts(saved.Contents), ct.Texts(draft)) {
		t.Fatalf("it holds %.12q, want %.12q", ct.Texts(saved.Contents), ct.Texts(draft))
	}
	return file, saved
}

// run starts an outside program in a folder. Debian keeps Dolphin among its games.
func run(t testing.TB, folder, program string, arguments ...string) string {
	t.Helper()
	found, err := exec.LookPath(program)
	if err != nil {
		found, err = exec.LookPath("/usr/games/" + program)
	}
	if err != nil {
		t.Skipf("%s is not installed", program)
	}
	command := exec.Command(found, arguments...)
	command.Dir = folder
	command.Env = append(os.Environ(), "HOME="+folder)
	said, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("%s %q: %v\n%s", program, arguments, err, said)
	}
	return string(said)
}

// inFolder writes files into a new folder.
func inFolder(t testing.TB, files map[string]string) string {
	folder := t.TempDir()
	for name, text := range files {
		target := filepath.Join(folder, name)
		must(0, os.MkdirAll(filepath.Dir(target), 0o755))
		must(0, os.WriteFile(target, []byte(text), 0o644))
	}
	return folder
}

func filesUnder(folder string) map[string]string {
	found := map[string]string{}
	must(0, fs.WalkDir(os.DirFS(folder), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() { // so that it can be removed
			return os.Chmod(filepath.Join(folder, name), 0o755)
		}
		found[name] = string(must(os.ReadFile(filepath.Join(folder, name))))
		return err
	}))
	return found
}

// mastered is an image of files that genisoimage wrote.
func mastered(t testing.TB, options ...string) []byte {
	out := filepath.Join(t.TempDir(), "out.iso")
	run(t, inFolder(t, files), "genisoimage", append(options, "-quiet", "-no-pad", "-V", "LABEL", "-o", out, ".")...)
	return must(os.ReadFile(out))
}

// ciso packs an image in blocks of 32 KiB.
func ciso(plain []byte) []byte {
	const block = 32 << 10
	file := append(le.AppendUint32([]byte("CISO"), block), make([]byte, 0x8000-8)...)
	for at, part := range slices.Collect(slices.Chunk(wire.Pad(slices.Clone(plain), block, 0), block)) {
		if len(bytes.Trim(part, "\x00")) > 0 {
			file[8+at] = 1
			file = append(file, part...)
		}
	}
	return file
}

// rvz stores an image in chunks of 32 KiB with no compression. With a partition, whose
// data lies right after the image, it is a Wii's.
func rvz(plain, partition []byte) []byte {
	const chunk, yield = 0x8000, 0x7C00
	file := make([]byte, 0x124)
	var groups []byte
	store := func(group []byte) {
		groups = wire.AppendWords(be, groups, uint32(len(file)/4), uint32(len(group)), 0)
		file = wire.Pad(append(file, group...), 4, 0)
	}
	for part := range slices.Chunk(plain, chunk) {
		store(part)
	}
	plainGroups := uint32(len(groups) / 12)
	for part := range slices.Chunk(wire.Pad(slices.Clone(partition), yield, 0), yield) {
		oneException := append([]byte{0, 1}, noise[:22]...)
		store(append(oneException, part...))
	}
	sectors := uint32(len(groups)/12) - plainGroups
	put := func(at int, words ...uint32) { copy(file[at:], wire.AppendWords(be, nil, words...)) }
	copy(file, "RVZ\x01")
	put(0x04, 0x01000000, 0x00030000, 0x124-0x48)
	put(0x48, 1+min(sectors, 1), 0, 0, chunk)
	copy(file[0x58:0xD8], plain)
	put(0xD8, min(sectors, 1), 48, 0, uint32(len(file)))
	file = wire.AppendWords(be, file, 0, 0, 0, 0, plainGroups, 1, plainGroups, 1)
	file = wire.AppendWords(be, file, plainGroups+1, sectors-1, plainGroups+1, sectors-1)
	put(0xFC, 1, 0, uint32(len(file)), 24)
	file = wire.AppendWords(be, file, 0, 0x80, 0, uint32(len(plain)-0x80), 0, plainGroups)
	put(0x10C, uint32(len(groups)/12), 0, uint32(len(file)), uint32(len(groups)))
	file = append(file, groups...)
	put(0x24, 0, uint32(len(plain))+sectors*chunk, 0, uint32(len(file)))
	return signRVZ(file)
}

func signRVZ(file []byte) []byte {
	second := sha1.Sum(file[0x48:0x124])
	copy(file[0x10:], second[:])
	first := sha1.Sum(file[:0x34])
	copy(file[0x34:], first[:])
	return file
}

// wii is a disc with an update's partition before that of the game, which holds files.
func wii(t testing.TB) []byte {
	game := image(t, GameCube, files)
	table := game[be.Uint32(game[0x424:]):]
	quarter := func(word []byte) { be.PutUint32(word, (be.Uint32(word)+3)/4) }
	for entry := range slices.Chunk(table[:12*be.Uint32(table[8:])], 12) {
		if entry[0] == 0 {
			quarter(entry[4:])
		}
	}
	for at := 0x420; at < 0x430; at += 4 {
		quarter(game[at:])
	}
	plain := make([]byte, 0x50000)
	copy(plain[0x18:], "\x5D\x1C\x9E\xA3")
	copy(plain[0x40000:], wire.AppendWords(be, nil, 2, 0x40020/4))
	copy(plain[0x40020:], wire.AppendWords(be, nil, 0x44000/4, 1, 0x48000/4, 0))
	be.PutUint32(plain[0x48000+0x2B8:], 0x8000/4)
	return rvz(plain, game)
}

// patchwork is a large file of zeros, but for a few runs of bytes. It can be written in order.
type patchwork struct {
	runs map[int64][]byte
	size int64
}

func (p *patchwork) ReadAt(into []byte, offset int64) (int, error) {
	clear(into)
	for at, run := range p.runs {
		if at < offset+int64(len(into)) && offset < at+int64(len(run)) {
			copy(into[max(at-offset, 0):], run[max(offset-at, 0):])
		}
	}
	return len(into), nil
}

var zeros = make([]byte, 256<<10)

func (p *patchwork) Write(raw []byte) (int, error) {
	if !bytes.HasPrefix(zeros, raw) {
		p.runs[p.size] = slices.Clone(raw)
	}
	p.size += int64(len(raw))
	return len(raw), nil
}

func (p *patchwork) WriteAt([]byte, int64) (int, error) { return 0, fs.ErrInvalid }

func blank(size int64) *archive.Data { return archive.FromReaderAt(&patchwork{}, size) }

func (p *patchwork) open() *archive.Archive {
	return must(Format.Read(archive.FromReaderAt(p, p.size), "test"))
}
