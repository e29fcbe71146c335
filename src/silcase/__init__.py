"""An open functional-safety workbench."""
