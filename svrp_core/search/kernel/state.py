"""The search's memory. A tour is a route under construction; it lives in a numbered slot."""

from typing import NamedTuple

import numpy as np

from svrp_core.simulation.kernel.arrays import (
    FIGURES,
    Days,
    Doubles,
    Floats,
    Ints,
    Network,
    Record,
    Records,
    Scratch,
)

# How a tour gets its value.
BY_ESTIMATE = 0  # nothing is random and no penalty can arise, so the estimate is exact
BY_POISSON = 1
BY_SIMULATION = 2

# Rows of `Search.total`: the plan's cost now, as saved and with a trial; the best trial's own cost.
NOW, SAVED, WITH_TRIAL, KEPT_TRIAL = range(4)

NOWHERE = -1  # the slot of a customer that is removed or unserved

# One number to make small: a weighted sum of mean figures, risk, and penalties.
GOAL = np.dtype(
    [
        ("weights", "f8", (FIGURES,)),  # on the mean of each figure but the duration
        ("std_weight", "f8"),
        ("tail_weight", "f8"),  # on the excess of the worst days' cost over the mean
        ("tail_share", "f8"),
        ("tail_score", "f8"),  # where the tail begins, in standard deviations
        ("longest_weight", "f8"),
        ("longest_minutes", "f8"),  # about how long the longest route is
        ("target_weight", "f8"),
        ("most_missed", "f8"),  # share of days, at each stop
        ("most_short", "f8"),  # share of days, on each route
        ("unserved_weight", "f8"),  # for each unit of priority
        ("least_unserved_penalty", "f8"),
        ("most_tours", "i8"),
    ]
)

# What the goal charges a vehicle kind, for estimates.
RATES = np.dtype(
    [
        ("vehicle", "f8"),
        ("distance", "f8"),
        ("driving", "f8"),
        ("duration", "f8"),
        ("overtime", "f8"),  # on top of the duration's rate
        ("detour", "f8"),  # the least that a unit of added distance costs, all told
        ("paid_detour", "f8"),  # the same on a tour with no waiting for it to replace
        ("late", "f8"),
        ("miss", "f8"),
        ("shortfall", "f8"),
        ("stockout", "f8"),
    ]
)

# What the problem's own properties say about how to search it.
TACTICS = np.dtype(
    [
        ("scoring", "i8"),
        ("shortlist", "i8"),  # insertions simulated at most, for a customer
        ("nearby", "i8"),  # only the tours of this many neighbours are tried; 0 tries all
        ("timed", "?"),  # times matter to the goal or to a hard rule
        ("by_trip", "?"),  # there is volume, or there are reloads
        ("reloading", "?"),
        ("risky", "?"),  # the goal needs each day's total cost
        ("reversible", "?"),
        ("time_is_distance", "?"),
        ("pace", "f8"),  # on legs in estimates; one where hard rules need nominal times
        ("presence", "f8"),
        ("lot", "f8"),
        ("guess_chance", "f8"),  # that an iteration inserts by estimates, and simulates only then
        ("retime_chance", "f8"),
        ("wide_chance", "f8"),  # of a larger ruin
        ("new_tour_chance", "f8"),
        ("dissolve_chance", "f8"),
    ],
    align=True,
)

TOUR = np.dtype(
    [
        ("kind", "i8"),
        ("length", "i8"),
        ("margin", "f8"),  # of its timetable
        ("delay", "f8"),
        ("lawful", "?"),
        ("first_free", "i8"),  # position; stops before it are locked as the start
        ("reloads", "i8"),
        ("load", "f8"),  # of its lightest trip
        ("mean_load", "f8"),
        ("load_variance", "f8"),
        ("distance", "f8"),
        ("driving", "f8"),
        ("busy", "f8"),  # minutes of driving and service
        ("end", "f8"),  # when leaving at the opening
        ("latest_departure", "f8"),  # that makes no stop later than it has to be
        ("duration", "f8"),
        ("duration_std", "f8"),
        ("estimate", "f8"),  # of what its duration costs
        ("screened", "f8"),  # its value on the current block of days
        ("judged", "f8"),  # and on all of them
    ],
    align=True,
)

