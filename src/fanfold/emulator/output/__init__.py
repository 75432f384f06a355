"""What the emulator writes: PDF, PNG, text and the command list."""
