"""Cross-sections from CAD drawings."""
