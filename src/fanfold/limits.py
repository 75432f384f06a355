"""Bounds on input, each well above what people print."""

MAX_COPIES = 9999
MAX_PAGE_INCHES = 200
MAX_IMAGE_PIXELS = 250_000_000
MAX_LINE_CHARACTERS = 1_000_000
# What a stream can make the emulator hold or write.
MAX_BLANK_PAGES_IN_A_ROW = 1000
MAX_STRIKES_ON_A_PAGE = 1_000_000
MAX_DOT_COLUMNS_ON_A_PAGE = 20_000_000
