"""Joins the analyses of a study into verdicts."""
