"""CUPS: the filters, the backend, the PPDs and queue set-up."""
