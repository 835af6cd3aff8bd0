package sndi

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"slices"

	"rummage/formats/archive"
	"rummage/formats/fsb"
	"rummage/formats/internal/wire"
)

// An FMOD table is a head, the banks, their offsets, a record for each sound that
// says where its sample is, and the entries of cutscenes.
const (
	fmodHeadSize   = 32
	fmodRecordSize = 8
	bankAlignment  = 32

	flagLoops    = 1
	flagStreamed = 2

	maxBanks       = math.MaxUint8
	maxBankSamples = math.MaxUint8 + 1
	maxCutscenes   = math.MaxUint8
)

// fmodHead mirrors the bytes.
type fmodHead struct {
	AssetID, BanksSize         uint32
	Pointers                   [4]uint32
	Sounds, Resident, Streamed uint16
	Banks, Cutscenes           uint8
}

func parseFMODHead(raw []byte) (h fmodHead) {
	_, _ = binary.Decode(raw, big, &h) // the caller checked the length
	return h
}

func (h fmodHead) size() int64 {
	return fmodHeadSize + int64(h.BanksSize) + 4*int64(h.Banks) + fmodRecordSize*int64(h.Sounds) + dspEntrySize*int64(h.Cutscenes)
}

type bank struct {
	*fsb.Bank               // nil if it cannot be read
	fault     error         // why not
	stored    *archive.Data // with its padding; nil once it is changed
}

func (t *Table) readFMOD(data *archive.Data) error {
	h := parseFMODHead(t.head)
	footerAt := fmodHeadSize + int64(h.BanksSize)
	footer, err := data.Slice(footerAt, data.Size()-footerAt).Bytes()
	if err != nil {
		return err
	}
	offsets := make([]int64, 0, int(h.Banks)+1)
	for range h.Banks {
		offsets, footer = append(offsets, int64(big.Uint32(footer))), footer[4:]
	}
	if offsets = append(offsets, int64(h.BanksSize)); !slices.IsSorted(offsets) {
		return fmt.Errorf("the sound table is damaged: the offsets of its banks, at offset %d, do not ascend", footerAt)
	}
	t.lead = data.Slice(fmodHeadSize, offsets[0])
	for i := range int(h.Banks) {
		b := &bank{stored: data.Slice(fmodHeadSize+offsets[i], offsets[i+1]-offsets[i])}
		b.Bank, b.fault = fsb.Read(b.stored)
		t.banks = append(t.banks, b)
	}
	t.hasRAMBank = h.Resident > 0 && h.Banks > 0
	for range h.Sounds {
		t.entries, footer = append(t.entries, t.readRecord(footer)), footer[fmodRecordSize:]
	}
	t.tail = t.readEntries(footer, Cutscene, int(h.Cutscenes))
	return nil
}

func (t *Table) readRecord(raw []byte) Entry {
	e := Entry{ID: big.Uint32(raw), layout: FMOD, flags: raw[4], slot: slot{index: int(raw[5]), number: raw[6], spare: raw[7]}}
	if e.flags&flagStreamed != 0 {
		e.Class = Streamed
	}
	if int(e.number) >= len(t.banks) {
		e.fault = fmt.Errorf("the sound table puts it in bank %d of %d", e.number, len(t.banks))
		return e
	}
	switch e.bank = t.banks[e.number]; {
	case e.bank.fault != nil:
		e.fault = fmt.Errorf("its bank cannot be read: %w", e.bank.fault)
	case e.index >= len(e.bank.Samples):
		e.fault = fmt.Errorf("the sound table names sample %d of a bank of %d", e.index, len(e.bank.Samples))
	default:
		e.sample = e.bank.Samples[e.index]
	}
	return e
}

// slot is where a record says that its sample is.
type slot struct {
	bank          *bank // nil if there is no bank of that number
	index         int
	number, spare byte // as they were read
}

// users counts the entries that play the sample in a slot.
func (t *Table) users(s slot) (count int) {
	for _, e := range t.entries {
		if e.bank == s.bank && e.index == s.index {
			count++
		}
	}
	return count
}

// takeOver puts e's sample, if it has one, in the slot of the entry at a position, and reports whether it could.
func (t *Table) takeOver(e *Entry, at int) bool {
	old := t.entries[at]
	if !e.inBank() {
		return true
	}
	if e.fault != nil || old.fault != nil || t.users(old.slot) > 1 {
		return false
	}
	e.slot = old.slot
	e.bank.Samples[e.index], e.bank.stored = e.sample, nil
	return true
}

