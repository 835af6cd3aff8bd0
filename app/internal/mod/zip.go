package mod

import (
	"archive/zip"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/document"
	"rummage/formats/archive"
	"rummage/formats/textfile"
)

const (
	aboutName    = "mod.json"
	extraName    = "rummage-mod.json"
	filesFolder  = "files/"
	extraVersion = 1
)

// aboutJSON is mod.json. Its lists are one string, split at LF.
type aboutJSON struct {
	Game                         Title
	ModName, Author, Description string
	ModID                        string `json:"ModId"`
	GameID                       string `json:"GameId"`
	INIReplacements              string
	MergeFiles, RemoveFiles      string
	DOLPatches                   string
	ArCodes, GeckoCodes          string
	IpsPatchBase64               []byte `json:",omitempty"`
	CreatedAt, UpdatedAt         string
}

type extraJSON struct {
	Version int                 `json:"version"`
	Remove  map[string][]string `json:"remove,omitempty"`
	Whole   map[string][]string `json:"whole,omitempty"`
}

// Open reads a mod's zip, and keeps it open for its files.
func Open(path string) (*Mod, error) {
	file, err := document.Open(path, func(*archive.Data, string) (*archive.Archive, error) {
		return &archive.Archive{Contents: &archive.Contents{}}, nil // only its bytes are wanted
	})
	if err != nil {
		return nil, err
	}
	m, err := read(file.Data)
	if err != nil && extraFormat(path) != nil {
		err = errors.New("the game loads such a mod by itself: copy it to where the game keeps its archives")
	}
	if err != nil {
		return nil, errors.Join(fmt.Errorf("%s: %w", path, err), file.Close())
	}
	m.Path = path
	m.zip = file
	if m.Name == "" {
		m.Name = NameFrom(path)
	}
	return m, nil
}

func read(data *archive.Data) (*Mod, error) {
	members, err := readMembers(data)
	if err != nil {
		return nil, err
	}
	var about aboutJSON
	found, err := readJSON(members, aboutName, &about)
	if err != nil {
		return nil, err
	}
	if !found {
		return nil, errors.New("this is not a mod: the zip has no mod.json at its top")
	}
	var extra extraJSON
	if _, err := readJSON(members, extraName, &extra); err != nil {
		return nil, err
	}
	if extra.Version > extraVersion {
		return nil, errors.New("it was made by a later Rummage; update to use it")
	}
	m := &Mod{
		About: About{about.ModName, about.Author, about.Description}, Game: about.Game,
		Settings: about.INIReplacements, IPS: about.IpsPatchBase64, Words: about.DOLPatches, Unused: about.unused(),
	}
	merged, mergedErr := readPaths(about.MergeFiles)
	var removedErr, assetsErr, wholeErr error
	m.Removed, removedErr = readPaths(about.RemoveFiles)
	m.RemovedAssets, assetsErr = readKeys(extra.Remove)
	m.WholeTables, wholeErr = readKeys(extra.Whole)
	merges := map[string]bool{}
	for _, path := range merged {
		merges[fold(path)] = true
	}
	for _, member := range members {
		if top, path, found := strings.Cut(member.Path, "/"); found && fold(top)+"/" == filesFolder {
			m.Files = append(m.Files, File{path, member.Data, merges[fold(path)]})
		}
	}
	return m, errors.Join(mergedErr, removedErr, assetsErr, wholeErr, m.checkSizes())
}

func (a aboutJSON) unused() []string {
	var names []string
	for _, field := range [][2]string{
		{"Action Replay codes", a.ArCodes}, {"Gecko codes", a.GeckoCodes}, {"own game ID", a.GameID},
	} {
		if strings.TrimSpace(field[1]) != "" {
			names = append(names, field[0])
		}
	}
	return names
}

