"""One distribution fitted to life data: the two-parameter kernel, and its calibrated bounds.

The kernel works in plain floats, which a plain fit needs to reach its floor of speed. Most names
here are released, and keep their modules.
"""
