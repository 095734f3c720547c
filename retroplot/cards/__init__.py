"""Card media, FORMAT, deck layouts and the line printer."""
