package mod

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"strconv"
	"strings"
)

// ProgramPath is the program of a GameCube or Wii game.
const ProgramPath = "sys/main.dol"

// An IPS patch is its mark, records of a 24-bit offset and a 16-bit length, its end, and perhaps a final size.
const (
	ipsMark     = "PATCH"
	ipsEnd      = "EOF"
	ipsEndAsU24 = 0x454F46
	ipsMaxSize  = 1 << 24
	ipsMaxRun   = 1<<16 - 1
)

// patch is what a mod writes over the program.
type patch struct {
	runs []run
	size int // to cut it to; -1 for none
}

type run struct {
	offset int
	bytes  []byte
}

func u24(raw []byte) int { return int(raw[0])<<16 | int(raw[1])<<8 | int(raw[2]) }

func appendU24(to []byte, n int) []byte { return append(to, byte(n>>16), byte(n>>8), byte(n)) }

func readIPS(raw []byte) (patch, error) {
	p := patch{size: -1}
	if len(raw) == 0 {
		return p, nil
	}
	damaged := errors.New("its patch for the program is damaged")
	raw, marked := bytes.CutPrefix(raw, []byte(ipsMark))
	for total := 0; !bytes.HasPrefix(raw, []byte(ipsEnd)); {
		if !marked || len(raw) < 5 || total > 2*ipsMaxSize {
			return p, damaged
		}
		r := run{offset: u24(raw)}
		length := int(binary.BigEndian.Uint16(raw[3:]))
		raw = raw[5:]
		switch {
		case length == 0 && len(raw) >= 3:
			r.bytes = bytes.Repeat(raw[2:3], int(binary.BigEndian.Uint16(raw)))
			raw = raw[3:]
		case length > 0 && len(raw) >= length:
			r.bytes = raw[:length]
			raw = raw[length:]
		default:
			return p, damaged
		}
		p.runs = append(p.runs, r)
		total += len(r.bytes)
	}
	if tail := raw[len(ipsEnd):]; len(tail) >= 3 {
		p.size = u24(tail)
	}
	return p, nil
}

// readWords reads lines of two hex numbers: an offset in a program of a size, and a 32-bit value.
func readWords(text string, size int) (patch, error) {
	p := patch{size: -1}
	for _, line := range uncommented(text) {
		var numbers []uint32
		fields := strings.Fields(fold(line))
		for _, field := range fields {
			if n, err := strconv.ParseUint(strings.TrimPrefix(field, "0x"), 16, 32); err == nil {
				numbers = append(numbers, uint32(n))
			}
		}
		if len(fields) != 2 || len(numbers) != 2 || int64(numbers[0])+4 > int64(size) {
			return p, fmt.Errorf("its patch %q is not an offset in the program and a value", line)
		}
		p.runs = append(p.runs, run{int(numbers[0]), binary.BigEndian.AppendUint32(nil, numbers[1])})
	}
	return p, nil
}

// apply patches a program, and shows written each byte before it is stored.
func (p patch) apply(program []byte, written func(offset int, changes bool)) []byte {
	for _, r := range p.runs {
		program = append(program, make([]byte, max(0, r.offset+len(r.bytes)-len(program)))...)
		for at, b := range r.bytes {
			written(r.offset+at, program[r.offset+at] != b)
			program[r.offset+at] = b
		}
	}
	if p.size >= 0 {
		program = append(program, make([]byte, max(0, p.size-len(program)))...)[:p.size]
	}
	return program
}

// diffIPS writes only the bytes that differ, so that two mods' patches overlap only where they must.
func diffIPS(old, changed []byte) ([]byte, error) {
	if len(changed) >= ipsMaxSize {
		return nil, errors.New("the program is 16 MB or more, which a patch cannot reach")
	}
	differs := func(at int) bool { return at >= len(old) || old[at] != changed[at] }
	ips := []byte(ipsMark)
	for at := 0; at < len(changed); {
		if !differs(at) {
			at++
			continue
		}
		start := at
		if start == ipsEndAsU24 {
			start--
		}
		for at < len(changed) && at-start < ipsMaxRun && differs(at) {
			at++
		}
		ips = binary.BigEndian.AppendUint16(appendU24(ips, start), uint16(at-start))
		ips = append(ips, changed[start:at]...)
	}
	ips = append(ips, ipsEnd...)
	if len(changed) < len(old) {
		ips = appendU24(ips, len(changed))
	}
	return ips, nil
}
