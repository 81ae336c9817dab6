"""Taking a plan apart: string removal (Christiaens and Vanden Berghe, 2020) and tail swaps."""

import numpy as np

from svrp_core.search.kernel.state import NOWHERE, Search
from svrp_core.search.kernel.tours import (
    claim_stops,
    count_tour,
    empty_slot,
    fits,
    has_spare_vehicle,
    pick,
    position_of,
    refresh,
    remove_stops,
    touch,
)
from svrp_core.search.kernel.trips import rearrange_trips
from svrp_core.simulation.kernel.arrays import ANY_KIND, TIME_TOLERANCE
from svrp_core.simulation.kernel.compiling import as_int, inlined, inner

_MEAN_REMOVED = 10
_LONGEST_STRING = 10
_WIDE_RUIN = 2.5  # times both of these
_TAIL_SWAP_CHANCE = 0.2
_RESHAPE_SHARE = 0.1  # of tail swaps that split a tour, and again that join two
_KIND_CHANCE = 0.2
_SPLIT_CHANCE = 0.5
_SPLIT_END_CHANCE = 0.1  # that the part which a split string spares grows no further
_LONGEST_DISSOLVED = 40
_MOST_RETRIED = 5  # unserved customers that get another chance in one iteration
_HARDENING = 0.002  # after the absence counters of Christiaens and Vanden Berghe
_LONGEST_DELAY = 180.0


@inner
def ruin(s: Search) -> None:
    """Remove customers near a random one, and leave every touched tour refreshed."""
    seed = _random_customer(s)
    slot = as_int(s.slot_of[seed])
    if slot != NOWHERE and np.random.random() < s.tactics.dissolve_chance:
        _dissolve(s, slot)
    first_cut, second_cut = _remove_strings(s, seed)
    if s.tally.unserved > 0:
        _retry_unserved(s, seed)
    if first_cut and np.random.random() < _TAIL_SWAP_CHANCE:
        _swap_some_tails(s, first_cut, second_cut)
    if len(s.net.kinds) > 1 and s.tally.touched and np.random.random() < _KIND_CHANCE:
        _change_kind(s, as_int(s.touched[0]))
    for index in range(s.tally.touched):
        if s.tactics.reloading:
            rearrange_trips(s, as_int(s.touched[index]))
        refresh(s, as_int(s.touched[index]))


@inlined
def retime(s: Search) -> None:
    """Try another safety margin or a later start for one tour."""
    slot = as_int(s.slot_of[_random_customer(s)])
    if slot == NOWHERE:
        return
    touch(s, slot)
    tour = s.now.tours[slot]
    if s.net.rules.serves_early or np.random.random() < 0.5:
        tour.margin = min(max(tour.margin + 2 * np.random.random() - 1, 0.0), 6.0)
    else:
        step = (2 * np.random.random() - 1) ** 3 * _LONGEST_DELAY / 2
        tour.delay = min(max(tour.delay + step, -_LONGEST_DELAY), _LONGEST_DELAY)


@inlined
def _random_customer(s: Search) -> int:
    return int(s.net.rules.depots + pick(len(s.net.places) - s.net.rules.depots))


@inlined
def _dissolve(s: Search, slot: int) -> None:
    if s.now.tours[slot].length <= _LONGEST_DISSOLVED:
        remove_stops(s, slot, 1, s.now.tours[slot].length)


@inlined
def _remove_strings(s: Search, seed: int) -> tuple[int, int]:
    """One string from each of a few tours. Returns where the first two were cut, or 0."""
    customers = len(s.net.places) - s.net.rules.depots
    size = _WIDE_RUIN if np.random.random() < s.tactics.wide_chance else 1.0
    longest = min(size * _LONGEST_STRING, customers / max(s.tally.tours, 1))
    strings = int(1 + np.random.random() * (4 * size * _MEAN_REMOVED / (1 + longest) - 1))
    first_cut = second_cut = 0
    for customer in s.near[seed]:
        slot = as_int(s.slot_of[customer])
        if slot == NOWHERE or s.notes[slot].touched:
            continue
        cut = _remove_string(s, slot, position_of(s, customer), longest)
        first_cut = cut if s.tally.touched == 1 else first_cut
        second_cut = cut if s.tally.touched == 2 else second_cut
        if s.tally.touched >= strings:
            break
    return first_cut, second_cut


@inlined
def _remove_string(s: Search, slot: int, position: int, longest: float) -> int:
    length = s.now.tours[slot].length
    count, spared = int(1 + np.random.random() * min(length, longest)), 0
    if 1 < count < length and np.random.random() < _SPLIT_CHANCE:
        spared = 1
        while count + spared < length and np.random.random() > _SPLIT_END_CHANCE:
            spared += 1
    span = count + spared
    earliest, latest = max(1, position - span + 1), min(position, length - span + 1)
    first = earliest + pick(latest - earliest + 1)
    before = 1 + pick(count - 1) if spared else count
    remove_stops(s, slot, first + before + spared, count - before)
    remove_stops(s, slot, first, before)
    return first


