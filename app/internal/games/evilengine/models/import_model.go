package models

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"image"
	"reflect"
	"slices"

	"rummage/app/internal/asset"
	"rummage/app/internal/content/rigs"
	"rummage/app/internal/content/sniff"
	"rummage/formats/archive"
	"rummage/formats/gltf"
	"rummage/formats/model"
	"rummage/formats/rw/clump"
)

const leftOutCode asset.Code = "left-out"

func tellLeftOut(notes *asset.Notes, e *archive.Entry, leftOut []string) {
	for _, what := range leftOut {
		notes.Warn(leftOutCode, e.Key, "Left out, as the game cannot take it: %s.", what)
	}
}

func tellGrowth(notes *asset.Notes, e *archive.Entry, data []byte) {
	if before := e.Data.Size(); int64(len(data)) > before {
		notes.Warn("asset-grew", e.Key, "It grew from %s to %s, and the game may not have the memory to spare.",
			asset.Size(before), asset.Size(int64(len(data))))
	}
}

// replaceModel changes only the textures, if only they differ from the old model's export.
func replaceModel(
	ctx context.Context, draft *asset.View, e *archive.Entry, files []asset.File, o asset.ImportOptions,
) (asset.Notes, error) {
	return newModelImport(ctx, draft, e).take(files[0], o, func(data []byte) (notes asset.Notes, err error) {
		tellGrowth(&notes, e, data)
		_, err = draft.SetData(e.Key, archive.FromBytes(data))
		return notes, err
	})
}

// addModel makes a rigid model, since a new skeleton would need animations and tables of its own.
func addModel(
	ctx context.Context, draft *asset.View, e archive.Entry, files []asset.File, o asset.ImportOptions,
) (added asset.Added, err error) {
	if !sniff.IsGLTF(files[0]) {
		added.Entry, err = draft.Add(e)
		return added, err
	}
	store := func(data []byte) (_ asset.Notes, err error) {
		e.Data = archive.FromBytes(data)
		added.Entry, err = draft.Add(e)
		return nil, err
	}
	blank := e
	blank.Key, blank.Data = draft.Family.KeyOf(e.Name), archive.FromBytes(nil)
	o.Type, o.Place = "", "" // they are the model's, and not its textures'
	added.Notes, err = newModelImport(ctx, draft, &blank).take(files[0], o, store)
	return added, err
}

// take makes a clump of a glTF and has it stored, and then takes in the textures.
func (m *modelImport) take(
	file asset.File, o asset.ImportOptions, store func(data []byte) (asset.Notes, error),
) (notes asset.Notes, _ error) {
	switch {
	case isTerrain(m.entry):
		const why = "a level's geometry is replaced only by a RenderWare file, as its collision data goes with it"
		return nil, asset.Mismatch(errors.New(why))
	case !sniff.IsGLTF(file):
		return nil, asset.Mismatch(errors.New("a model is replaced by a .glb, a .gltf or a RenderWare .dff"))
	}
	source, err := sniff.OpenGLTF(file)
	if err != nil {
		return nil, err
	}
	scene, leftOut, err := source.Model()
	if err != nil {
		return nil, err
	}
	if len(scene.Instances) == 0 {
		return nil, errors.New("it holds no mesh with triangles")
	}
	tellLeftOut(&notes, m.entry, leftOut)
	textures := m.nameTextures(scene)
	shape, shapeNotes, err := m.shape(scene)
	if err != nil {
		return nil, err
	}
	if !m.isUnedited(shape) {
		data, err := m.write(shape)
		if err != nil {
			return nil, err
		}
		stored, err := store(data)
		if err != nil {
			return nil, err
		}
		notes = slices.Concat(notes, shapeNotes, m.losses(shape), stored)
	}
	return append(notes, m.takeTextures(textures, o)...), m.ctx.Err()
}

// modelImport is a model that is being replaced or added.
type modelImport struct {
	*loader
	draft *asset.View
	entry *archive.Entry
	bytes []byte
	old   *clump.Model // empty if it cannot be read
}

func newModelImport(ctx context.Context, draft *asset.View, e *archive.Entry) *modelImport {
	m := &modelImport{loader: newLoader(ctx, draft.Library()), draft: draft, entry: e, old: &clump.Model{}}
	m.bytes, _ = e.Data.Bytes() // an empty or damaged model can be replaced too
	if old, err := clump.ReadModel(m.bytes); err == nil {
		m.old = old
	}
	return m
}

// write gives the clump the old one's version, or failing that the version of another of the game's.
func (m *modelImport) write(shape *clump.Model) ([]byte, error) {
	if clump.Matches(m.bytes) {
		return clump.WriteModel(shape, m.bytes)
	}
	for _, data := range tables(m.library, "MODL") {
		if clump.Matches(data) {
			return clump.WriteModel(shape, data)
		}
	}
	return nil, errors.New("neither the archive nor its companions have a model to tell the game's RenderWare version")
}

