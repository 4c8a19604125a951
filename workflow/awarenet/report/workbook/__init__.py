"""A survey's tables as one workbook: a contents sheet, tables to read, and then the full tables."""
