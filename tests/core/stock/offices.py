"""Small invented records, with answers that can be worked out by hand."""

import numpy as np

from core.dataset import Dataset, table


def yearly_logbook(rates, effort=100.0, first=2001, **more):
    rates = np.array(rates, float)
    return table("logbook", year=first + np.arange(rates.size), effort=effort, catch=rates * effort, **more)


def monthly_logbook(rates, by_month, effort=10.0, first=2001, **more):
    """`by_month` multiplies each year's rate."""
    years, months = np.repeat(first + np.arange(len(rates)), len(by_month)), list(by_month) * len(rates)
    efforts = np.repeat(np.broadcast_to(effort, len(rates)), len(by_month))
    catch = np.outer(rates, list(by_month.values())).ravel() * efforts
    return table("logbook", year=years, month=months, effort=efforts, catch=catch, **more)


def series(values, name="stock", first=2001):
    return table("series", name=name, year=first + np.arange(len(values)), value=values)


def counted(recruits, z, *, oldest=5, first=2001):
    """An exact lake: fish by age from the year classes, caught at one effort."""
    ages = np.arange(oldest)
    numbers = np.array(
        [
            np.array(recruits[year : year + oldest])[::-1] * np.exp(-z * ages)
            for year in range(len(recruits) - oldest + 1)
        ]
    )
    weights = np.array([7.0, 20, 28, 33, 37])[:oldest]
    caught = numbers * np.append(0.4, np.ones(oldest - 1))
    fish = table(
        "fish",
        year=np.repeat(first + np.arange(len(numbers)), oldest),
        age=np.tile(ages, len(numbers)),
        weight=np.tile(weights, len(numbers)),
        count=(400 * caught / caught.sum(1, keepdims=True)).round().ravel(),
    )
    return Dataset(fish=fish, logbook=yearly_logbook(caught @ weights, first=first)), numbers[
        :, 1:
    ] @ weights[1:]


def codes(messages):
    return [message.code for message in messages]
