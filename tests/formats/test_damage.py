"""Whatever happens to a file, the answer is a problem or an InputError."""

from contextlib import suppress
from random import Random

import pytest

from svrp_core.formats.template import template_workbook
from svrp_core.model.base import InputError
from tests.formats.test_benchmark_files import SOLOMON, VRPLIB
from tests.formats.test_matrices import PAIRS, SQUARE, STOPS
from tests.formats.test_settings_and_saved import SETTINGS
from tests.formats.test_tables import CLEAN, GERMAN

_SCRAPS = [
    *',;\t\n"-.:e0 9%[]{}=',
    "",
    "1e400",
    "9" * 30,
    "nan",
    "inf",
    "²",
    "٣",
    "depot",
    "pm",
    "\n\n",
]
ROUNDS = 200


def damaged(text, random):
    for _ in range(random.randint(1, 3)):
        at = random.randrange(len(text) + 1)
        text = text[:at] + random.choice(_SCRAPS) + text[at + random.choice([0, 1, 3, 12, 60]) :]
    return text


@pytest.mark.parametrize(
    ("role", "text"),
    [("input", text) for text in (CLEAN, GERMAN, VRPLIB, SOLOMON)]
    + [("distances", SQUARE), ("durations", "from,to,time\n" + PAIRS), ("settings", SETTINGS)],
    ids=["csv", "semicolons", "vrplib", "solomon", "square", "pairs", "settings"],
)
@pytest.mark.filterwarnings("error")
def test_damaged_text(check, role, text):
    random, read = Random(1), 0
    for _ in range(ROUNDS):
        changed = damaged(text, random)
        with suppress(InputError):
            check(changed) if role == "input" else check(STOPS, **{role: changed})
            read += 1
    assert 0 < read < ROUNDS


def test_a_workbook_cut_short(check):
    content = template_workbook()
    for end in range(100, len(content) - 100, 500):
        with pytest.raises(InputError, match="damaged"):
            check(content[:end])
