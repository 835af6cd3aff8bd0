"""For Blender: imports IN, prints its corners at the end of an animation, doubles its width, and exports it as OUT."""
import sys

import bpy
import numpy

numpy.bool = bool  # Blender 3.4 uses this name, which Debian 12's NumPy lacks
source, animation, target = sys.argv[sys.argv.index("--") + 1:]
bpy.ops.wm.read_factory_settings(use_empty=True)
scene = bpy.context.scene
scene.render.fps = 30
bpy.ops.import_scene.gltf(filepath=source)

armature = next(o for o in scene.objects if o.type == "ARMATURE")
action = next(a for a in bpy.data.actions if a.name.startswith(animation))
armature.animation_data.action = action
scene.frame_set(round(action.frame_range[1]))
for mesh in (o for o in armature.children if o.type == "MESH"):
    for vertex in mesh.evaluated_get(bpy.context.evaluated_depsgraph_get()).data.vertices:
        x, y, z = mesh.matrix_world @ vertex.co
        print("corner", x, z, -y)  # Blender's Z is up
    for vertex in mesh.data.vertices:
        vertex.co.x *= 2
bpy.ops.export_scene.gltf(filepath=target, export_format="GLTF_SEPARATE")
