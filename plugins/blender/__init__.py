"""The Blender extension: ifc-anchor in a sidebar panel, on the model that is open in Bonsai."""


def register() -> None:
    # Imported late, so that the modules that need no bpy can be used without it.
    from . import registration

    registration.register()


def unregister() -> None:
    from . import registration

    registration.unregister()
