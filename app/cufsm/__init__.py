"""CUFSM's model files."""
