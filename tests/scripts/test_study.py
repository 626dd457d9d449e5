"""What keeps `make study` from publishing a broken run or a stale sentence. `make test-study` runs this."""

import os
import tempfile
import unittest
from pathlib import Path

from mxtools.study.comparison_data import Comparison
from mxtools.study.figures import digits, duration, effect
from mxtools.study.page import Page
from mxtools.study.pictures import MARKERS
from mxtools.study.runs import check_checksums, collectors_in, lacked_memory, run_study_sweep
from mxtools.support.collectors import list_collectors
from mxtools.support.command import Failure
from mxtools.support.simulator import Simulator
from mxtools.support.sweeps import Run, Sweep


def sweep_of(text: str) -> Sweep:
    with tempfile.TemporaryDirectory() as name:
        file = Path(name) / "sweep.yaml"
        file.write_text(text)
        return run_study_sweep(Simulator(os.environ["MXSIM"]), file, Path(name) / "out")


class Sweeps(unittest.TestCase):
    def test_want_of_memory_is_a_finding(self) -> None:
        sweep = sweep_of("workload.scale: 0.01\ncollector.name: none\nvary: {heap.size: [128KiB, 16MiB]}")
        self.assertEqual([run.cells["status"] for run in sweep.runs], ["out_of_memory", "ok"])
        with self.assertRaisesRegex(Failure, "needs cycles"):
            sweep.runs[0]["cycles"]

    def test_a_refused_heap_is_a_finding(self) -> None:
        sweep = sweep_of("workload.scale: 0.01\nvary: {heap.size: [2x]}")
        self.assertEqual(sweep.one(heap="2x").cells["status"], "refused")

    def test_any_other_failure_stops_the_study(self) -> None:
        with self.assertRaisesRegex(Failure, "cycle_limit"):
            sweep_of("vary: {sim.max_cycles: [1000]}")
        for status, failure in [("violation", "heap.size"), ("crashed", ""), ("missing", ""), ("refused", "disk full")]:
            self.assertFalse(lacked_memory(Run({"status": status, "failure": failure}, Path())))

    def test_a_bad_file_stops_the_study(self) -> None:
        with self.assertRaisesRegex(Failure, "status 2"):
            sweep_of("vary: {no.such.key: [1]}")

    def test_checksums_must_agree(self) -> None:
        sweep = sweep_of("collector.name: none\nvary: {workload.scale: [0.005, 0.01], workload.threads: [1, 2]}")
        check_checksums(sweep.all(scale="0.01"))
        with self.assertRaisesRegex(Failure, "checksums differ"):
            check_checksums(sweep.runs)


class Collectors(unittest.TestCase):
    KNOWN = list_collectors(Simulator(os.environ["MXSIM"]))

    def test_every_marker_can_be_drawn(self) -> None:
        self.assertLessEqual({collector.marker for collector in self.KNOWN.values()}, set(MARKERS))

    def test_order_and_traits_come_from_mxsim(self) -> None:
        names = "vary: {collector.name: [none, zgc, g1, maxwell]}"
        sweep = sweep_of(f"cases: {{program: {{small: {{workload.scale: 0.001}}}}}}\n{names}")
        data = Comparison(sweep, sweep, self.KNOWN)
        self.assertEqual(list(data.collectors), ["maxwell", "g1", "zgc", "none"])
        self.assertEqual(data.copying_stopped(), ["g1"])
        with self.assertRaisesRegex(Failure, "runs of none, zgc, maxwell, which"):
            collectors_in(sweep, {"g1": self.KNOWN["g1"]})


class Pages(unittest.TestCase):
    def test_a_claim_must_hold_and_be_made(self) -> None:
        page = Page()
        page.claim("is faster", True)
        page.check_claims(["It is\n  faster."])
        with self.assertRaisesRegex(Failure, "in no template"):
            page.check_claims(["It is slower."])
        page.claim("It is", False)
        with self.assertRaisesRegex(Failure, "no longer true"):
            page.check_claims(["It is faster."])


class Figures(unittest.TestCase):
    def test_an_effect_must_stand_out_from_noise(self) -> None:
        # With a steady baseline the interval is the plain one: t(2) * 10 / sqrt(3).
        self.assertEqual(str(effect([100, 110, 120], [100, 100, 100])), "+10.0 ± 24.8")
        self.assertEqual(str(effect([109, 110, 111], [100, 100, 100])), "**+10.0 ± 2.5**")
        self.assertFalse(effect([101, 101], [100, 100]).is_clear)
        self.assertEqual(str(effect([90, 110], [90, 110])), "same")

    def test_rounding_carries_into_the_next_digit_and_unit(self) -> None:
        self.assertEqual([digits(value) for value in (9.96, 0.0123, 1234)], ["10", "0.012", "1,200"])
        self.assertEqual([duration(cycles) for cycles in (14e3, 1.399e6, 4.2e11)], ["10 µs", "1.0 ms", "300 s"])
