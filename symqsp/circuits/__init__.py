"""Finds the angles of circuits, and judges anyone's. The checker bounds whatever comes out."""
