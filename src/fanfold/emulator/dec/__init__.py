"""The DEC printers. Section numbers are those of the LA75 programmer's manual."""
