"""Covariate models of what each test activity finds, as in C-SFRAT."""
