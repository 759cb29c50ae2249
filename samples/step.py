"""Writes IFC entities as STEP text.

Text is many times faster than creating entities, and the same under every IfcOpenShell.
"""

import re
from collections.abc import Mapping
from functools import cache
from typing import Literal

import ifcopenshell

Schema = Literal["IFC2X3", "IFC4", "IFC4X3"]
SCHEMA_NAMES: dict[Schema, str] = {"IFC2X3": "IFC2X3", "IFC4": "IFC4", "IFC4X3": "IFC4X3_ADD2"}
_NOT_ASCII = re.compile(r"[^ -~]")


class Raw(str):
    """STEP text that is written as it is: a reference, an enumeration or a typed value."""

    __slots__ = ()


def enum(name: str) -> Raw:
    return Raw(f".{name}.")


def typed(ifc_type: str, value: object) -> Raw:
    return Raw(f"{ifc_type.upper()}({encode(value)})")


def encode(value: object) -> str:
    """A Python value as a STEP parameter."""
    if isinstance(value, Raw):
        return value
    if isinstance(value, float):
        return f"{value:.10f}".rstrip("0") if abs(value) > 1e-10 else "0."
    if isinstance(value, tuple | list):
        return f"({','.join([encode(item) for item in value])})"
    if isinstance(value, str):
        text = value.replace("\\", "\\\\").replace("'", "''")
        return f"'{_NOT_ASCII.sub(_escape, text)}'"
    if isinstance(value, bool):
        return ".T." if value else ".F."
    return "$" if value is None else str(value)


def _escape(match: re.Match[str]) -> str:
    code = ord(match[0])
    return f"\\X2\\{code:04X}\\X0\\" if code <= 0xFFFF else f"\\X4\\{code:08X}\\X0\\"


@cache
def blanks(schema: Schema, ifc_class: str) -> Mapping[str, str]:
    """A class's attributes in order, each with what stands there when it is not given."""
    definition = ifcopenshell.ifcopenshell_wrapper.schema_by_name(SCHEMA_NAMES[schema])
    entity = definition.declaration_by_name(ifc_class)
    found = {}
    for attribute, derived in zip(entity.all_attributes(), entity.derived(), strict=True):
        needs_a_type = attribute.name() == "PredefinedType" and not attribute.optional()
        found[attribute.name()] = "*" if derived else ".NOTDEFINED." if needs_a_type else "$"
    return found


class StepWriter:
    """The numbered lines of one file."""

    def __init__(self, schema: Schema) -> None:
        self.schema = schema
        self.lines: list[str] = []
        self._shared: dict[str, Raw] = {}

    def has(self, ifc_class: str, attribute: str) -> bool:
        return attribute in blanks(self.schema, ifc_class)

    def add(self, ifc_class: str, /, **attributes: object) -> Raw:
        """Adds an entity and returns the reference to it."""
        return self._append(self._body(ifc_class, attributes))

    def share(self, ifc_class: str, /, **attributes: object) -> Raw:
        """Like `add`, but an equal entity is written only once."""
        body = self._body(ifc_class, attributes)
        if body not in self._shared:
            self._shared[body] = self._append(body)
        return self._shared[body]

    def text(self, name: str, application: str) -> str:
        """The whole file. Its date is fixed, so that building again changes nothing."""
        view = "CoordinationView" if self.schema == "IFC2X3" else "DesignTransferView"
        file_name = encode((name, "2025-01-01T00:00:00", [""], [""], application, application, ""))
        header = (
            "ISO-10303-21;",
            "HEADER;",
            f"FILE_DESCRIPTION(('ViewDefinition [{view}]'),'2;1');",
            f"FILE_NAME{file_name};",
            f"FILE_SCHEMA(('{SCHEMA_NAMES[self.schema]}'));",
            "ENDSEC;",
            "DATA;",
        )
        return "\n".join((*header, *self.lines, "ENDSEC;", "END-ISO-10303-21;", ""))

    def _body(self, ifc_class: str, attributes: Mapping[str, object]) -> str:
        layout = blanks(self.schema, ifc_class)
        values = dict(layout)
        for name, value in attributes.items():
            if value is not None:
                values[name] = encode(value)
        if len(values) > len(layout):
            raise ValueError(f"{ifc_class} has no {values.keys() - layout.keys()} in {self.schema}")
        return f"{ifc_class.upper()}({','.join(values.values())})"

    def _append(self, body: str) -> Raw:
        reference = Raw(f"#{len(self.lines) + 1}")
        self.lines.append(f"{reference}={body};")
        return reference