func readMembers(data *archive.Data) ([]File, error) {
	z, err := zip.NewReader(data, data.Size())
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // safePath names those
		return nil, fmt.Errorf("this is not a whole zip file, so it is no mod (%w)", err)
	}
	if len(z.File) > maxMembers {
		return nil, fmt.Errorf("it has over %s", asset.Count(maxMembers, "file"))
	}
	var members []File
	var total uint64
	for _, f := range z.File {
		name := f.Name
		if !utf8.ValidString(name) {
			name = archive.DecodeName([]byte(name))
		}
		clean, err := safePath(name)
		if err != nil {
			return nil, err
		}
		total += min(f.UncompressedSize64, maxUnpacked+1)
		if total > maxUnpacked {
			return nil, fmt.Errorf("it unpacks to over %s, which is more than any disc holds", asset.Size(maxUnpacked))
		}
		if !strings.HasSuffix(name, "/") && !strings.HasSuffix(name, `\`) {
			members = append(members, File{Path: clean, Data: unzipped(f)})
		}
	}
	return unwrapped(members), nil
}

// unwrapped takes a mod out of its folder, where the folder was zipped and not what is in it.
func unwrapped(members []File) []File {
	var folders []string
	for _, member := range members {
		if fold(member.Path) == aboutName {
			return members
		}
		if top, rest, _ := strings.Cut(member.Path, "/"); fold(rest) == aboutName {
			folders = append(folders, top+"/")
		}
	}
	if len(folders) != 1 {
		return members
	}
	var inside []File
	for _, member := range members {
		if path, found := strings.CutPrefix(member.Path, folders[0]); found {
			inside = append(inside, File{Path: path, Data: member.Data})
		}
	}
	return inside
}

func unzipped(f *zip.File) *archive.Data {
	size := int64(f.UncompressedSize64)
	return archive.Packed(size, func() (io.Reader, error) {
		r, err := f.Open()
		return &checkedReader{r, f.Name, size}, err
	})
}

// checkedReader reads on past the last byte, since only then does a zip's reader test the checksum.
type checkedReader struct {
	r    io.Reader
	name string
	left int64
}

func (c *checkedReader) Read(p []byte) (int, error) {
	n, err := c.r.Read(p)
	c.left -= int64(n)
	if c.left == 0 && err == nil {
		_, err = io.Copy(io.Discard, c.r)
	}
	if err != nil && !errors.Is(err, io.EOF) {
		return 0, fmt.Errorf("the mod's %s is damaged: %w", c.name, err)
	}
	return n, err
}

func readJSON[T any](members []File, name string, into *T) (found bool, err error) {
	at := slices.IndexFunc(members, func(f File) bool { return fold(f.Path) == name })
	if at < 0 {
		return false, nil
	}
	raw, err := members[at].bytes(maxJSON)
	var text string
	if err == nil {
		text, _, err = textfile.Decode(raw)
	}
	if err == nil {
		err = json.Unmarshal([]byte(text), into)
	}
	if err != nil {
		return true, fmt.Errorf("its %s cannot be read: %w", name, err)
	}
	return true, nil
}

func readPaths(list string) ([]string, error) {
	var paths []string
	for line := range strings.Lines(list) {
		if line = strings.TrimSpace(line); line == "" {
			continue
		}
		clean, err := safePath(line)
		if err != nil {
			return nil, err
		}
		paths = append(paths, clean)
	}
	return paths, nil
}

func readKeys(byPath map[string][]string) (map[string][]string, error) {
	cleaned := map[string][]string{}
	for path, keys := range byPath {
		clean, err := safePath(path)
		if err != nil {
			return nil, err
		}
		for _, key := range keys {
			cleaned[clean] = append(cleaned[clean], strings.ToUpper(key))
		}
	}
	return cleaned, nil
}

// Save writes the mod as a zip. It replaces no file but another zip, and that only once the new one is whole.
func (m *Mod) Save(ctx context.Context, path string) error {
	if err := m.save(ctx, path); err != nil {
		return fmt.Errorf("%s was not saved: %w", path, document.Cause(err))
	}
	return nil
}

func (m *Mod) save(ctx context.Context, path string) error {
	if there, err := document.Input(path); err == nil && there.Size() > 0 {
		if head, _ := there.Head(2); string(head) != "PK" {
			return errors.New("a file that is no zip has that name")
		}
	}
	folder, err := content.OpenFolder(filepath.Dir(path), true)
	if err != nil {
		return err
	}
	defer folder.Close()
	return folder.Write(ctx, filepath.Base(path), func(out *archive.Output) error { return m.write(out) })
}

func (m *Mod) write(to io.Writer) error {
	now := time.Now().UTC()
	about := aboutJSON{
		Game: m.Game, ModName: m.Name, Author: m.Author, Description: m.Description, ModID: m.id(),
		INIReplacements: m.Settings, DOLPatches: m.Words, IpsPatchBase64: m.IPS,
		RemoveFiles: strings.Join(m.Removed, "\n"),
		CreatedAt:   now.Format(time.RFC3339), UpdatedAt: now.Format(time.RFC3339),
	}
	var members []File
	var merged []string
	for _, file := range m.Files {
		members = append(members, File{Path: filesFolder + file.Path, Data: file.Data})
		if file.Merge {
			merged = append(merged, file.Path)
		}
	}
	about.MergeFiles = strings.Join(merged, "\n")
	if len(m.RemovedAssets)+len(m.WholeTables) > 0 {
		extra := extraJSON{extraVersion, m.RemovedAssets, m.WholeTables}
		members = append(members, File{Path: extraName, Data: asJSON(extra)})
	}
	z := zip.NewWriter(to)
	for _, member := range slices.Insert(members, 0, File{Path: aboutName, Data: asJSON(about)}) {
		w, err := z.CreateHeader(&zip.FileHeader{Name: member.Path, Method: zip.Deflate, Modified: now})
		if err == nil {
			_, err = member.Data.WriteTo(w)
		}
		if err != nil {
			return fmt.Errorf("%s: %w", member.Path, err)
		}
	}
	return z.Close()
}

func asJSON[T any](value T) *archive.Data {
	text, err := json.MarshalIndent(value, "", "  ")
	if err != nil {
		return archive.Missing(0, err)
	}
	return archive.FromBytes(text)
}
