"""How much a sheet may hold. All of it is far above a laboratory's real use."""

MOST_BYTES = 20 * 1024 * 1024
MOST_ROWS = 20_000
MOST_COLUMNS = 256
MOST_WORKSHEETS = 100
MOST_CELLS = 2_000_000
MOST_UNPACKED_BYTES = 150 * 1024 * 1024
MOST_EMPTY_BYTES = 250 * 1024 * 1024
"""Of formatting on empty cells, which is passed over and counts against no other limit."""
MOST_XML_TAGS = 6_000_000
MOST_TEXT = 2_000
MOST_ROWS_ABOVE_HEADER = 100
MOST_ROWS_AROUND = 2_000
MOST_VALUES_AROUND = 50

TOO_MANY_ROWS = f"has more than {MOST_ROWS:,} rows, which is the limit. Split it into several files."
TOO_MANY_COLUMNS = f"has values beyond column {MOST_COLUMNS}, which is the limit. Delete those columns."
TOO_MUCH_AROUND = (
    f"A worksheet has more than {MOST_ROWS_AROUND:,} rows that are no runs, or more than {MOST_VALUES_AROUND} "
    "different values outside its table, which is the limit. Remove what does not belong to the runs."
)
TOO_LARGE = f"The file is larger than {MOST_BYTES // 1024**2} MB, which is the limit."
EMPTY_FORMATTING = (
    "Most of it is the formatting of empty cells. Delete the empty rows under the table and the empty columns beside "
    "it, and save it again, or save it as CSV."
)
