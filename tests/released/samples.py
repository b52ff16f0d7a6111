"""The simulated data behind the recorded answers. A change here spoils the record.

`RandomState` draws the same on every numpy, and rounding hides the last bits of its logarithms.
Nothing is shared with other tests, so that their helpers stay free to change.
"""

from collections import Counter

import numpy as np

BOLTZMANN = 8.617e-5
MONTH = 365.25 / 12


def rounded(values):
    return np.array([float(f"{value:.5g}") for value in values])


def table(**columns):
    """Rows under a header, as a range holds them."""
    cells = [np.asarray(column).tolist() for column in columns.values()]
    return [list(columns), *map(list, zip(*cells, strict=True))]


def watched(lives, ends, **columns):
    """Each unit until it fails or reaches its end."""
    status = np.where(lives <= ends, "F", "S")
    return table(Time=rounded(np.minimum(lives, ends)), Status=status, **columns)


def weibull(seed, n, shape=1.8, scale=1000.0):
    return scale * np.random.RandomState(seed).weibull(shape, n)


def uniform(seed, n, low, high):
    return np.random.RandomState(seed).uniform(low, high, n)


# One sample of lives


def complete(seed, n):
    return watched(weibull(seed, n), np.inf)


def type_two(seed, n, failures):
    lives = weibull(seed, n)
    return watched(lives, np.sort(lives)[failures - 1])


def timed(seed, n, end=900.0):
    return watched(weibull(seed, n), end)


def censored(seed, n):
    return watched(weibull(seed, n), uniform(seed + 1, n, 100, 2000))


def counted(seed, n):
    """A young fleet, with a row for each age and status."""
    lives, ages = np.ceil(weibull(seed, n) / 10) * 10, np.resize([60, 120, 180, 240], n)
    rows = Counter(map(tuple, watched(lives, ages)[1:]))
    return [["Time", "Status", "Count"], *([*row, count] for row, count in sorted(rows.items()))]


def inspections(lives, steps, last):
    """The visits on each side of each life. A blank is no start, or no end."""
    starts = np.minimum(np.floor(lives / steps), last) * steps
    ends = np.where(lives > last * steps, None, starts + steps)
    return np.where(starts > 0, starts, None), ends


def inspected(seed, n):
    rows = Counter(zip(*inspections(np.sort(weibull(seed, n)), 200.0, 7), strict=True))
    return [["Start", "End", "Count"], *([*row, count] for row, count in rows.items())]


def inspected_apart(seed, n, lives=None):
    """Each unit has visits of its own."""
    lives = weibull(seed, n) if lives is None else lives
    starts, ends = inspections(lives, uniform(seed + 1, n, 100, 300).round(), 7)
    return table(Start=starts, End=ends)


def left_censored(seed, n):
    lives = rounded(weibull(seed, n)).tolist()
    return ["<400" if life < 400 else "1500+" if life > 1500 else life for life in lives]


def entered(seed, lives):
    """Of these units, those that were still working at an age of entry."""
    entry = uniform(seed, len(lives), -150, 600).clip(0).round()
    seen = lives > entry + 1
    return watched(lives[seen], entry[seen] + 1100, Entry=entry[seen])


def shifted(seed, n):
    return watched(400 + weibull(seed, n, 2.2, 600), uniform(seed + 1, n, 600, 2200))


def partly_defective(seed, n):
    lives = np.where(uniform(seed + 1, n, 0, 1) < 0.4, weibull(seed, n, 2, 300), np.inf)
    return watched(lives, uniform(seed + 2, n, 400, 1500))


def mixed_lives(seed, n):
    is_weak = uniform(seed + 1, n, 0, 1) < 0.3
    return np.where(is_weak, weibull(seed, n, 2, 200), weibull(seed + 2, n, 5, 1200))


def mixed(seed, n):
    return watched(mixed_lives(seed, n), uniform(seed + 3, n, 800, 2500))


def with_modes(seed, n):
    seals, bearings = weibull(seed, n, 0.9, 2500), weibull(seed + 1, n, 3.5, 1100)
    lives, ends = np.minimum(seals, bearings), uniform(seed + 2, n, 500, 2000)
    modes = np.where(lives > ends, None, np.where(seals < bearings, "Seal", "Bearing"))
    return watched(lives, ends, Mode=modes)


