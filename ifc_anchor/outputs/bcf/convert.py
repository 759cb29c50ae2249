"""A previous file in the other version. The originals go along, so that nothing is lost."""

import io
import posixpath
from copy import deepcopy
from itertools import count

from ifc_anchor.outputs.bcf import guids, project, xml
from ifc_anchor.outputs.bcf.archive import MARKUP_FILE, Archive
from ifc_anchor.outputs.bcf.markup import FIELDS, Markup, Version, guid_of
from ifc_anchor.outputs.bcf.xml import Element, element

_COMMENT_PARTS = ("Date", "Author", "Comment", "Viewpoint", "ModifiedDate", "ModifiedAuthor")
_VIEW_ORDER = (
    *("Components", "OrthogonalCamera", "PerspectiveCamera"),
    *("Lines", "ClippingPlanes", "Bitmaps", "Bitmap"),
)
_NEED_CONTENT_IN_2_1 = ("Exceptions", "Selection", "Color", "Coloring", "Lines")


def converted(old: Archive, version: Version) -> tuple[Archive, str]:
    """The archive in `version`, and the name of its member that holds the originals."""
    new = Archive(version, dict(old.members), old.source)
    project.write_version(new)
    named = old.xml(project.PROJECT_FILE)
    if named is not None:
        identity = named.find("Project[@ProjectId]")
        name = named.findtext("Project/Name") or ""
        project.write_project(new, name, None if identity is None else identity.get("ProjectId"))
    new.members.pop(project.EXTENSION_FILES[old.version], None)
    if vocabulary := project.read_vocabulary(old):
        project.write_vocabulary(new, vocabulary)
    for folder, markup in old.markups().items():
        new.members[f"{folder}/{MARKUP_FILE}"] = xml.to_bytes(_markup(markup, folder, old, new))
        for entry in markup.items("viewpoints"):
            member = f"{folder}/{entry.findtext('Viewpoint')}"
            if (view := old.xml(member)) is not None:
                view.set("Guid", guid_of(view) or guid_of(entry))
                new.members[member] = xml.to_bytes(_viewpoint(view, version))
    originals = {name: data for name, data in old.members.items() if new.members.get(name) != data}
    packed = io.BytesIO()
    Archive(old.version, originals).write(packed)
    names = (f"before-conversion-{number}.zip" for number in count(1))
    kept = next(name for name in names if name not in new.members)
    new.members[kept] = packed.getvalue()
    return new, kept


def _markup(old: Markup, folder: str, source: Archive, target: Archive) -> Element:
    new = Markup.empty(old.guid, target.version)
    for name, default in (("TopicType", "Issue"), ("TopicStatus", "Open")):
        new.topic.set(name, old.topic.get(name, "").strip() or default)
    for file in old.items("files"):
        new.add("files", *_filled(file), **_attributes(file, target.version))
    for node in _filled(old.topic):
        if node.tag == "BimSnippet":
            new.add_field(element(node.tag, *node, **_attributes(node, target.version)))
        elif node.tag in FIELDS:
            new.add_field(node)
    for link in filter(None, old.texts("links")):
        new.add("links", link)
    for label in filter(None, old.texts("labels")):
        new.add("labels", label)
    for related in old.items("related"):
        new.add("related", Guid=guid_of(related))
    for entry in old.items("viewpoints"):
        new.add("viewpoints", *_filled(entry), Guid=guid_of(entry))
    for comment in old.items("comments"):
        new.add("comments", *_comment(comment, target.version), Guid=guid_of(comment))
    for number, reference in enumerate(old.items("documents")):
        guid = guid_of(reference) or guids.derived(old.guid, "document", str(number))
        described = [node for node in _filled(reference) if node.tag == "Description"]
        if target.version == "3.0":
            new.add(
                "documents", *_document_3(reference, guid, folder, target), *described, Guid=guid
            )
        else:
            name, is_external = _document_2(reference, folder, source, target)
            pointer = element("ReferencedDocument", name)
            new.add(
                "documents", pointer, *described, Guid=guid, isExternal=str(is_external).lower()
            )
    return new.root


def _filled(parent: Element) -> list[Element]:
    """Copies of the children that say something: 3.0 forbids blank ones."""
    children = parent.iterchildren("*")
    return [deepcopy(x) for x in children if len(x) or x.attrib or (x.text or "").strip()]


def _attributes(node: Element, version: Version) -> dict[str, str]:
    external = "isExternal" if version == "2.1" else "IsExternal"
    return {external if name.lower() == "isexternal" else name: x for name, x in node.items()}


def _comment(comment: Element, version: Version) -> list[Element]:
    parts = {node.tag: node for node in _filled(comment)}
    if "Viewpoint" in parts:
        parts["Viewpoint"] = element("Viewpoint", Guid=guid_of(parts["Viewpoint"]))
    if version == "2.1":
        parts.setdefault("Comment", element("Comment"))
    return [parts[tag] for tag in _COMMENT_PARTS if tag in parts]


