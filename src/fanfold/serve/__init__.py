"""The emulator as a printer on a pseudo-terminal or a TCP port."""
