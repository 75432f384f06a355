"""A model as a driverless printer, through CUPS's ippeveprinter."""
