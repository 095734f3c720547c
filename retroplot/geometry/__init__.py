"""Points, hulls and meshes."""
