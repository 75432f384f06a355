"""Printer bytes to paper. Written from the manuals; nothing here imports an encoder."""
