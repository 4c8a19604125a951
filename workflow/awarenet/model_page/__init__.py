"""`awarenet model --save`: a model's tables, figures and page, with no survey."""