# A stop's times when its tour leaves at the opening.
VISIT = np.dtype(
    [
        ("minutes", "f8"),  # of the leg that enters it
        ("leave", "f8"),
        ("busy", "f8"),  # up to leaving it
        ("latest", "f8"),  # arrival that makes no stop later than it has to be
        ("variance", "f8"),  # of the time of leaving
        ("trip_load", "f8"),  # of the trip that its leg belongs to
        ("trip_volume", "f8"),
    ]
)

SLOT_NOTES = np.dtype(
    [("touched", "?"), ("differs_from_best", "?"), ("short_days", "f8")], align=True
)
OPTION = np.dtype([("estimate", "f8"), ("slot", "i8"), ("kind", "i8"), ("position", "i8")])

TALLY = np.dtype(
    [
        ("started", "i8"),
        ("slots", "i8"),  # in use or used before; all others are empty
        ("tours", "i8"),
        ("touched", "i8"),
        ("removed", "i8"),
        ("options", "i8"),
        ("most_options", "i8"),
        ("dearest", "f8"),  # estimate that is still of use
        ("stamp", "i8"),
        ("block", "i8"),  # of days, that screens changes now
        ("change", "f8"),  # of the value on that block, in this iteration
        ("screened_risk", "f8"),
        ("saved_risk", "f8"),
        ("unserved_change", "f8"),
        ("pressure", "f8"),  # to leave out easy customers, who may yet fit, and not hard ones
        ("pressure_change", "f8"),
        ("hope", "f8"),  # what reversals or a lower risk may still win back in an iteration
        ("judged_change", "f8"),
        ("pending_risk", "f8"),
        ("value", "f8"),  # of the plan on all days, with its risk and without the unserved
        ("risk", "f8"),
        ("unserved", "f8"),  # their penalty
        ("best", "f8"),
        ("pooled", "i8"),
        ("pooled_stops", "i8"),
        ("pooling", "i8"),
    ]
)

POOLED = np.dtype(
    [
        ("key", "u8"),
        ("kind", "i8"),
        ("first", "i8"),
        ("length", "i8"),
        ("margin", "f8"),
        ("delay", "f8"),
        ("plan_value", "f8"),  # of the best plan that it was seen in
    ]
)


class Tours(NamedTuple):
    tours: Records  # [slot] TOUR
    stops: Ints  # [slot, position], with a depot at each end
    legs: Floats  # [slot, position]: distance of the leg that enters it
    visits: Records  # [slot, position] VISIT
    costs: Floats  # [slot, day of the current block]


class Verdicts(NamedTuple):
    """Tours on all days. Costs are kept only where the goal has risk in it."""

    values: Doubles  # [slot, block]
    costs: Floats  # [slot, block, day]
    total: Floats  # [day]


class Pool(NamedTuple):
    table: Ints  # open addressing, by key: an entry's index plus one
    entries: Records  # POOLED
    stops: Ints


class Search(NamedTuple):
    net: Network
    days: Days
    work: Scratch
    goal: Record  # GOAL
    rates: Records  # [kind] RATES
    tactics: Record  # TACTICS
    inward: Floats  # distances as [to, from], so that both ends of a detour read one row
    near: Ints  # [customer]: itself, then other customers by distance
    return_trips: Doubles  # [kind, mean load in lots], for Poisson demand
    tally: Record  # TALLY
    now: Tours
    saved: Tours  # touched slots as the iteration found them
    best_tours: Records
    best_stops: Ints
    judged: Verdicts
    pending: Verdicts  # of the touched slots, while they are judged
    total: Floats  # [row, day of the current block]: see NOW and its like
    notes: Records  # [slot] SLOT_NOTES
    slot_of: Ints  # [place]
    unserved: Ints  # [place]: 1 where the accepted plan leaves it out
    hardness: Doubles  # [place]: grows with its load, and each time that it finds no room
    used: Ints  # [kind]
    touched: Ints
    seen: Ints  # [slot + 1]: the stamp of the last shortlist that gathered it
    gathered: Ints  # slots to scan for an insertion
    removed: Ints
    keys: Doubles  # that order the removed customers
    options: Records  # OPTION, cheapest first
    misses: Doubles  # [place], while judging
    trial: Ints  # the stops of a route to be scored
    trial_plan: Floats  # [waits or refill levels, position]
    pool: Pool
