"""The IBM Proprinter, as chapters 7 and 8 of the LA75 programmer's manual describe it."""
