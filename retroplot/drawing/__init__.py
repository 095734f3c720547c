"""`Frame`, and its writers for SVG, PNG, PDF and HP-GL."""
