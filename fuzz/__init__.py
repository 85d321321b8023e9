"""Fuzz targets. Each module has `SEEDS` and a `check` that takes bytes."""