// shape puts a scene's meshes in the order of the atomics, and its weights in that of the bones.
func (m *modelImport) shape(scene *model.Scene) (shape *clump.Model, notes asset.Notes, err error) {
	key := m.entry.Key
	shape = &clump.Model{Skeleton: m.old.Skeleton}
	var fit *rigs.Fit
	switch {
	case m.old.Skeleton == nil && scene.Skeleton != nil:
		notes.Warn("skin-left-out", key, "Its skin and its %s were left out: the game does not animate this model.",
			asset.Count(len(scene.Skeleton), "bone"))
	case scene.Skeleton != nil:
		if fit, err = rigs.Match(m.old.Skeleton, scene.Skeleton); err != nil {
			return nil, nil, err
		}
		shape.Skeleton = fit.Skeleton
		if fit.Moved != nil {
			notes.Warn("joints-moved", key, "It has moved %s. The game's animations set each bone's length, "+
				"so they will pull the mesh back.", rigs.Some(fit.Moved))
		}
	}
	var loose []string
	byNumber := func(a, b model.Instance) int { return cmp.Compare(partNumber(a), partNumber(b)) }
	for _, instance := range slices.SortedStableFunc(slices.Values(scene.Instances), byNumber) {
		atomic, isLoose, err := atomicOf(instance.Mesh, fit)
		if err != nil {
			return nil, nil, err
		}
		if isLoose && shape.Skeleton != nil {
			loose = append(loose, cmp.Or(instance.Name, "a mesh"))
		}
		shape.Atomics = append(shape.Atomics, atomic)
	}
	if loose != nil {
		notes.Warn("unskinned", key, "What has no weights in %s is bound to the root, and will not move.",
			rigs.Some(loose))
	}
	return shape, notes, nil
}

// atomicOf keeps of a material what a clump can hold. With no fit, it drops the weights.
func atomicOf(mesh *model.Mesh, fit *rigs.Fit) (atomic clump.Atomic, loose bool, err error) {
	for _, part := range mesh.Parts {
		from := part.Material
		part.Material = model.Material{Color: from.Color, TextureName: from.TextureName, Sampler: from.Sampler}
		partLoose := true
		if fit == nil {
			part.Weights = nil
		} else if partLoose, err = fit.Reweigh(&part); err != nil {
			return atomic, false, err
		}
		loose = loose || partLoose
		atomic.Parts = append(atomic.Parts, part)
	}
	return atomic, loose, nil
}

// isUnedited reports whether the old model's own export would come in as the same shape.
func (m *modelImport) isUnedited(shape *clump.Model) bool {
	scene, _, err := m.character(m.entry)
	if err != nil {
		return false
	}
	for part := range partsOf(scene) {
		if part.Material.Texture != nil {
			// The pixels are no part of the clump. A blank that was shared would be written under one name.
			part.Material.Texture = image.NewNRGBA(image.Rect(0, 0, 1, 1))
		}
	}
	var export bytes.Buffer
	if err := gltf.Write(&export, scene); err != nil {
		return false
	}
	source, err := gltf.Open(export.Bytes(), nil)
	if err != nil {
		return false
	}
	back, _, err := source.Model()
	if err != nil {
		return false
	}
	for part := range partsOf(back) {
		part.Material.Texture = nil
	}
	m.nameTextures(back)
	own, _, err := m.shape(back)
	return err == nil && reflect.DeepEqual(own, shape)
}

// losses tells what the old model had that the new one lacks.
func (m *modelImport) losses(shape *clump.Model) (notes asset.Notes) {
	key, extras := m.entry.Key, clump.Extras(m.bytes)
	if isPainted(m.old) && !isPainted(shape) {
		extras = append(extras, "vertex colours")
	}
	if extras != nil {
		notes.Warn("extras-lost", key, "The new model lacks the old one's %s.", rigs.Some(extras))
	}
	if was := len(m.old.Atomics); was != len(shape.Atomics) && (was > 1 || was == 1 && shape.Skeleton != nil) {
		notes.Warn("parts-changed", key, "It has %s where the old model had %d, and the game hides and shades them "+
			"by number.", asset.Count(len(shape.Atomics), "part"), was)
	}
	return notes
}

// isPainted reports whether a model has vertex colours other than white, or the black that adds no light.
func isPainted(m *clump.Model) bool {
	return slices.ContainsFunc(m.Atomics, func(atomic clump.Atomic) bool {
		return slices.ContainsFunc(atomic.Parts, func(part model.Part) bool {
			s := surveyOf(part.Vertices)
			return s.painted && s.bright
		})
	})
}
