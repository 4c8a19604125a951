# Settings for every survey of this study. README.md, beside this file, explains them all.
papers: true
