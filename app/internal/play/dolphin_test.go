package play

import (
	"bufio"
	"encoding/binary"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"rummage/app/internal/fixture"
	"rummage/app/internal/mod"
)

// The few PowerPC instructions that the loader needs.
func immediate(opcode, d, a uint32, value int32) uint32 {
	return opcode<<26 | d<<21 | a<<16 | uint32(value)&0xFFFF
}
func li(d uint32, value int32) uint32         { return immediate(14, d, 0, value) }
func addi(d, a uint32, value int32) uint32    { return immediate(14, d, a, value) }
func lis(d, high uint32) uint32               { return immediate(15, d, 0, int32(high)) }
func lwz(d uint32, at int32, a uint32) uint32 { return immediate(32, d, a, at) }
func stw(s uint32, at int32, a uint32) uint32 { return immediate(36, s, a, at) }

const (
	blr      = 0x4E800020
	mtctrR9  = 0x7D2903A6
	bctr     = 0x4E800420
	bctrl    = 0x4E800421
	mflrR0   = 0x7C0802A6
	mtlrR0   = 0x7C0803A6
	loopHere = 0x48000000
)

// loader is a disc's apploader that reads the disc's first file as a game would, through the header and the
// FST, and hands its text to the console's log. The console calls step until that gives 0, and does the read
// that each call asks for.
func loader() []byte {
	const (
		codeAt, memoryAt                   = 0x8120, 0x8140 // the upper halves of their addresses
		nextStep, report, header, fst, txt = 0, 4, 0x20, 0x40, 0x100
		slot                               = 0x80 // for each function
	)
	address := func(d uint32, function int32) []uint32 { return []uint32{lis(d, codeAt), addi(d, d, function*slot)} }
	// read asks for bytes at the offset in r7, and names the function that does the next step.
	read := func(to, size, next int32) []uint32 {
		asking := []uint32{stw(7, 0, 5), addi(7, 8, to), stw(7, 0, 3), li(7, size), stw(7, 0, 4)}
		return slices.Concat(asking, address(9, next), []uint32{stw(9, nextStep, 8), li(3, 1), blr})
	}
	functions := [][]uint32{
		// The entry names the three functions that follow.
		slices.Concat(address(9, 1), []uint32{stw(9, 0, 3)}, address(9, 2), []uint32{stw(9, 0, 4)},
			address(9, 3), []uint32{stw(9, 0, 5), blr}),
		slices.Concat([]uint32{lis(8, memoryAt), stw(3, report, 8)}, address(9, 4), []uint32{stw(9, nextStep, 8), blr}),
		{lis(8, memoryAt), lwz(9, nextStep, 8), mtctrR9, bctr},
		slices.Concat([]uint32{mflrR0, lis(8, memoryAt), stw(0, nextStep, 8), lwz(9, report, 8), mtctrR9},
			[]uint32{addi(3, 8, txt), bctrl, lis(8, memoryAt), lwz(0, nextStep, 8), mtlrR0},
			address(3, 8), []uint32{blr}),
		slices.Concat([]uint32{li(7, 0x420)}, read(header, 32, 5)),
		slices.Concat([]uint32{lwz(7, header+4, 8)}, read(fst, 32, 6)),
		slices.Concat([]uint32{lwz(7, fst+12+4, 8)}, read(txt, 64, 7)),
		{li(3, 0), blr},
		{loopHere}, // the game
	}
	image := make([]byte, 0x20+len(functions)*slot)
	copy(image, "2000/01/01")
	binary.BigEndian.PutUint32(image[0x10:], codeAt<<16)
	binary.BigEndian.PutUint32(image[0x14:], uint32(len(functions)*slot))
	for at, function := range functions {
		fixture.Must(binary.Encode(image[0x20+at*slot:], binary.BigEndian, function))
	}
	return image
}

func logged(words string) string {
	return "The disc says: " + words + "\n" + strings.Repeat("\x00", 64)
}

// boot gives what Dolphin's log has of the disc's first file.
func boot(t *testing.T, program, target string) string {
	user := t.TempDir()
	fixture.Write(user, "Config/Logger.ini",
		[]byte("[Logs]\nOSREPORT_HLE = True\n[Options]\nVerbosity = 4\nWriteToConsole = True\n"))
	dolphin := Emulators[0].command(program, target, "-u", user, "-p", "headless", "-v", "Null")
	log := fixture.Must(dolphin.StderrPipe())
	fixture.Check(dolphin.Start())
	stop := func() { _ = dolphin.Process.Kill() }
	defer dolphin.Wait() //nolint:errcheck // it is killed
	defer stop()
	defer time.AfterFunc(2*time.Minute, stop).Stop()
	var all []string
	for lines := bufio.NewScanner(log); lines.Scan(); {
		all = append(all, lines.Text())
		if _, words, found := strings.Cut(lines.Text(), "The disc says: "); found {
			return strings.TrimSpace(strings.TrimSuffix(words, "\x1b[0m"))
		}
	}
	t.Fatalf("Dolphin did not boot the disc:\n%s", strings.Join(all, "\n"))
	return ""
}

func TestDolphinReadsTheChangedFile(t *testing.T) {
	program, err := runnable("dolphin-emu-nogui")
	if err != nil {
		if program, err = runnable("/usr/games/dolphin-emu-nogui"); err != nil {
			t.Skip("Dolphin is not installed")
		}
	}
	const name = "0 R&D's first.txt"
	game := image(t, mod.GameCube, name, logged("as it was pressed"))
	before := fixture.Must(os.ReadFile(game.Path))
	for want, mods := range map[string][]*mod.Mod{
		"as it was pressed":          nil,
		"what the mod puts in place": {changing(name, logged("what the mod puts in place"))},
	} {
		if got := boot(t, program, prepared(t, game, t.TempDir(), mods...)); got != want {
			t.Errorf("Dolphin read %q, want %q", got, want)
		}
	}
	if !slices.Equal(fixture.Must(os.ReadFile(game.Path)), before) {
		t.Error("the image has changed")
	}
}
