package gltf

// The parts of a glTF 2.0 document that are written or read.

type document struct {
	Asset              asset        `json:"asset"`
	ExtensionsUsed     []string     `json:"extensionsUsed,omitempty"`
	ExtensionsRequired []string     `json:"extensionsRequired,omitempty"`
	Scene              int          `json:"scene"`
	Scenes             []sceneRoot  `json:"scenes"`
	Nodes              []node       `json:"nodes,omitempty"`
	Meshes             []mesh       `json:"meshes,omitempty"`
	Skins              []skin       `json:"skins,omitempty"`
	Animations         []animation  `json:"animations,omitempty"`
	Materials          []material   `json:"materials,omitempty"`
	Textures           []texture    `json:"textures,omitempty"`
	Images             []picture    `json:"images,omitempty"`
	Accessors          []accessor   `json:"accessors,omitempty"`
	BufferViews        []bufferView `json:"bufferViews,omitempty"`
	Buffers            []buffer     `json:"buffers,omitempty"`
}

type asset struct {
	Version   string `json:"version"`
	Generator string `json:"generator"`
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
	Indices    int            `json:"indices"`
	Material   int            `json:"material"`
}

type material struct {
	Name        string              `json:"name,omitempty"`
	Surface     surface             `json:"pbrMetallicRoughness"`
	AlphaMode   string              `json:"alphaMode"`
	DoubleSided bool                `json:"doubleSided"`
	Extensions  map[string]struct{} `json:"extensions,omitempty"`
}

type surface struct {
	Color    [4]float32  `json:"baseColorFactor"`
	Texture  *textureUse `json:"baseColorTexture,omitempty"`
	Metallic float32     `json:"metallicFactor"`
}

type textureUse struct {
	Index int `json:"index"`
}

type texture struct {
	Source int `json:"source"`
}

type picture struct {
	Name       string `json:"name,omitempty"`
	MimeType   string `json:"mimeType"`
	BufferView int    `json:"bufferView"`
}

type accessor struct {
	BufferView    int       `json:"bufferView"`
	ComponentType int       `json:"componentType"`
	Count         int       `json:"count"`
	Type          string    `json:"type"`
	Min           []float32 `json:"min,omitempty"`
	Max           []float32 `json:"max,omitempty"`
}

type bufferView struct {
	Buffer int `json:"buffer"`
	Offset int `json:"byteOffset"`
	Length int `json:"byteLength"`
	Target int `json:"target,omitempty"`
}

type buffer struct {
	Length int `json:"byteLength"`
}

// OpenGL's numbers, which glTF borrows.
const (
	glUint16   = 5123
	glUint32   = 5125
	glFloat    = 5126
	glVertices = 34962
	glIndices  = 34963
)

const unlitExtension = "KHR_materials_unlit"
