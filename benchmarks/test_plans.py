"""Design test plans across the standard's whole range: worst time and worst error of the true risks."""

import time
from itertools import product

from renewal.reliability.test_plans import design_test_plan

RISKS = (0.05, 0.1, 0.2, 0.3)
RATIOS = (1.5, 1.75, 2.0, 3.0, 5.0)


def main() -> None:
    print("kind        designs  slowest, s  worst risk error  one-failure plans")
    for kind in ("sequential", "combined"):
        seconds, errors, single = [], [], 0
        for alpha, beta, ratio in product(RISKS, RISKS, RATIOS):
            started = time.perf_counter()
            plan = design_test_plan(alpha, beta, ratio, kind)
            seconds.append(time.perf_counter() - started)
            # Here a test that stops at the first failure already has less than the nominal risks.
            if (1 - alpha) ** ratio < beta:
                single += 1
            else:
                errors.append(max(abs(plan.true_alpha - alpha), abs(plan.true_beta - beta)))
        print(f"{kind:<11} {len(seconds):>7}  {max(seconds):>10.2f}  {max(errors):>16.1e}  {single:>17}")


if __name__ == "__main__":
    main()
