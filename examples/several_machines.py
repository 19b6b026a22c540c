"""Three presses share a day's orders. After two hours a rush order comes, and they replan."""

import numpy as np

import wttga

random = np.random.default_rng(1)
colours = random.choice(["white", "red", "black"], 40).tolist()
minutes = 5 * random.integers(3, 13, 40)
due = random.choice([180, 300, 420], 40)
is_large = random.random(40) < 0.2

cleaning = {"white": 40, "red": 25, "black": 10}  # to get ready for that colour
day = wttga.Problem(
    minutes,
    random.integers(1, 6, 40),
    due,
    family=colours,
    setup={(old, new): cleaning[new] for old in cleaning for new in cleaning if old != new},
    machines=[
        wttga.Machine("large", current_family="black"),
        wttga.Machine("new", speed=1.25, current_family="white"),
        wttga.Machine("old", speed=0.5, start=60, current_family="red"),
    ],
    eligible=[["large"] if large else None for large in is_large],
)
plan = day.solve(max_generations=50)
print(plan)

begun = [line[plan.start[line] < 120] for line in plan.sequences]
later = day.replace(
    p=[*day.p, 45],
    w=[*day.w, 50],
    d=[*day.d, 240],
    family=[*colours, "red"],
    eligible=[*day.eligible, None],
    release=[0 if any(job in line for line in begun) else 120 for job in range(41)],
    frozen=begun,
).solve(max_generations=50)
moved = np.count_nonzero(later.machine[:40] != plan.machine)
print(f"the rush order ends at minute {later.completion[40]:g}, and {moved} orders change press")
assert later.tardiness[40] == 0
