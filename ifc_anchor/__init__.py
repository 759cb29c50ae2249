"""Check every concrete anchor in IFC models to ACI 318 and its ICC-ES report."""
