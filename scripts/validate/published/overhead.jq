include "markdown";

# The costs are those of docs/reports.md.
def gc_time: .world_stops.total_cycles - .gc.phase_cycles.stopping;
def program_cycles: .strand_cycles | .mutator + .allocation + .runtime;
def gc_cycles: .strand_cycles | .young_collection + .old_collection + .trap + .handshake + .barrier + .lock + .lock_wait + .shootdown;

heading("Lower-bound overhead";
    "The shipped recording on `ddr4-server`, in \(.[0].heap.multiple) times the live size. Theirs are the range over five"
    + " collectors of OpenJDK 17\n(Cai et al., \"Distilling the Real Cost of Production Garbage Collectors\")."),
  table(["Collector", "Time", "Strand cycles"];
    ((map(.cycles - gc_time) | min) as $least_time
     | (map(program_cycles) | min) as $least_cycles
     | .[]
     | ["`\(.config.collector.name)`", (.cycles / $least_time | change),
        ((program_cycles + gc_cycles) / $least_cycles | change)]),
    ["Theirs", "+7% to +82%", "+6% to +92%"])
