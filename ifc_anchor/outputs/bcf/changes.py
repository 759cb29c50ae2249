"""What a run did to the issue list."""

from dataclasses import dataclass

from ifc_anchor.outputs.bcf.markup import Version


@dataclass(frozen=True, slots=True)
class Changes:
    """Our topics' titles, by what became of them."""

    version: Version = "2.1"
    had_previous: bool = False
    new: tuple[str, ...] = ()
    reopened: tuple[str, ...] = ()
    still_open: tuple[str, ...] = ()
    fixed: tuple[str, ...] = ()
    removed: tuple[str, ...] = ()  # closed, since their anchors were deleted
    moved_on: tuple[str, ...] = ()  # closed, since their anchors are in another topic now
    not_confirmed: tuple[str, ...] = ()  # left as they were, for want of a model, loads or data
    closed_by_decision: tuple[str, ...] = ()  # closed by a person, though the fault remains
    notes: tuple[str, ...] = ()  # whole sentences, to be shown

    def summary(self) -> str:
        """`2 new, 1 fixed, 5 still open`."""
        counts = {
            "new": self.new,
            "fixed": self.fixed,
            "reopened": self.reopened,
            "still open": self.still_open,
            "removed": self.removed,
            "moved to another topic": self.moved_on,
            "not checked again": self.not_confirmed,
            "closed by hand but not fixed": self.closed_by_decision,
        }
        always = ("new", "fixed", "still open") if self.had_previous else ("new",)
        return ", ".join(f"{len(x):,} {word}" for word, x in counts.items() if x or word in always)
