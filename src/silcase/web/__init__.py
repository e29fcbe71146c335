"""The workbench: a study in the browser, on this machine only."""
