"""Find a sheet's header, the data-collection tool that wrote it, and the column of each question."""
