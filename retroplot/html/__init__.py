"""The HTML pages: a job, and the gallery of figures."""
