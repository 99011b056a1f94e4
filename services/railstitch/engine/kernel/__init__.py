"""The compiled search: small typed functions over the tables in `tables`.

The state is each train's path and each resource's queue of claims. Times follow from those.
"""
