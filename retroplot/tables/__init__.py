"""CSV and GIS files."""
