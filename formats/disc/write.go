package disc

import (
	"fmt"
	"math"
	"slices"

	"rummage/formats/archive"
	"rummage/formats/disc/internal/gamecube"
	"rummage/formats/disc/internal/iso9660"
	"rummage/formats/disc/internal/volume"
	"rummage/formats/disc/internal/xbox"
	"rummage/formats/internal/splice"
)

func writeNew(out *archive.Output, want *archive.Contents) error {
	var lay func(*volume.Tree) (*volume.Plan, error)
	switch want.Platform {
	case GameCube:
		lay = gamecube.Lay
	case Xbox, xbox360:
		lay = xbox.Lay
	case PS2, "":
		lay = iso9660.Lay
	case Wii:
		return errWii
	default:
		return fmt.Errorf("there is no kind of disc for the platform %q", want.Platform)
	}
	tree, err := new(source).treeOf(want)
	if err != nil {
		return err
	}
	plan, err := lay(tree)
	if err != nil {
		return err
	}
	return plan.Write(out)
}

func (s *source) write(out *archive.Output, want *archive.Contents) error {
	plan, err := s.plan(want)
	if err != nil {
		return err
	}
	return plan.Write(out)
}

func (s *source) size(want *archive.Contents) (int64, error) {
	plan, err := s.plan(want)
	if err != nil {
		return 0, err
	}
	return plan.Size, nil
}

func (s *source) plan(want *archive.Contents) (*volume.Plan, error) {
	if s.ReadOnly != nil {
		return nil, s.ReadOnly
	}
	if at := slices.IndexFunc(s.Problems, func(p archive.Problem) bool { return p.Fatal }); at >= 0 {
		return nil, fmt.Errorf("the image is damaged: %s", s.Problems[at].Message)
	}
	tree, err := s.treeOf(want)
	if err != nil {
		return nil, err
	}
	if s.isUntouched(tree) {
		return &volume.Plan{Base: s.plain, Size: s.plain.Size()}, nil
	}
	return s.Lay(s.plain, tree)
}

func (s *source) isUntouched(want *volume.Tree) bool {
	same := func(n *volume.Node) bool { return n.SameNames || n.Old != nil && !n.IsFolder && n.Data == n.Old.Data }
	for n := range want.Root.All() {
		if !same(n) {
			return false
		}
	}
	for _, n := range want.System {
		if !same(n) {
			return false
		}
	}
	return len(want.System) == len(s.System)
}

// treeOf arranges contents as a tree, and links it to the original's.
func (s *source) treeOf(want *archive.Contents) (*volume.Tree, error) {
	if err := splice.CheckReadable(want); err != nil {
		return nil, err
	}
	root := &volume.Node{IsFolder: true, Old: s.folders[""]}
	tree := &volume.Tree{Root: root, System: map[string]*volume.Node{}, Attrs: want.Attrs}
	folders, err := s.foldersOf(want, root)
	if err != nil {
		return nil, err
	}
	kept := map[*volume.Node]bool{}
	for _, e := range want.Entries() {
		n := &volume.Node{Name: e.Name, Data: e.Data, Span: volume.Span{Size: e.Data.Size()}}
		if n.Size > math.MaxUint32 {
			return nil, fmt.Errorf("%s has %d bytes, and a file on a disc must stay under 4 GiB", e.Key, n.Size)
		}
		if from := s.byData[e.Data]; from != nil && !kept[from] { // a copy gets bytes of its own
			kept[from] = true
			n.Offset, n.Kept = from.Offset, from.Parent != nil || IsSystem(e)
		}
		switch folder := folders[e.Place]; {
		case IsSystem(e):
			n.Old = s.files[e.Key]
			tree.System[e.Name] = n
		case folder == nil:
			return nil, fmt.Errorf("%s is in the folder %q, which is not there", e.Key, e.Place)
		default:
			succeed(folder.Add(n), s.files[e.Key])
		}
	}
	sys := folders[systemFolder]
	if place, _ := want.Place(systemFolder); place.Type == madeUp && len(sys.Children) == 0 {
		root.Children = slices.DeleteFunc(root.Children, func(n *volume.Node) bool { return n == sys })
	}
	for _, folder := range folders {
		keepOldOrder(folder)
	}
	return tree, nil
}

func (s *source) foldersOf(want *archive.Contents, root *volume.Node) (map[string]*volume.Node, error) {
	folders := map[string]*volume.Node{"": root}
	for _, place := range want.Places {
		parent := folders[place.Parent]
		if parent == nil || folders[place.ID] != nil {
			return nil, fmt.Errorf("the folder %q is listed twice, or before its parent", place.ID)
		}
		folders[place.ID] = parent.Add(&volume.Node{Name: place.Name, IsFolder: true})
		succeed(folders[place.ID], s.folders[place.ID])
	}
	return folders, nil
}

// succeed links a wanted node to an old one, if that has the same name in the same folder.
func succeed(n, old *volume.Node) {
	if old != nil && old.Parent != nil && old.Parent == n.Parent.Old && old.Name == n.Name {
		n.Old, n.RecordAt = old, old.RecordAt
	}
}

// keepOldOrder finds out whether a folder lists what it did, and then lists it as it did.
func keepOldOrder(folder *volume.Node) {
	successors := make(map[*volume.Node]*volume.Node, len(folder.Children))
	for _, child := range folder.Children {
		successors[child.Old] = child
	}
	if folder.Old == nil || successors[nil] != nil || len(successors) != len(folder.Old.Children) {
		return
	}
	folder.SameNames = true
	for at, old := range folder.Old.Children {
		folder.Children[at] = successors[old]
	}
}
