"""`python -m ifc_anchor` is the `ifc-anchor` command."""

from ifc_anchor.cli import main

main()
