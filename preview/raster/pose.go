package raster

import (
	"image"
	"image/color"
	"slices"

	"rummage/formats/model"
)

// Pose is a moment in a clip.
type Pose struct {
	Clip    *model.Clip // nil for the stored pose
	Seconds float32
	Bones   bool // draw them over the model. With no model they are always drawn.
}

var (
	boneColor = color.NRGBA{R: 255, G: 170, B: 40, A: 255}
	boneEdge  = color.NRGBA{R: 40, G: 25, B: 10, A: 200}
)

// Posed returns the stage with its skinned pieces moved. It shares the textures and the triangles.
func (s *Stage) Posed(p Pose) *Stage {
	if len(s.skeleton) == 0 {
		return s
	}
	posed, skeleton := *s, s.skeleton
	places := skeleton.Pose(p.Clip, p.Seconds)
	if p.Clip != nil {
		skin := skeleton.Skin(places)
		posed.pieces = slices.Clone(s.pieces)
		for i, piece := range s.pieces {
			if piece.Weights != nil {
				part := *piece.Part
				part.Vertices = part.AppendPosed(nil, skin)
				posed.pieces[i].Part = &part
				posed.pieces[i].bounds = part.Bounds()
			}
		}
	}
	if p.Bones || len(s.pieces) == 0 {
		posed.lines = append(slices.Clip(s.lines), boneLines(skeleton, places)...)
	}
	return &posed
}

// boneLines gives each bone a wedge from its parent, with a dark edge that shows on any colour.
func boneLines(skeleton model.Skeleton, places []model.Matrix) (lines []Line) {
	for i, bone := range skeleton {
		if bone.Parent >= 0 {
			from, to := places[bone.Parent].Position, places[i].Position
			lines = append(lines,
				Line{From: from, To: to, Color: boneEdge, Width: 9, Pointed: true, OnTop: true},
				Line{From: from, To: to, Color: boneEdge, Width: 2.5, OnTop: true},
				Line{From: from, To: to, Color: boneColor, Width: 6.5, Pointed: true, OnTop: true},
				Line{From: from, To: to, Color: boneColor, Width: 1, OnTop: true})
		}
	}
	return append(lines, axisLines(skeleton, places)...)
}

// axisLines marks each bone that ends a branch with a cross, as nothing else shows how it turns.
func axisLines(skeleton model.Skeleton, places []model.Matrix) (lines []Line) {
	box, hasChild := model.EmptyBox(), make([]bool, len(skeleton))
	for _, bone := range skeleton {
		box = box.With(bone.InverseBind.Inverse().Position)
		if bone.Parent >= 0 {
			hasChild[bone.Parent] = true
		}
	}
	reach := max(box.Radius()/30, 0.01)
	for i, m := range places {
		for _, axis := range []model.Vec3{m.Right, m.Up, m.At} {
			if arm := axis.Unit().Times(reach); !hasChild[i] {
				from, to := m.Position.Sub(arm), m.Position.Add(arm)
				lines = append(lines, Line{From: from, To: to, Color: boneColor, Width: 1.5, OnTop: true})
			}
		}
	}
	return lines
}

// HomeFor is [Stage.Home] with room for the whole of the pose's clip.
func (s *Stage) HomeFor(p Pose, aspect float32) Camera {
	const moments = 12
	if p.Clip == nil && len(s.pieces) > 0 || len(s.skeleton) == 0 {
		return s.Home(aspect)
	}
	var poses []Pose
	for n := range moments + 1 {
		if p.Clip != nil {
			p.Seconds = p.Clip.Duration * float32(n) / moments
		}
		poses = append(poses, p)
	}
	return s.swept(poses...).Home(aspect)
}

// swept is a stage that is good only for framing: it has the corners of some poses.
func (s *Stage) swept(poses ...Pose) *Stage {
	swept := &Stage{}
	for _, p := range poses {
		p.Bones = false
		posed, joints := s.Posed(p), &model.Part{}
		for _, line := range posed.lines {
			joints.Vertices = append(joints.Vertices, model.Vertex{Position: line.From}, model.Vertex{Position: line.To})
		}
		swept.pieces = append(append(swept.pieces, posed.pieces...), piece{Part: joints, matrix: model.Identity()})
	}
	return swept
}

// PosedThumbnail is [Thumbnail] for a moment in a clip.
func PosedThumbnail(scene *model.Scene, p Pose, side int) *image.NRGBA {
	stage := NewStage(scene)
	return stage.Posed(p).thumbnail(stage.swept(p).fit(1, thumbnailMargin), side)
}