// store finds e's sample a new slot: in the first bank if it is resident, else in a bank of its own.
func (t *Table) store(e *Entry) error {
	if e.fault != nil {
		return e.fault
	}
	b := &bank{Bank: fsb.NewBank()}
	switch {
	case e.Class == Resident && t.hasRAMBank:
		b = t.banks[0]
	case len(t.banks) == maxBanks:
		return fmt.Errorf("the sound table has %d banks, which is all it can hold; each streamed sound takes one", maxBanks)
	case e.Class == Resident:
		t.banks, t.hasRAMBank = slices.Insert(t.banks, 0, b), true
	default:
		t.banks = append(t.banks, b)
	}
	if b.fault != nil {
		return fmt.Errorf("the bank of resident sounds cannot be read: %w", b.fault)
	}
	if len(b.Samples) >= maxBankSamples {
		return fmt.Errorf("the archive has %d resident sounds, which is all its table can hold", maxBankSamples)
	}
	e.slot = slot{bank: b, index: len(b.Samples)}
	b.Samples, b.stored = append(b.Samples, e.sample), nil
	return nil
}

// release drops the sample of an entry that has gone, and its bank if that leaves it empty.
func (t *Table) release(gone Entry) {
	if !gone.inBank() || gone.fault != nil || t.users(gone.slot) > 0 {
		return
	}
	b := gone.bank
	b.Samples, b.stored = slices.Delete(b.Samples, gone.index, gone.index+1), nil
	for at, e := range t.entries {
		if e.bank == b && e.index > gone.index {
			t.entries[at].index--
		}
	}
	if len(b.Samples) == 0 {
		at := slices.Index(t.banks, b)
		t.banks, t.hasRAMBank = slices.Delete(t.banks, at, at+1), t.hasRAMBank && at > 0
	}
}

func (t *Table) buildFMOD() ([]byte, error) {
	out, err := t.appendBanks(make([]byte, fmodHeadSize))
	if err != nil {
		return nil, err
	}
	h := parseFMODHead(t.head)
	h.Banks, h.BanksSize = uint8(len(t.banks)), uint32(len(out)-fmodHeadSize-4*len(t.banks))
	records := slices.DeleteFunc(slices.Clone(t.entries), func(e Entry) bool { return !e.inBank() })
	if t.edited {
		slices.SortStableFunc(records, byID) // the game's search is binary
	}
	var resident uint16
	for _, e := range records {
		if at := slices.Index(t.banks, e.bank); at >= 0 {
			e.number = byte(at)
		}
		if e.number == 0 && t.hasRAMBank {
			resident++
		}
		out = append(big.AppendUint32(out, e.ID), e.flags, byte(e.index), e.number, e.spare)
	}
	out, cutscenes := t.appendEntries(out, Cutscene)
	if cutscenes > maxCutscenes || len(records) > math.MaxUint16 {
		return nil, errors.New("the sound table has more entries than it can count")
	}
	h.Sounds, h.Cutscenes = uint16(len(records)), uint8(cutscenes)
	if t.edited {
		h.Resident, h.Streamed = resident, h.Sounds-resident
	}
	_, err = binary.Encode(out, big, h)
	return append(out, t.tail...), err
}

// appendBanks appends the banks, then their offsets.
func (t *Table) appendBanks(out []byte) ([]byte, error) {
	lead, err := t.lead.Bytes()
	if err != nil {
		return nil, err
	}
	out = append(out, lead...)
	var offsets []byte
	for _, b := range t.banks {
		offsets = big.AppendUint32(offsets, uint32(len(out)-fmodHeadSize))
		raw, err := b.bytes()
		if err != nil {
			return nil, err
		}
		if out = append(out, raw...); len(out) > archive.MaxInMemory {
			return nil, fmt.Errorf("the sound table would be over the limit of %d bytes", archive.MaxInMemory)
		}
	}
	return append(out, offsets...), nil
}

func (b *bank) bytes() ([]byte, error) {
	if b.stored != nil {
		return b.stored.Bytes()
	}
	raw, err := b.Bytes()
	return wire.Pad(raw, bankAlignment, 0), err
}
