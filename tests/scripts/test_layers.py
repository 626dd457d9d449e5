"""That the check of layers fails on each kind of bad include. `make lint-layers` runs this."""

import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from mxtools.checks import layers

TABLE = """
# A comment.
a/top
a/left  a/right/...
<library.h>
a/bottom

a/guest
a/bottom
"""

SOUND = {
    "a/top/t.h": '#include "a/left/l.h"\n#include "a/right/inner/i.h"\n#include "a/bottom/b.h"',
    "a/left/l.h": "#include <library.h>",
    "a/right/r.h": '#include "inner/i.h"',
    "a/right/inner/i.h": '#include "a/bottom/b.h"',
    "a/guest/g.h": '#include "a/bottom/b.h"',
    "a/bottom/b.h": "#include <stdio.h>",
    "tests/helper.h": "",
}


def check(changes, table=TABLE):
    with tempfile.TemporaryDirectory() as root:
        for name, text in {**SOUND, **changes, "table": table}.items():
            (Path(root) / name).parent.mkdir(parents=True, exist_ok=True)
            (Path(root) / name).write_text(text)
        command = [sys.executable, Path(layers.__file__).resolve(), "table", "a"]
        return subprocess.run(command, cwd=root, capture_output=True, text=True)


class Layers(unittest.TestCase):
    def assert_refused(self, changes, message, table=TABLE):
        result = check(changes, table)
        self.assertEqual(result.returncode, 1)
        self.assertIn(message, result.stderr)

    def test_a_sound_tree_passes(self):
        result = check({})
        self.assertEqual((result.returncode, result.stderr), (0, ""))

    def test_an_include_may_not_point_up_however_it_is_written(self):
        for line in '#include "a/top/t.h"', '#include "../top/t.h"', "#  include <a/top/t.h>":
            with self.subTest(line):
                self.assert_refused({"a/bottom/b.c": "\n" + line}, "a/bottom/b.c:2: includes")

    def test_an_include_may_not_point_sideways(self):
        self.assert_refused({"a/left/l.c": '#include "a/right/r.h"'}, "does not put a/right/... below a/left")

    def test_an_include_may_not_cross_to_another_stack(self):
        self.assert_refused({"a/guest/g.c": '#include "a/left/l.h"'}, "does not put a/left below a/guest")

    def test_a_named_library_has_its_layer(self):
        self.assert_refused({"a/bottom/b.c": "#include <library.h>"}, "does not put <library.h> below a/bottom")

    def test_an_include_may_not_leave_the_checked_folders(self):
        self.assert_refused({"a/top/t.c": '#include "tests/helper.h"'}, "outside the folders of the table")

    def test_the_folders_of_one_entry_may_not_form_a_cycle(self):
        changes = {"a/right/inner/i.c": '#include "a/right/far/f.h"', "a/right/far/f.h": '#include "a/right/r.h"'}
        for step in "a/right/inner/i.c:1", "a/right/far/f.h:1", "a/right/r.h:1":
            self.assert_refused(changes, step)

    def test_every_folder_must_be_placed(self):
        self.assert_refused({"a/left/new/n.c": ""}, "a/left/new: the table does not place")

    def test_the_table_may_not_name_a_folder_that_has_gone(self):
        self.assert_refused({}, "a/gone: the table names this folder", TABLE + "a/gone\n")


if __name__ == "__main__":
    unittest.main()
