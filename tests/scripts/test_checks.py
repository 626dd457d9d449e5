"""The verdicts of `make bench`, and of the commands that pass or fail."""

import os
import unittest

from mxtools.bench.timing import ratio_row
from mxtools.bench.traces import live_heap
from mxtools.checks import models, traces
from mxtools.save_chart import chart_in
from mxtools.support.command import BadUsage
from mxtools.support.results import Result
from mxtools.support.simulator import Outcome, Simulator
from mxtools.support.sizes import MIB
from scratch import InFolder


class Bench(InFolder):
    def test_a_target_is_held_against_the_ratio_before_rounding(self) -> None:
        self.assertEqual(
            ratio_row("x", 3, 2, "s", at_most=1.5).line, "| x | 3.00 / 2.00 s | 1.50 | at most 1.5 | met |"
        )
        self.assertIs(ratio_row("x", 3.001, 2, "s", at_most=1.5).is_met, False)
        self.assertIs(ratio_row("x", 2.999, 2, "s", at_least=1.5).is_met, False)
        self.assertIsNone(ratio_row("x", 3, 2, "s").is_met)

    def test_the_live_heap_stays_live(self) -> None:
        mxsim, trace = Simulator(os.environ["MXSIM"]), self.folder / "live.mxt"
        mxsim.convert_trace(live_heap(2), trace)
        self.assertEqual(mxsim.result("replay", trace)["trace.live_bytes"], 2 * MIB)


class Models(InFolder):
    def test_cases_come_only_from_the_opening_comment(self) -> None:
        model = self.file("a.pml", "/*\n * passes AS_BUILT\n * fails  A+B=2  why\n */\n/*\n * fails LATER\n */\n")
        cases = [(case.expected, case.flags) for case in models.cases_of(model)]
        self.assertEqual(cases, [("passes", "AS_BUILT"), ("fails", "A+B=2")])
        with self.assertRaises(BadUsage):
            models.cases_of(self.file("b.pml", "/* nothing */"))

    def test_a_misspelt_flag_gives_no_verdict(self) -> None:
        model = self.file("a.pml", "#if NO_LOCKS\n#endif\n")
        self.assertTrue(models.has_flag(model, "NO_LOCKS=1"))
        self.assertEqual(models.search(models.Case(model, "passes", "NO_LOCK")), "the model has no flag NO_LOCK")

    def test_a_search_that_was_cut_short_gives_no_verdict(self) -> None:
        for log, outcome in {
            "depth reached 9, errors: 0\n": "passes",
            "pan:1: assertion violated x\nerrors: 1\n": "fails",
            "pan:1: invalid end state\nerrors: 1\n": "deadlocks",
            "error: max search depth too small\nerrors: 0\n": models.NO_VERDICT,
            "Warning: Search not completed\nerrors: 0\n": models.NO_VERDICT,
            "pan:1: assertion violated - invalid array index\n": models.NO_VERDICT,
            "": models.NO_VERDICT,
        }.items():
            self.assertEqual(models.outcome_of(log), outcome, log)


class Traces(InFolder):
    def test_only_a_remark_that_starts_with_dashes_is_options(self) -> None:
        table = self.file("t.tsv", "file\r\na\t1\t2\t3\t4\t--set x=1\r\n\r\nb\t5\t6\t7\t8\tsee --set")
        expected = [traces.Expected("a", "1 2 3 4", ["--set", "x=1"]), traces.Expected("b", "5 6 7 8", [])]
        self.assertEqual(traces.read_table(table), expected)

    def test_collectors_must_agree_on_the_checksum(self) -> None:
        result = Result({f"trace.{figure}": 1 for figure in traces.FIGURES}, **{"workload.checksum": "aa"})
        outcome, expected = Outcome("", 0, "", "", result), traces.Expected("a", "1 1 1 1", [])
        self.assertIsNone(traces.problem_with(outcome, expected, "aa"))
        self.assertEqual(traces.problem_with(outcome, expected, "bb"), "checksum aa, but another collector gave bb")


class Charts(unittest.TestCase):
    def test_a_chart_is_the_link_of_its_type(self) -> None:
        page = '<a href="data:image/png;base64,cG5n">PNG</a><a href="data:text/csv;base64,YSxi">CSV</a>'
        self.assertEqual(chart_in(page, "text/csv"), b"a,b")
        with self.assertRaisesRegex(BadUsage, "no chart <x>"):
            chart_in('<p id="error">no chart &lt;x&gt;</p>', "text/csv")
