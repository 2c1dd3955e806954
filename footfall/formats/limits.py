"""Limits on input. A day of 2 × 48 channels at 100 Hz is about 4 GiB of text in 8.64 million rows."""

MAX_FILE_BYTES = 16 << 30
MAX_WORKBOOK_BYTES = 1 << 30
MAX_WHOLE_BYTES = 64 << 20  # of text that cannot be read a row at a time
MAX_JSON_VALUES = 4_000_000  # in a document that is read whole
MAX_MATLAB_BYTES = 256 << 20
MAX_ZIP_ENTRIES = 200
MAX_ZIP_TABLES = 8
MAX_EXPANSION = 400
MAX_LINE_BYTES = 256 << 10
MAX_COLUMNS = 4096
MAX_ROWS = 40_000_000
MAX_DURATION_S = 31 * 86400
MAX_LABELS = 200
TOO_LARGE = f"The file holds more than the limit of {MAX_FILE_BYTES >> 30} GiB."
LINE_TOO_LONG = f"A line is longer than the limit of {MAX_LINE_BYTES >> 10} KiB."
