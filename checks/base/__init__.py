"""What the published formulas and our own both start from."""
