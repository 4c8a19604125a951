"""The local page: a thin layer over the files of a study, which is the working directory."""
