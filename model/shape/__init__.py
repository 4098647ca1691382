"""The true shape of a cross-section in the plane: its outline, its mesh and its warping."""
