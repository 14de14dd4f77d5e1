"""What kind of soil a description names, in English or Russian."""

from __future__ import annotations

import re
from functools import lru_cache

from .profile import Layer

# Nouns, but for coarse soils, which Russian names by an adjective. Of two that start together, the first wins.
_KINDS = {
    "silt": r"супес[ьи]|суп|ил|илы|silts?|(sandy|silty?) loams?",
    "loam": r"суглин(ок|ки)|сугл|(clay )?loams?",
    "clay": r"глин[аы]|clays?",
    "sand": r"пес(ок|ки)|sands?",
    "gravel": r"гравий|галька|галечник\w*|щебень|дресва|(гравийн|щебенист|дресвян|валунн|глыбов)\w+ грунт\w*|gravels?",
    "peat": r"торфы?|peats?",
}
_KIND = re.compile(r"\b(?:" + "|".join(f"(?P<{kind}>{words})" for kind, words in _KINDS.items()) + r")\b", re.I)
_PEATY = re.compile(r"торф|сапропел|\bpeat", re.I)
_PLASTICITY = {"gravel": 0.0, "sand": 0.0, "silt": 4.0, "loam": 12.0, "clay": 25.0}


@lru_cache(maxsize=4096)
def kind_named(description: str) -> str | None:
    """The first soil that it names: what follows is lenses, filler or inclusions.

    >>> [kind_named(each) for each in ("Глина песчанистая", "silty SAND with clay", "Песчаник")]
    ['clay', 'sand', None]
    """
    found = _KIND.search(description)
    return found.lastgroup if found else None


def plasticity_by_name(layer: Layer) -> float | None:
    """In %. A log may name its soils in the column of their codes."""
    return _PLASTICITY.get(kind_named(layer.soil_name) or kind_named(layer.soil) or "")


def is_peaty(layer: Layer) -> bool:
    return bool(_PEATY.search(f"{layer.soil_name} {layer.soil}"))
