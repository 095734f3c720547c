"""Points in, a method chosen, and a grid or a map out."""
