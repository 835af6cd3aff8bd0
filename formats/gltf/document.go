package gltf

import (
	"encoding/json"

	"rummage/formats/model"
)

// The parts of a glTF 2.0 document that are written or read.

type document struct {
	Asset              asset            `json:"asset"`
	ExtensionsUsed     []string         `json:"extensionsUsed,omitempty"`
	ExtensionsRequired []string         `json:"extensionsRequired,omitempty"`
	Scene              int              `json:"scene"`
	Scenes             []sceneRoot      `json:"scenes"`
	Nodes              []node           `json:"nodes,omitempty"`
	Meshes             []mesh           `json:"meshes,omitempty"`
	Skins              []skin           `json:"skins,omitempty"`
	Animations         []animation      `json:"animations,omitempty"`
	Materials          []material       `json:"materials,omitempty"`
	Textures           []texture        `json:"textures,omitempty"`
	Samplers           []textureSampler `json:"samplers,omitempty"`
	Images             []picture        `json:"images,omitempty"`
	Accessors          []accessor       `json:"accessors,omitempty"`
	BufferViews        []bufferView     `json:"bufferViews,omitempty"`
	Buffers            []buffer         `json:"buffers,omitempty"`
}

type asset struct {
	Version   string          `json:"version"`
	Generator string          `json:"generator"`
	Extras    json.RawMessage `json:"extras,omitempty"` // any value at all
}

type sceneRoot struct {
	Nodes []int `json:"nodes,omitempty"`
}

type node struct {
	Name        string    `json:"name,omitempty"`
	Children    []int     `json:"children,omitempty"`
	Mesh        *int      `json:"mesh,omitempty"`
	Skin        *int      `json:"skin,omitempty"`
	Matrix      []float32 `json:"matrix,omitempty"`
	Translation []float32 `json:"translation,omitempty"`
	Rotation    []float32 `json:"rotation,omitempty"`
	Scale       []float32 `json:"scale,omitempty"`
}

type skin struct {
	Joints       []int `json:"joints"`
	InverseBinds *int  `json:"inverseBindMatrices,omitempty"`
}

type animation struct {
	Name     string    `json:"name,omitempty"`
	Channels []channel `json:"channels"`
	Samplers []sampler `json:"samplers"`
}

type channel struct {
	Sampler int    `json:"sampler"`
	Target  target `json:"target"`
}

type target struct {
	Node *int   `json:"node"`
	Path string `json:"path"`
}

type sampler struct {
	Input         int    `json:"input"`
	Output        int    `json:"output"`
	Interpolation string `json:"interpolation"`
}

type mesh struct {
	Name       string      `json:"name,omitempty"`
	Primitives []primitive `json:"primitives"`
}

type primitive struct {
	Attributes map[string]int `json:"attributes"`
	Indices    *int           `json:"indices,omitempty"`
	Material   *int           `json:"material,omitempty"`
	Mode       *int           `json:"mode,omitempty"`
	Targets    []struct{}     `json:"targets,omitempty"`
}

type material struct {
	Name        string              `json:"name,omitempty"`
	Surface     surface             `json:"pbrMetallicRoughness"`
	Normals     *struct{}           `json:"normalTexture,omitempty"`
	Occlusion   *struct{}           `json:"occlusionTexture,omitempty"`
	Glow        *struct{}           `json:"emissiveTexture,omitempty"`
	AlphaMode   string              `json:"alphaMode"`
	DoubleSided bool                `json:"doubleSided"`
	Extensions  map[string]struct{} `json:"extensions,omitempty"`
}

type surface struct {
	Color     []float32   `json:"baseColorFactor"`
	Texture   *textureUse `json:"baseColorTexture,omitempty"`
	Metallic  float32     `json:"metallicFactor"`
	Roughness *struct{}   `json:"metallicRoughnessTexture,omitempty"`
}

type textureUse struct {
	Index      int `json:"index"`
	UVSet      int `json:"texCoord,omitempty"`
	Extensions struct {
		Transform *uvTransform `json:"KHR_texture_transform"`
	} `json:"extensions,omitzero"`
}

type uvTransform struct {
	Offset   []float32 `json:"offset"`
	Rotation float64   `json:"rotation"`
	Scale    []float32 `json:"scale"`
	UVSet    *int      `json:"texCoord"`
}

type texture struct {
	Source  *int `json:"source"`
	Sampler *int `json:"sampler,omitempty"`
}

type textureSampler struct {
	Magnify int `json:"magFilter,omitempty"`
	Minify  int `json:"minFilter,omitempty"`
	WrapS   int `json:"wrapS"`
	WrapT   int `json:"wrapT"`
}

type picture struct {
	Name       string `json:"name,omitempty"`
	MimeType   string `json:"mimeType"`
	BufferView *int   `json:"bufferView,omitempty"`
	URI        string `json:"uri,omitempty"`
}

type accessor struct {
	BufferView    *int      `json:"bufferView,omitempty"`
	Offset        int       `json:"byteOffset,omitempty"`
	ComponentType int       `json:"componentType"`
	Normalized    bool      `json:"normalized,omitempty"`
	Count         int       `json:"count"`
	Type          string    `json:"type"`
	Min           []float32 `json:"min,omitempty"`
	Max           []float32 `json:"max,omitempty"`
	Sparse        *sparse   `json:"sparse,omitempty"`
}

type sparse struct {
	Count   int  `json:"count"`
	Indices span `json:"indices"`
	Values  span `json:"values"`
}

// span is where some numbers start.
type span struct {
	BufferView    int `json:"bufferView"`
	Offset        int `json:"byteOffset"`
	ComponentType int `json:"componentType"`
}

type bufferView struct {
	Buffer int `json:"buffer"`
	Offset int `json:"byteOffset"`
	Length int `json:"byteLength"`
	Stride int `json:"byteStride,omitempty"`
	Target int `json:"target,omitempty"`
}

type buffer struct {
	Length int    `json:"byteLength"`
	URI    string `json:"uri,omitempty"`
}

// OpenGL's numbers, which glTF borrows.
const (
	glTriangles = 4
	glStrip     = 5
	glFan       = 6
	glInt8      = 5120
	glUint8     = 5121
	glInt16     = 5122
	glUint16    = 5123
	glUint32    = 5125
	glFloat     = 5126
	glNearest   = 9728
	glVertices  = 34962
	glIndices   = 34963
)

var wrapModes = [...]int{model.Repeat: 10497, model.Mirror: 33648, model.Clamp: 33071}

const unlitExtension = "KHR_materials_unlit"
