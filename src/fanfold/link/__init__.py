"""Getting bytes to a printer: serial lines, device servers and the emulator."""