@inlined
def _retry_unserved(s: Search, seed: int) -> None:
    retried = 0
    for customer in s.near[seed]:
        if s.unserved[customer] and retried < _MOST_RETRIED:
            s.removed[s.tally.removed] = customer
            s.tally.removed += 1
            s.hardness[customer] += _HARDENING
            charge_unserved(s, customer, -1.0)
            retried += 1


@inlined
def charge_unserved(s: Search, customer: int, sign: float) -> None:
    s.tally.unserved_change += sign * s.goal.unserved_weight * s.net.places[customer].priority
    s.tally.pressure_change += sign * s.tally.pressure * s.hardness[customer]


@inner
def _swap_some_tails(s: Search, first_cut: int, second_cut: int) -> None:
    """Cross the first two ruined tours at their cuts; or split the first, or join them."""
    one, draw = as_int(s.touched[0]), np.random.random()
    kind = s.now.tours[one].kind
    if draw < _RESHAPE_SHARE and has_spare_vehicle(s, kind) and s.now.tours[one].length:
        other, second_cut = empty_slot(s, kind), 1
    elif second_cut:
        other = as_int(s.touched[1])
        if draw > 1 - _RESHAPE_SHARE:
            first_cut, second_cut = s.now.tours[one].length + 1, 1
    else:
        return
    if _tails_fit(s, one, first_cut, other, second_cut) and _tails_fit(
        s, other, second_cut, one, first_cut
    ):
        _swap_tails(s, one, first_cut, other, second_cut)


@inner
def _tails_fit(s: Search, head: int, head_cut: int, tail: int, tail_cut: int) -> bool:
    """A quick look at load and time. Times are from before the ruin, and only roughly right."""
    net, stops, load = s.net, s.now.stops, 0.0
    tail_length = s.now.tours[tail].length + 1 - tail_cut
    for position in range(1, head_cut):
        load = _load_after(s, stops[head, position], load)
    for position in range(tail_cut, tail_cut + tail_length):
        if net.places[stops[tail, position]].only_kind != ANY_KIND:
            return False
        load = _load_after(s, stops[tail, position], load)
    vehicle = net.kinds[s.now.tours[head].kind]
    if vehicle.closed:
        return False
    if net.rules.hard_windows and tail_length:
        stop = stops[tail, tail_cut]
        arrival = (
            s.now.visits[head, head_cut - 1].leave + net.duration[stops[head, head_cut - 1], stop]
        )
        if arrival > net.places[stop].closes + TIME_TOLERANCE:
            return False
    has_room = head_cut + tail_length < stops.shape[1] - 1
    return has_room and fits(vehicle, load)


@inlined
def _load_after(s: Search, stop: int, load: float) -> float:
    return 0.0 if stop < s.net.rules.depots else float(load + s.net.places[stop].planned_load)


@inlined
def _swap_tails(s: Search, one: int, one_cut: int, other: int, other_cut: int) -> None:
    stops, tours = s.now.stops, s.now.tours
    one_tail, other_tail = tours[one].length + 1 - one_cut, tours[other].length + 1 - other_cut
    for slot in (one, other):
        touch(s, slot)
        count_tour(s, slot, -1)
    for step in range(max(one_tail, other_tail)):
        mine, theirs = stops[one, one_cut + step], stops[other, other_cut + step]
        stops[one, one_cut + step], stops[other, other_cut + step] = theirs, mine
    tours[one].length += other_tail - one_tail
    tours[other].length += one_tail - other_tail
    for slot in (one, other):
        count_tour(s, slot, 1)
        claim_stops(s, slot)


@inlined
def _change_kind(s: Search, slot: int) -> None:
    """Give a tour a spare vehicle of another kind, or trade with the last touched tour.

    Stops that no longer fit are removed.
    """
    tour, kind, kinds = s.now.tours[slot], pick(len(s.net.kinds)), s.net.kinds
    other = as_int(s.touched[s.tally.touched - 1])
    has_spare = s.used[kind] < kinds[kind].count
    kind = kind if has_spare else s.now.tours[other].kind
    if kinds[kind].locked or kinds[tour.kind].locked or tour.length == 0:
        return
    if has_spare:
        count_tour(s, slot, -1)
        tour.kind = kind
        count_tour(s, slot, 1)
    elif s.now.tours[other].length:
        tour.kind, s.now.tours[other].kind = kind, tour.kind
        _shed_overload(s, other)
    _shed_overload(s, slot)


@inner
def _shed_overload(s: Search, slot: int) -> None:
    tour, stops, load = s.now.tours[slot], s.now.stops[slot], 0.0
    from_the_front = np.random.random() < 0.5
    for step in range(tour.length):
        position = tour.length - step if from_the_front else step + 1
        load = _load_after(s, stops[position], load)
        if not fits(s.net.kinds[tour.kind], load):
            remove_stops(s, slot, 1 if from_the_front else position, tour.length - step)
            break
