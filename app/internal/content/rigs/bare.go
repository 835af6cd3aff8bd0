package rigs

import (
	"context"
	"io"

	"rummage/app/internal/asset"
	"rummage/formats/gltf"
	"rummage/formats/model"
)

// Bare makes a skeleton for a clip whose model is not at hand, standing as the clip starts. A clip does not say which
// bone hangs from which, so that is a guess: each from the one before, but that two runs of bones of
// the same lengths are a pair of limbs, which hang from the same bone, as does whatever follows them.
func Bare(clip *model.Clip) model.Skeleton {
	skeleton := make(model.Skeleton, len(clip.Tracks))
	starts := make([]model.Matrix, len(clip.Tracks))
	for i, track := range clip.Tracks {
		starts[i] = track.At(0, model.Identity())
		skeleton[i] = model.Bone{Name: model.BoneName(i), Parent: i - 1}
	}
	for i := 1; i < len(starts); i++ {
		if length := limbAt(starts, i); length > 0 {
			parent := skeleton[i].Parent
			skeleton[i+length].Parent = parent
			if after := i + 2*length; after < len(starts) && skeleton[after].Parent == after-1 {
				skeleton[after].Parent = parent
			}
		}
	}
	for i, start := range starts {
		skeleton[i].InverseBind = start.Inverse()
		if parent := skeleton[i].Parent; parent >= 0 {
			skeleton[i].InverseBind = skeleton[parent].InverseBind.Then(start.Inverse())
		}
	}
	return skeleton
}

// limbAt is the length of a run of bones that the next run mirrors, or 0.
func limbAt(starts []model.Matrix, first int) int {
	const longest, tolerance = 20, 0.1
	for length := 1; length <= longest && first+2*length <= len(starts); length++ {
		left, right := starts[first].Position, starts[first+length].Position
		right.X = -right.X
		mirrored := left.Sub(right).Length() < tolerance*max(left.X, -left.X)
		for i := first + 1; mirrored && i < first+length; i++ {
			a, b := starts[i].Position.Length(), starts[i+length].Position.Length()
			mirrored = max(a-b, b-a) <= 3*tolerance*max(a, b)
		}
		if mirrored {
			return length
		}
	}
	return 0
}

// Misfit is how far a clip's bones start from where a skeleton has them, for ranking models that it might belong to.
func Misfit(skeleton model.Skeleton, clip *model.Clip) (sum float32) {
	for i := 1; i < min(len(skeleton), len(clip.Tracks)); i++ {
		rest := skeleton.Rest(i)
		sum += clip.Tracks[i].At(0, rest).Position.Sub(rest.Position).Length()
	}
	return sum
}

// Stage gives the scene on which an animation plays: one of its models, or with none a bare skeleton.
func Stage(ctx context.Context, a asset.Animation, choice int) (*model.Scene, error) {
	if len(a.Models) == 0 {
		return &model.Scene{Skeleton: Bare(a.Clip)}, nil
	}
	return a.Models[choice].Load(ctx)
}

// Export gives an animation as a .glb, on its likeliest model, beside its own bytes.
func Export(ctx context.Context, a asset.Animation) (asset.Conversion, error) {
	shown, err := Stage(ctx, a, 0)
	if err != nil {
		return asset.Conversion{}, err
	}
	scene := *shown
	scene.Clips = []*model.Clip{a.Clip}
	files := asset.Series(".glb", func(w io.Writer) error { return gltf.Write(w, &scene) })
	return asset.Conversion{Files: files, WithRaw: true}, nil
}
