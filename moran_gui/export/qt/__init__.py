"""Painting scenes with Qt: for raster pictures, PDF, films, the printer and the screen."""