def with_column(rows, heading, values):
    return [[*row, value] for row, value in zip(rows, [heading, *values], strict=False)]


def in_groups(*samples):
    """Tables with one header, joined under the names A, B and so on."""
    rows = [[*row, name] for name, each in zip("ABCDEF", samples, strict=False) for row in each[1:]]
    return [[*samples[0][0], "Group"], *rows]


# Accelerated tests


def stressed_lives(seed, levels, each):
    """Lives at each level of temperature, and of volts and humidity where it has them."""
    stresses = np.repeat(np.array(levels, float).reshape(len(levels), -1), each, axis=0)
    log_scale = 0.6 / BOLTZMANN * (1 / (stresses[:, 0] + 273.15) - 1 / 398.15)
    log_scale -= np.log(stresses[:, 1:] / stresses[0, 1:]).sum(axis=1) * 1.5
    columns = dict(zip(("Temperature", "Volts", "Humidity"), stresses.T, strict=False))
    return weibull(seed, len(stresses), 2.2) * np.exp(log_scale), columns


def stressed(seed, levels, each, ends=np.inf):
    lives, columns = stressed_lives(seed, levels, each)
    return watched(lives, ends, **columns)


def stressed_and_inspected(seed, levels, each):
    lives, columns = stressed_lives(seed, levels, each)
    starts, ends = inspections(lives, 250.0, 10)
    return table(Start=starts, End=ends, **columns)


def stressed_and_entered(seed, levels, each):
    lives, columns = stressed_lives(seed, levels, each)
    entry = rounded(np.minimum(lives / 2, uniform(seed + 1, len(lives), 0, 200)))
    return watched(lives, 2500.0, Entry=entry, **columns)


# Warranty


def field_data(seed, units):
    """Every failure in a warranty of 150, and half of those from then until 300."""
    lives = np.random.RandomState(seed).lognormal(5.5, 0.5, units)
    is_reported = (lives <= 150) | (lives <= 300) & (uniform(seed + 1, units, 0, 1) < 0.5)
    times = rounded(lives[is_reported]).tolist()
    return {"times": times, "units": units, "warranty_end": 150, "analysis_time": 300}


def nevada_chart(seed, lots, size, warranty=np.inf):
    """Half of the failures after the warranty are reported."""
    returns = []
    for lot in range(lots):
        periods = np.ceil(weibull(seed + lot, size, 1.8, 25))
        periods = periods[(periods <= warranty) | (np.arange(size) % 2 == 0)]
        returns.append([None] * lot + [int(sum(periods == age + 1)) for age in range(lots - lot)])
    return {"shipped": [size] * lots, "returns": returns}


def claims_lists(seed, a_day, by):
    """Fourteen months of shipments and their claims, by day, by month or by serial number."""
    days = np.repeat(np.arange(425), a_day)
    lives = weibull(seed, len(days), 1.5, 70)
    first, unit = np.datetime64("2023-01-01"), "M8[M]" if by == "month" else "M8[D]"
    failed = days + np.floor(uniform(seed + 1, len(days), 0, 1) + lives * MONTH).astype(int)
    is_claimed = (failed < 425) & (lives <= 12)
    shipped, claimed = ((first + each).astype(unit).astype(str) for each in (days, failed))
    if by == "serial":
        serials = np.array([f"SIM-{number}" for number in range(len(days))])
        shipments = table(**{"Serial": serials, "Ship date": shipped})
        claims = table(**{"Claim date": claimed[is_claimed], "Serial": serials[is_claimed]})
    else:
        word = "month" if by == "month" else "date"
        dates, quantities = np.unique(shipped, return_counts=True)
        shipments = table(**{f"Ship {word}": dates, "Quantity": quantities})
        claims = table(
            **{f"Claim {word}": claimed[is_claimed], f"Ship {word}": shipped[is_claimed]}
        )
    return {"shipments": shipments, "claims": claims, "cutoff": "2024-02-29"}
