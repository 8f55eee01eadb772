"""Builds the manual alone: sphinx-build doc OUTPUT."""

project = "mamp"
root_doc = "mamp"
exclude_patterns = ["outside-project"]
html_show_copyright = False
