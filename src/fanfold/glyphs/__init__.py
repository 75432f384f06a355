"""Dot-matrix shapes: the emulator's type, and the characters that a printer lacks.

A shape is 12 rows, 1/72 in apart, by 12 half-dot columns that span the character's cell.
"""
