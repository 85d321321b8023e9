"""Frobenius inversion loses digits with an ill-conditioned real part, and "auto" does not."""

import warnings

from quadext import numeric

warnings.simplefilter("ignore", numeric.AccuracyWarning)
print("condition of the real part   frobenius        lu      auto")
for condition in 1e1, 1e5, 1e9, 1e13:
    X = numeric.gallery.with_ill_conditioned_real_part(100, condition, seed=1)
    frobenius, lu, auto = (
        max(numeric.residuals(X, numeric.inv(X, method))) for method in ("frobenius", "lu", "auto")
    )
    print(f"{condition:26.0e}   {frobenius:9.1e} {lu:9.1e} {auto:9.1e}")
    assert auto < 100 * lu
assert frobenius > 1e6 * lu
