package play

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"encoding/xml"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"time"

	"rummage/app/internal/asset"
	"rummage/app/internal/document"
	"rummage/app/internal/mod"
	"rummage/formats/archive"
)

// prepare writes what the emulator needs under the cache folder, and gives the path to start it on.
// With nothing changed, that is the game's own. progress may be nil.
func (e *Emulator) prepare(
	ctx context.Context, combined *mod.Combined, cacheFolder string, progress document.Progress,
) (target string, notes asset.Notes, err error) {
	game := combined.Game
	if e.patches && !game.IsImage() && game.Program() == "" {
		return "", nil, fmt.Errorf("%s: Dolphin starts only a folder that has sys/main.dol and files", game.Path)
	}
	base, err := filepath.Abs(cmp.Or(game.Program(), game.Path))
	if err != nil {
		return "", nil, err
	}
	files, err := combined.Changed(ctx)
	if err != nil || len(files) == 0 && (e.patches || game.IsPlain()) {
		return base, nil, err
	}
	folder, err := filepath.Abs(filepath.Join(cacheFolder, "play"))
	if err == nil {
		err = os.MkdirAll(folder, 0o700)
	}
	if err != nil {
		return "", nil, err
	}
	if !e.patches {
		// One image for each emulator bounds the cache. A game that is running keeps the one it has open.
		target = filepath.Join(folder, e.Name+".iso")
		return target, nil, combined.WriteImage(ctx, target, progress)
	}
	return writePatch(ctx, base, files, nextFolder(filepath.Join(folder, e.Name)))
}

// nextFolder names a new folder, and clears out all but the last: Dolphin may still be reading that.
func nextFolder(parent string) string {
	names := document.FolderAt(parent).Names()
	for _, name := range names[:max(0, len(names)-1)] {
		_ = os.RemoveAll(filepath.Join(parent, name)) // the next start tries again
	}
	return filepath.Join(parent, strconv.FormatInt(time.Now().UnixNano(), 10))
}

// writePatch writes the changed files and a Riivolution patch, which Dolphin lays over the disc as it reads.
func writePatch(ctx context.Context, base string, changed []mod.File, folder string) (string, asset.Notes, error) {
	const descriptorName = "game.json"
	var notes asset.Notes
	var files []mod.File
	var lines bytes.Buffer
	for at, file := range changed {
		if file.Data == nil {
			continue
		}
		onDisc := "/" + file.Path
		if file.Path == mod.ProgramPath {
			onDisc = "main.dol"
		}
		// The copies go by number: a name from a mod need not suit this system, or Riivolution's variables.
		files = append(files, mod.File{Path: "files/" + strconv.Itoa(at), Data: file.Data})
		lines.WriteString(`    <file disc="`)
		_ = xml.EscapeText(&lines, []byte(onDisc)) // a buffer takes everything
		fmt.Fprintf(&lines, `" external="/files/%d" create="true"/>`+"\n", at)
	}
	if removed := len(changed) - len(files); removed > 0 {
		notes.Warn(mod.CodeLeftOut, "", "Dolphin's patches cannot remove files, so it will still find %s",
			asset.Count(removed, "file"))
	}
	quotedBase, err := json.Marshal(base)
	if err != nil {
		return "", nil, err
	}
	files = slices.Concat(files, []mod.File{
		{Path: "patch.xml", Data: archive.FromBytes(fmt.Appendf(nil, patchXML, &lines))},
		{Path: descriptorName, Data: archive.FromBytes(fmt.Appendf(nil, descriptorJSON, quotedBase))},
	})
	return filepath.Join(folder, descriptorName), notes, mod.WriteFiles(ctx, folder, files, nil)
}

// Without default="1", Dolphin starts the plain game and says nothing.
const patchXML = `<wiidisc version="1">
  <options>
    <section name="Rummage">
      <option name="Mods" default="1"><choice name="On"><patch id="all"/></choice></option>
    </section>
  </options>
  <patch id="all">
%s  </patch>
</wiidisc>
`

const descriptorJSON = `{
  "type": "dolphin-game-mod-descriptor",
  "version": 1,
  "base-file": %s,
  "riivolution": {"patches": [{"xml": "patch.xml", "root": "."}]}
}
`
