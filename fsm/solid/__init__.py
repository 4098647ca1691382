"""Finite prisms: the true cross-section in triangles, with one sine wave along the member."""
