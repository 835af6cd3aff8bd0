package mod

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"

	"rummage/app/internal/asset"
	"rummage/formats/archive"
)

// Combined is a game with mods laid over it. Nothing is written yet, and the game and the mods must stay open.
type Combined struct {
	Game    *Game
	Clashes []Clash
	Notes   asset.Notes // with one for each distinct clash

	now      *Game               // but for the archives that are being merged into
	merging  map[string]*merging // by folded path
	editors  map[string][]*Mod   // who has changed part of a file since it was last copied
	held     map[*Mod]int64      // see [Combined.hold]
	ledger   ledger
	patchers []*Mod // by offset in the program
	changed  []File // once they are built
	opened   []*Mod // by a [Choice]
}

// Combine applies mods in order, each as Heavy Mod Manager does: it removes files, copies and
// merges files, then patches the ini file and the program.
func Combine(ctx context.Context, game *Game, mods []*Mod) (*Combined, error) {
	c := &Combined{
		Game: game, now: game.With(), merging: map[string]*merging{}, editors: map[string][]*Mod{},
		held: map[*Mod]int64{}, ledger: ledger{bySubject: map[subject]*Clash{}},
	}
	for _, m := range mods {
		if err := c.apply(ctx, m); err != nil {
			return nil, fmt.Errorf("%s: %w", m.Label(), err)
		}
	}
	c.Clashes = c.ledger.clashes()
	for _, clash := range c.Distinct() {
		c.Notes.Warn(CodeClash, "", "%s", clash)
	}
	return c, nil
}

func (c *Combined) apply(ctx context.Context, m *Mod) error {
	c.Notes = append(c.Notes, m.Warnings(c.Game)...)
	c.removeFiles(m)
	for _, path := range slices.Sorted(maps.Keys(m.RemovedAssets)) {
		if err := cmp.Or(ctx.Err(), c.removeAssets(m, path)); err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
	}
	for _, file := range m.Files {
		if err := cmp.Or(ctx.Err(), c.take(m, file)); err != nil {
			return fmt.Errorf("%s: %w", file.Path, err)
		}
	}
	for path := range c.now.files {
		if outer := c.now.fileAround(path); outer != "" {
			return fmt.Errorf("%s would be both a file and a folder", outer)
		}
	}
	if err := c.patchSettings(m); err != nil {
		return err
	}
	return c.patchProgram(m)
}

func (c *Combined) removeFiles(m *Mod) {
	gone := map[string]bool{}
	for _, path := range m.Removed {
		gone[fold(path)] = true
	}
	for _, file := range c.now.sorted() {
		for path := range upFrom(file.Path) {
			if gone[fold(path)] && !isSystem(file.Path) {
				c.replace(m, file.Path, nil)
			}
		}
	}
}

func (c *Combined) take(m *Mod, file File) error {
	file.Path = c.now.spelling(file.Path)
	if isSystem(file.Path) && file.Path != ProgramPath && c.Game.file(ProgramPath).Data != nil {
		c.Notes.Warn(CodeLeftOut, "", "%s: Rummage leaves out its %s, which is the disc's own", m.Label(), file.Path)
		return nil
	}
	if file.Merge && c.now.file(file.Path).Data != nil {
		return c.merge(m, file)
	}
	if err := c.checkPlatform(file.Path, platformOf(file)); err != nil {
		return err
	}
	if file.Merge && mergeable(file.Data) && len(c.ledger.sides(file.Path, "")) == 0 {
		c.now.put(file.Path, file.Data) // other mods may merge into it without a clash
		c.edited(m, file.Path)
		return c.merge(m, file)
	}
	c.replace(m, file.Path, file.Data)
	return nil
}

func otherPlatform(a, b string) bool { return a != b && a != "" && b != "" }

// checkPlatform holds an archive against the one that it replaces, or else against the game's first.
func (c *Combined) checkPlatform(path, platform string) error {
	if platform == "" || platform == c.Game.Platform {
		return nil
	}
	own := c.Game.Platform
	for _, file := range slices.Insert(c.Game.sorted(), 0, c.Game.file(path)) {
		if like := platformOf(file); like != "" {
			own = like
			break
		}
	}
	return refuseOther(platform, own)
}

func refuseOther(platform, own string) error {
	if otherPlatform(platform, own) {
		return fmt.Errorf("the mod is for %s, but this game is for %s", platform, own)
	}
	return nil
}

