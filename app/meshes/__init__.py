"""Shell meshes from other programs, and decks for them."""
