/* `make install` and `make deb`, from a copy of the project that is deleted before mxsim runs. */
#include "sim/config/keys/table.h"
#include "sim/support/version.h"
#include "tests/sim/source/tutorial.h"

/* The copy has only what a finished build leaves for installing, so make is told that all of it is up to date. */
static void make_in_copy(const char *arguments)
{
    const char *copy = scratch_path("clone");
    ck_assert_int_eq(run("set -e; mkdir -p %s/build; cp -a Makefile README.md configs docs packaging scripts sim tests "
                         "traces workloads %s; cd $BUILD; cp -a mxsim api configs packaging page %s/build; "
                         "[ ! -d recorder ] || cp -a recorder %s/build",
                         copy, copy, copy, copy)
                         .status,
                     0);
    succeed(format("unset MAKEFLAGS; make -C clone INSTALLED= BUILD=build %s", arguments));
}

static void assert_works(const char *prefix)
{
    save_tutorial();
    scratch_file("mine.yaml", "extends: niagara2\nworkload: {name: splay, scale: 0.002}\n");
    const char *bare = format("env -i PATH=\"$PWD/%s/bin\" mxsim", prefix);
    ck_assert_str_eq(succeed(format("%s --version", bare)).out, "mxsim " MXSIM_VERSION "\n");
    assert_contains(succeed(format("%s run mine.yaml --json mine.json", bare)).out, "64 strands");
    succeed(format("%s report mine.json -o mine.html; %s sweep sweeps/example --dry-run", bare, bare));
    assert_contains(succeed(format("%s list configs", bare)).out, format("%s/lib/mxsim/configs/g1.yaml", prefix));
    succeed(format("%s stress --runs 2 --programs races,traces", bare));
    assert_refused(in_scratch(format("%s run my.yaml", bare)), "gcc-sparc64-linux-gnu");
    assert_contains(succeed(format("'%s/bin/mxsim' run my.yaml", prefix)).out, tutorial_checksum());

    bool has_recorder = run("test -f $BUILD/recorder/rewriter.jar").status == 0;
    assert_refused(in_scratch(format("%s record -o app.mxt -- java", bare)),
                   has_recorder ? "cannot run java" : "the recorder is not built");
}

START_TEST(an_installed_tree_needs_no_clone_and_may_be_moved)
{
    make_in_copy("install DESTDIR=\"$PWD/stage\" PREFIX='/opt/my tools'");
    succeed("cp -a stage spare; make -C clone uninstall DESTDIR=\"$PWD/spare\" PREFIX='/opt/my tools'");
    ck_assert_str_eq(succeed("find spare ! -type d").out, "");
    succeed("rm -r clone; mv 'stage/opt/my tools' 'new place'");
    assert_works("new place");
}
END_TEST

/* The prefix has a space in it, as the collector's folder has. */
START_TEST(an_installed_mxsim_runs_a_copy_of_a_built_in_collector)
{
    make_in_copy("install PREFIX=\"$PWD/my tools\"");
    succeed("mkdir 'my ideas'; cp -R clone/workloads/collectors/region-scan 'my ideas/copy'; rm -r clone");
    const char *command = "'my tools/bin/mxsim' run /dev/null --set workload.name=shuffle --set workload.scale=0.1 "
                          "--set heap.size=1MiB --json - --set";
    json_t *built_in = json_loads(succeed(format("%s collector.name=region-scan", command)).out, 0, NULL);
    json_t *copy = json_loads(succeed(format("%s 'collector.source=my ideas/copy'", command)).out, 0, NULL);
    ck_assert_str_eq(json_string_value(field(copy, "outside_collector.name")), "copy");
    ck_assert_uint_gt(field_count(copy, "gc.collections.old"), 0);
    ck_assert(json_equal(field(copy, "workload.checksum"), field(built_in, "workload.checksum")));
    ck_assert_uint_eq(field_count(copy, "cycles"), field_count(built_in, "cycles"));
}
END_TEST

START_TEST(the_package_needs_libraries_but_no_compiler)
{
    make_in_copy("deb");
    const char *depends = succeed("mv clone/build/*.deb mxsim.deb; rm -r clone; dpkg-deb -f mxsim.deb Depends").out;
    assert_contains(depends, "libsystemc");
    assert_contains(depends, "libyaml");
    ck_assert_ptr_null(strstr(depends, "sparc64"));
    succeed("dpkg-deb -R mxsim.deb root; cd root; md5sum -c DEBIAN/md5sums; gzip -t usr/share/man/man1/mxsim.1.gz");
    assert_works("root/usr");
}
END_TEST

START_TEST(the_manual_has_every_key_and_draws_no_warning)
{
    struct command page = succeed("groff -man -ww -Tascii -P-cbou $BUILD/packaging/mxsim.1");
    ck_assert_str_eq(page.err, "");
    FOR_EACH_KEY (key, &config_keys)
        assert_contains(page.out, key->name);
    assert_contains(page.out, "mxsim trace convert TRACE");
    assert_contains(page.out, "--set KEY=VALUE");
}
END_TEST

/* The words are as bash splits them. */
static const struct {
    const char *words, *offers;
} completions[] = {
    {"sw", "sweep"},
    {"trace c", "convert"},
    {"trace stats --st", "--strict"},
    {"run niagara", "niagara1 niagara2"},
    {"run my.y", "my.yaml"},
    {"replay --config = rock", "rocket"},
    {"list w", "workloads"},
    {"run x --set workload.so", "workload.source="},
    {"run x --set collector.name = region-s", "region-satb region-scan"},
    {"run x --set sim.jitter =", "false true"},
    {"run x --set workload.source = my.c", "my.c"},
    {"run x --set sim.seed = 1 --js", "--json"},
};

START_TEST(bash_completes)
{
    save_tutorial();
    scratch_file("complete", ". \"$BUILD/packaging/completion.bash\"\nCOMP_WORDS=(mxsim \"$@\") COMP_CWORD=$#\n"
                             "_mxsim mxsim\nprintf '%s\\n' \"${COMPREPLY[@]}\" | sort | xargs\n");
    ck_assert_str_eq(succeed(format("bash complete %s", completions[_i].words)).out,
                     format("%s\n", completions[_i].offers));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, an_installed_tree_needs_no_clone_and_may_be_moved);
    tcase_add_test(tests, an_installed_mxsim_runs_a_copy_of_a_built_in_collector);
    tcase_add_test(tests, the_package_needs_libraries_but_no_compiler);
    tcase_add_test(tests, the_manual_has_every_key_and_draws_no_warning);
    tcase_add_loop_test(tests, bash_completes, 0, COUNT_OF(completions));
}
