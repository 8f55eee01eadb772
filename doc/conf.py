"""Builds the manual alone: sphinx-build doc OUTPUT."""

from pathlib import Path

project = "mamp"
release = (Path(__file__).parent.parent / "VERSION").read_text().strip()
root_doc = "mamp"
exclude_patterns = ["outside-project"]
html_logo = "figures/icon.png"
html_show_copyright = False
