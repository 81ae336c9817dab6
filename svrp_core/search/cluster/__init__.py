"""The search's tasks on a Dask cluster. Only these modules need the `dask` extra."""
