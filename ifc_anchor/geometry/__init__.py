"""Faces, edges, deck profiles, projected areas and neighbors. The one home of shapely."""
