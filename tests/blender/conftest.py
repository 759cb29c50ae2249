# These need Blender and the built extension: `.ci/blender` runs them.
collect_ignore = ["in_bpy"]