// replace copies a whole file or, with no data, removes it. That undoes what other mods did inside it.
func (c *Combined) replace(m *Mod, path string, data *archive.Data) {
	about := Clash{File: path}
	for _, editor := range c.editors[fold(path)] {
		if editor != m {
			c.ledger.note(about, Side{Mod: editor, Text: "Changes part of it.", outcome: ownOutcome(editor)})
		}
	}
	side := Side{Mod: m, Data: data, outcome: ownOutcome(m)}
	for _, earlier := range c.ledger.sides(path, "") {
		if earlier.Text == "" && sameBytes(earlier.Data, data) {
			side.outcome = earlier.outcome
		}
	}
	c.ledger.note(about, side)
	delete(c.editors, fold(path))
	delete(c.merging, fold(path))
	c.now.put(path, data)
}

func (c *Combined) edited(m *Mod, path string) {
	if !slices.Contains(c.editors[fold(path)], m) {
		c.editors[fold(path)] = append(c.editors[fold(path)], m)
	}
}

// copier is the mod that last gave the whole of a file, or nil.
func (c *Combined) copier(path string) *Mod {
	if sides := c.ledger.sides(path, ""); len(sides) > 0 && sides[len(sides)-1].Data != nil {
		return sides[len(sides)-1].Mod
	}
	return nil
}

func (c *Combined) patchSettings(m *Mod) error {
	changes := readSettings(m.Settings)
	if len(changes) == 0 {
		return nil
	}
	file := c.now.file(cmp.Or(c.Game.Title(), m.Game).row().ini)
	if file.Data == nil {
		c.Notes.Warn(CodeLeftOut, "", "%s: this game has no ini file for its settings", m.Label())
		return nil
	}
	text, err := file.bytes(maxSettings)
	if err != nil {
		return err
	}
	var original []byte
	if own := c.Game.file(file.Path).Data; own != nil {
		original, _ = own.Bytes() // it only tells what a copied file has changed
	}
	was, now, wanted := bySlot(readSettings(string(original))), bySlot(readSettings(string(text))), bySlot(changes)
	for _, s := range changes {
		slot := s.slot()
		about := Clash{File: file.Path, Key: s.title()}
		by := c.copier(file.Path)
		if by != nil && was[slot] != now[slot] && c.ledger.sides(file.Path, about.Key) == nil {
			c.ledger.note(about, Side{Mod: by, Text: now[slot], outcome: now[slot]})
		}
		c.ledger.note(about, Side{Mod: m, Text: wanted[slot], outcome: wanted[slot]})
	}
	c.edited(m, file.Path)
	c.now.put(file.Path, archive.FromBytes([]byte(patchSettings(string(text), changes))))
	return nil
}

func (c *Combined) patchProgram(m *Mod) error {
	file := c.now.file(ProgramPath)
	switch {
	case !m.patchesProgram():
		return nil
	case c.Game.Platform == Xbox || c.Game.Platform == PS2:
		return refuseOther("GameCube or Wii", c.Game.Platform)
	case file.Data == nil:
		c.Notes.Warn(CodeLeftOut, "", "%s: this folder has no %s for its patch", m.Label(), ProgramPath)
		return nil
	}
	program, err := file.bytes(maxJSON)
	if err != nil {
		return err
	}
	var overwritten []*Mod
	written := func(offset int, changes bool) {
		c.patchers = append(c.patchers, make([]*Mod, max(0, offset+1-len(c.patchers)))...)
		if by := c.patchers[offset]; by != nil && by != m && changes && !slices.Contains(overwritten, by) {
			overwritten = append(overwritten, by)
			words := fmt.Sprintf("Patches the byte at 0x%X.", offset)
			c.ledger.note(Clash{File: file.Path}, Side{Mod: by, Text: words, outcome: ownOutcome(by)})
			c.ledger.note(Clash{File: file.Path}, Side{Mod: m, Text: words, outcome: ownOutcome(m)})
		}
		if changes {
			c.patchers[offset] = m
		}
	}
	ips, err := readIPS(m.IPS)
	if err != nil {
		return err
	}
	program = ips.apply(program, written)
	words, err := readWords(m.Words, len(program))
	if err != nil {
		return err
	}
	c.edited(m, file.Path)
	c.now.put(file.Path, archive.FromBytes(words.apply(program, written)))
	return nil
}
