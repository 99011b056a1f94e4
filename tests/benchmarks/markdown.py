"""Reading the benchmarks' tables back."""


def tables_in(text):
    """Each table as a list of rows, by heading."""
    tables = []
    for block in text.split("\n\n"):
        if block.startswith("|"):
            lines = [[c.strip() for c in line[1:-1].split("|")] for line in block.splitlines()]
            headings, _, *rows = lines
            tables.append([dict(zip(headings, row, strict=True)) for row in rows])
    return tables
