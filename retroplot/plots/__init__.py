"""Pictures made of device calls."""
