"""Between centre lines and true shapes, in both directions."""
