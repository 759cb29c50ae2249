"""IFC in: anchors, hosts, materials and properties. No engineering."""
