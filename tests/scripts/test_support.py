"""What the Python commands share."""

import os
import unittest

from mxtools.support.command import BadUsage, Failure
from mxtools.support.markdown import Section, table
from mxtools.support.results import Result, flatten
from mxtools.support.simulator import Simulator, run_program, set_options
from mxtools.support.stats import paired_margin, ratio_margin, student_t
from mxtools.support.sweeps import run_sweep_quietly
from scratch import InFolder


class Markdown(InFolder):
    def test_a_table_has_a_rule_under_its_heads(self) -> None:
        self.assertEqual(table(["a", "b"], [["x", 1]]), "| a | b |\n|---|---|\n| x | 1 |")
        self.assertEqual(table(["a", "b"], [], align_right=True), "| a | b |\n|---|--:|")

    def test_only_the_section_changes(self) -> None:
        page = self.file("page.md", "a\n<s>\nold\nolder\n<e>\nb\n")
        Section(page, "<s>", "<e>").write("new")
        self.assertEqual(page.read_text(), "a\n<s>\nnew\n<e>\nb\n")
        self.assertEqual(list(self.folder.iterdir()), [page])

    def test_the_marks_must_stand_once_each_and_in_order(self) -> None:
        for text in ("<s>\n", "<e>\n<s>\n", "<s>\n<e>\n<s>\n<e>\n", "see <s>\n<e>\n"):
            page = self.file("page.md", text)
            with self.assertRaisesRegex(BadUsage, "once each"):
                Section(page, "<s>", "<e>").write("new")
            self.assertEqual(page.read_text(), text)


class Results(unittest.TestCase):
    RESULT = Result(flatten({"dram": {"reads": 2, "writes": 3}, "drama": 7}))

    def test_fields_have_dotted_names(self) -> None:
        self.assertEqual(self.RESULT.group("dram"), {"reads": 2, "writes": 3})
        self.assertEqual(self.RESULT.total("dram", "reads", "writes"), 5)

    def test_a_missing_field_is_not_taken_for_zero(self) -> None:
        with self.assertRaisesRegex(Failure, "no dram.refreshes"):
            self.RESULT.total("dram", "reads", "refreshes")
        with self.assertRaisesRegex(Failure, "no tlb"):
            self.RESULT.group("tlb")


class Intervals(unittest.TestCase):
    def test_students_t_is_two_sided(self) -> None:
        # With two degrees of freedom, the share within t is t / sqrt(2 + t * t).
        self.assertAlmostEqual(student_t(2) / (2 + student_t(2) ** 2) ** 0.5, 0.95)

    def test_pairs_cancel_what_they_share(self) -> None:
        self.assertEqual(paired_margin([11, 501, 91], [10, 500, 90]), 0)
        self.assertAlmostEqual(paired_margin([10, 501, 92], [10, 500, 90]), student_t(2) / 3**0.5)

    def test_a_ratio_has_the_errors_of_both_sides(self) -> None:
        # Each mean is uncertain by a tenth over sqrt(3), and equal errors give all four degrees of freedom.
        self.assertAlmostEqual(ratio_margin([180, 200, 220], [90, 100, 110]), 2 * student_t(4) * 0.1 * (2 / 3) ** 0.5)


class Running(InFolder):
    MXSIM = Simulator(os.environ["MXSIM"])

    def test_a_failed_run_gives_its_command_and_its_reason(self) -> None:
        with self.assertRaisesRegex(Failure, r"(?s)--set no\.key=1 failed with status 2: .*no\.key"):
            self.MXSIM.result("run", "maxwell", *set_options({"no.key": 1}))
        with self.assertRaisesRegex(BadUsage, "cannot run"):
            run_program([self.folder / "absent"])

    def test_a_sweeps_row_leads_to_its_result(self) -> None:
        file = self.file("sweep.yaml", "workload.scale: 0.001\ncollector.name: none\nvary: {workload.threads: [1, 2]}")
        run = run_sweep_quietly(self.MXSIM, file, self.folder / "out").one(threads="2")
        self.assertEqual((run.result()["config.workload.threads"], run.result()["cycles"]), (2, run["cycles"]))

    def test_a_failed_point_fails_a_sweep(self) -> None:
        with self.assertRaisesRegex(Failure, "status 1; .*out.log ends"):
            run_sweep_quietly(
                self.MXSIM, self.file("sweep.yaml", "vary: {sim.max_cycles: [1000]}"), self.folder / "out"
            )
