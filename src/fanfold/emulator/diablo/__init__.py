"""The Diablo 630. Section numbers are those of its manual. Positions here are in its steps."""
