"""The local web app. It is a thin layer over the files of the study in the working directory."""