def _document_3(reference: Element, guid: str, folder: str, target: Archive) -> list[Element]:
    name = (reference.findtext("ReferencedDocument") or "").strip()
    for member in (posixpath.normpath(f"{folder}/{name}"), name.lstrip("/")):
        if member in target.members:
            project.add_document(target, guid, posixpath.basename(member), target.members[member])
            return [element("DocumentGuid", guid)]
    return [element("Url", name)] if name else []


def _document_2(
    reference: Element, folder: str, source: Archive, target: Archive
) -> tuple[str, bool]:
    """Where the document is, from the topic's folder, and whether that is outside the file."""
    guid = (reference.findtext("DocumentGuid") or "").lower()
    member, listed = project.document_member(source, guid), project.documents(source).get(guid)
    if member not in source.members:
        return reference.findtext("Url") or guid, True
    filename = "" if listed is None else listed.findtext("Filename") or ""
    name = posixpath.basename(filename.replace("\\", "/")).strip(". ") or guid
    if target.members.get(f"{folder}/{name}", source.members[member]) != source.members[member]:
        name = f"{guid}-{name}"
    target.members[f"{folder}/{name}"] = source.members[member]
    return name, False


def _viewpoint(view: Element, version: Version) -> Element:
    components = view.find("Components")
    if components is not None:
        (_components_3 if version == "3.0" else _components_2)(components)
    (_view_3 if version == "3.0" else _view_2)(view)
    return view


def _components_3(components: Element) -> None:
    if loose := components.findall("Component"):  # as 2.0 had them, and some 2.1 files still do
        chosen = [_bare(x) for x in loose if x.get("Selected") == "true"]
        hidden = [_bare(x) for x in loose if x.get("Visible") == "false"]
        shown = element("Visibility", element("Exceptions", *hidden), DefaultVisibility="true")
        components[:] = [element("Selection", *chosen), shown]
    hints, visibility = components.find("ViewSetupHints"), components.find("Visibility")
    if hints is not None and visibility is not None:
        visibility.insert(0, hints)
    for color in components.findall("Coloring/Color"):
        color.append(element("Components", *color))
    for component in components.iter("Component"):
        component[:] = _filled(component)


def _bare(component: Element) -> Element:
    identity = {name: value for name, value in component.items() if name == "IfcGuid"}
    return element("Component", *_filled(component), **identity)


def _components_2(components: Element) -> None:
    if components.find("Visibility") is None:
        visibility = element("Visibility", DefaultVisibility="true")
        xml.insert_in_order(components, visibility, ("Selection", "Visibility", "Coloring"))
    for hints in components.findall("Visibility/ViewSetupHints"):
        components.insert(0, hints)
    for color in components.findall("Coloring/Color"):
        color[:] = color.findall("Components/Component")
        color.set("Color", color.get("Color", "").upper())


def _view_3(view: Element) -> None:
    cameras = [*view.findall("PerspectiveCamera"), *view.findall("OrthogonalCamera")]
    for spare in cameras[1:]:
        view.remove(spare)
    camera = cameras[0] if cameras else xml.insert_in_order(view, _any_camera(), _VIEW_ORDER)
    camera.append(element("AspectRatio", "1.0"))
    if bitmaps := view.findall("Bitmap"):
        for kind in view.findall("Bitmap/Bitmap"):
            kind.tag, kind.text = "Format", (kind.text or "").lower()
        view.append(element("Bitmaps", *bitmaps))


def _view_2(view: Element) -> None:
    for kind in view.findall("Bitmaps/Bitmap/Format"):
        kind.tag, kind.text = "Bitmap", (kind.text or "").upper()
    view.extend(view.findall("Bitmaps/Bitmap"))
    for node in [*view.findall("Bitmaps"), *view.findall("*/AspectRatio")]:
        node.getparent().remove(node)
    for angle in view.iter("FieldOfView"):
        try:
            angle.text = f"{min(max(float(angle.text or ''), 45), 60):g}"
        except ValueError:
            angle.text = "60"
    for tag in _NEED_CONTENT_IN_2_1:
        for node in view.findall(f".//{tag}"):
            if not len(node):
                node.getparent().remove(node)


def _any_camera() -> Element:
    """3.0 requires a camera. This one looks down on the origin."""
    axes = {
        "CameraViewPoint": (0, 0, 50),
        "CameraDirection": (0, 0, -1),
        "CameraUpVector": (0, 1, 0),
    }
    parts = (xml.vector(tag, values) for tag, values in axes.items())
    return element("PerspectiveCamera", *parts, element("FieldOfView", "60"))
