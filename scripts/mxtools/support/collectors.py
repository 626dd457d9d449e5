"""The collectors, as they describe themselves."""

import json
from dataclasses import dataclass

from .simulator import Simulator


@dataclass(frozen=True)
class Collector:
    traits: frozenset[str]
    colour: str
    marker: str


# By name, in mxsim's order.
Collectors = dict[str, Collector]


def list_collectors(mxsim: Simulator) -> Collectors:
    return {
        each["name"]: Collector(frozenset(each["traits"]), each["chart"]["colour"], each["chart"]["marker"])
        for each in json.loads(mxsim.output("list", "collectors", "--json", "-"))
    }
