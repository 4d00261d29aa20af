"""An exact index of a family of sets: counts, the i-th set and shares without listing."""
