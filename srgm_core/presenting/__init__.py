"""The data and the results as a notebook shows them. `common/presentable.py` calls these modules by name."""
