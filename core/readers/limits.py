"""How much input is accepted. Each limit lies above what a planning office really brings."""

MEGABYTE = 1_000_000

MAX_UPLOAD_BYTES = 500 * MEGABYTE
MAX_UNPACKED_BYTES = 2_000 * MEGABYTE
MAX_MEMBERS = 20_000  # A b-deck archive has one file for each storm.
MAX_NESTING = 3
MAX_ROWS = 20_000_000
MAX_COLUMNS = 16_384  # As in Excel.
MAX_WORKSHEET_ROWS = 1_048_576  # As in Excel.
MAX_WORKBOOK_CELLS = 50_000_000
MAX_NAME_CHARACTERS = 500  # Arrays of names give each the room of the longest.
MAX_VERTICES = 5_000_000
MAX_CELLS = 20_000_000
MAX_EXCLUSION_LAYERS = 64
