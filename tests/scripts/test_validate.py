"""The arithmetic and the verdicts of `make validate`."""

import io
import unittest
from contextlib import redirect_stdout

from mxtools.support.command import Failure
from mxtools.support.results import Result
from mxtools.support.sweeps import Sweep
from mxtools.validate import calibration, machine, quantum
from mxtools.validate.formulas import CYCLES, Figure
from mxtools.validate.part import Findings, run_part
from mxtools.validate.published import barriers, objects, spelling
from scratch import InFolder

MARKS = "<!-- make validate-x WRITE=1 -->\n{}<!-- end of validate-x -->\n"


class Parts(InFolder):
    def run_part(self, findings: Findings) -> None:
        self.page, self.printed = self.file("page.md", MARKS.format("old\n")), io.StringIO()
        with redirect_stdout(self.printed):
            run_part("x", lambda: findings, self.page)

    def test_a_part_that_passes_is_written(self) -> None:
        self.run_part(Findings(["one", "two"]))
        self.assertEqual(self.printed.getvalue(), "## validate-x\n\none\n\ntwo\n\n")
        self.assertEqual(self.page.read_text(), MARKS.format("\none\n\ntwo\n\n"))

    def test_a_part_that_fails_is_only_printed(self) -> None:
        for findings, reason in [(Findings(["one"], ["too slow"]), "too slow"), (Findings([]), "printed nothing")]:
            with self.assertRaisesRegex(Failure, f"{reason}\nx failed, so .* is unchanged"):
                self.run_part(findings)
            self.assertIn("".join(findings.blocks), self.printed.getvalue())
            self.assertEqual(self.page.read_text(), MARKS.format("old\n"))


class Quantum(InFolder):
    LOCK_STEP = [990, 1010, 990, 1010]

    def judge(self, strands: int = 8, **extra_cycles: list[int]) -> Findings:
        """Each workload takes LOCK_STEP's cycles in lock step, and so many more at the default quantum."""
        lines = [
            "collector.name,workload.name,case.strands,case.quantum,ipc,cycles,pauses.p99_cycles,pauses.total_cycles"
        ]
        for name, extras in extra_cycles.items():
            default = [cycles + extra for cycles, extra in zip(self.LOCK_STEP, extras)]
            for step, runs in (("default", default), ("lock-step", self.LOCK_STEP)):
                lines += [f"maxwell,{name},{strands},{step},1.5,{cycles},50,500" for cycles in runs]
        self.file("results.csv", "\n".join(lines))
        return quantum.judge(Sweep(self.folder))

    def test_a_row_has_the_error_its_interval_and_the_noise(self) -> None:
        # The differences deviate by sqrt(100 / 3), and t is 3.18. Neighbours in lock step are 20 apart.
        findings = self.judge(splay=[5, 15, 15, 5])
        self.assertIn("| `splay` | 8 | 1.5 | +1.0% ± 0.9 | 1.4% | yes | +0% ± 0 | 0% | +0% ± 0 |", findings.blocks[0])
        self.assertEqual(findings.misses, [])

    def test_the_verdict_follows_the_interval(self) -> None:
        errors = [(-1, 1), (1.5, 1), (-2.5, 1), (-3.5, 1)]
        verdicts = [quantum.Error(*error).verdict for error in errors]
        self.assertEqual(verdicts, ["yes", "by estimate", "unresolved", "**no**"])

    def test_a_miss_fails_unless_it_is_admitted(self) -> None:
        self.assertRegex(self.judge(races=4 * [30]).misses[0], r"\+3.0% from lock step, beyond 2%")
        self.assertEqual(self.judge(32, races=4 * [30]).misses, [])
        self.assertRegex(self.judge(32, races=4 * [50]).misses[0], "beyond 4%")

    def test_a_shared_bias_gets_no_benefit_of_the_doubt(self) -> None:
        findings = self.judge(splay=[0, 50, 50, 0], gcbench=[0, 50, 50, 0])
        self.assertIn("| | Mean | 8 | | +2.5% ± 3.2 | | **no** | | | |", findings.blocks[0])
        self.assertEqual(findings.misses, ["the mean at 8 strands: cycles are +2.5% from lock step, beyond 2%"])

    def test_runs_must_pair_up(self) -> None:
        with self.assertRaisesRegex(Failure, "same even number"):
            self.judge(splay=[0, 0])


class Formulas(unittest.TestCase):
    def test_a_term_keeps_its_precedence(self) -> None:
        self.assertEqual(machine.evaluate("2 * L2_HIT", {"core.load_latency": 3, "l2.latency": 20}), 46)

    def test_a_key_is_untested_if_its_default_would_pass(self) -> None:
        measured = machine.Measurement(Figure("", "", CYCLES, "L2_HIT"), 45, {"core.load_latency": 4, "l2.latency": 41})
        defaults = {"core.load_latency": 3, "l2.latency": 20, "cores": 8}
        self.assertEqual(machine.untested_keys(defaults, [measured]), ["core.load_latency"])


class Calibration(unittest.TestCase):
    def test_the_fit_cancels_the_relative_errors(self) -> None:
        gaps = [calibration.Gap(100, 400, 100), calibration.Gap(90_000, 100_000, 55_000)]
        rate = calibration.fit(gaps)
        self.assertAlmostEqual(sum((gap.unbilled + rate * gap.bytecodes) / gap.in_c - 1 for gap in gaps), 0)


class Published(unittest.TestCase):
    def test_halves_round_outwards_and_zero_has_no_minus(self) -> None:
        self.assertEqual([spelling.whole(value) for value in (2.5, 1234567.4)], ["3", "1,234,567"])
        self.assertEqual([spelling.tenths(value) for value in (0.25, -0.25, -0.04)], ["0.3", "-0.3", "0.0"])
        self.assertEqual([spelling.change(ratio) for ratio in (1.05, 0.9, 0.9999)], ["+5.0%", "-10.0%", "+0.0%"])

    def test_a_barriers_cost_is_against_its_base(self) -> None:
        def results(*runs: tuple[int, int, int]) -> list[Result]:
            return [Result(zip([barriers.TIME, "instructions", "barriers.load.fast"], run)) for run in runs]

        runs = {
            "none": results((50, 1000, 0), (50, 1000, 0)),
            "region": results((100, 1000, 0), (100, 1000, 0)),
            "zgc": results((100, 1200, 40), (400, 1200, 60)),
        }
        row = barriers.row(runs, barriers.Barrier("", "zgc", "region", ["load.fast"]))
        self.assertEqual(row[2:], ["+100.0%", "", "+20.0%", "", "+300.0%", "+20.0%", "50", "4.0"])

    def test_the_median_is_in_the_band_that_reaches_half(self) -> None:
        sizes = [{"from_bytes": size, "objects": count} for size, count in ((16, 4), (32, 1), (64, 5))]
        counts = {"trace.objects_allocated": 10, "trace.bytes_allocated": 500, "events.loads": 7, "events.stores": 2}
        self.assertIn("| 32 to under 64 |", objects.section(Result(counts, sizes=sizes))[-1])
