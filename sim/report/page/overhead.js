// Lower-bound overhead, after Cai et al., "Distilling the Real Cost of Production Garbage Collectors".
// docs/reports.md gives the reasons for what counts as explicit.

const PROGRAM_ACTIVITIES = ['mutator', 'allocation', 'runtime', 'replay'];
const GC_ACTIVITIES =
    ['young_collection', 'old_collection', 'trap', 'handshake', 'barrier', 'lock', 'lock_wait', 'shootdown'];

/**
 * An older result lacks the activities that no collector had then.
 * @param {Run} run @param {string[]} activities
 */
function strandCycles(run, activities)
{
    if (figureOf(run, 'strand_cycles.mutator') === undefined)
        return NaN;
    return sum(activities.map(name => figureOf(run, `strand_cycles.${name}`) ?? 0));
}

/** @param {Run} run */
function stoppedCycles(run)
{
    // Requests arrive on a schedule, so the run would be no shorter without its stops.
    if (figureOf(run, 'latency.count') !== undefined)
        return 0;
    // Some mutators still work while the others are stopping.
    const stopping = figureOf(run, 'gc.phase_cycles.stopping') ?? 0;
    return Math.max(0, (figureOf(run, 'world_stops.total_cycles') ?? 0) - stopping);
}

const WORK_KEYS = CONFIG_KEYS.filter(key => /^(machine|workload|replay)\.|^sim\.(jitter|break_rule)$/.test(key));

/**
 * Equal for points that did the same work on the same machine. A checksum stands for a trace.
 * @param {Point} point
 */
function workOf(point)
{
    const {command, checksum, input} = point.runs[0];
    const program = command === 'exec' ? input : checksum ?? point.number;
    return JSON.stringify([command, program, WORK_KEYS.map(key => configOf(point, key))]);
}

/**
 * For each finished point, all that may set its baseline, whatever the page's filters.
 * @type {Map<Point, Point[]>}
 */
const PEERS = new Map();
for (const peers of groupBy(POINTS.filter(isFinished), workOf).values())
    peers.forEach(point => PEERS.set(point, peers));

/**
 * @param {string} title @param {string} definition
 * @param {(run: Run) => number} total @param {(run: Run) => number} explicit
 * @returns {Measure}
 */
function overheadMeasure(title, definition, total, explicit)
{
    /** @type {Measure} */
    const distilled = {title, unit: 'cycles', of: run => total(run) - explicit(run)};
    /** @type {Map<Point[]|undefined, number>} */
    const baselines = new Map();
    for (const [point, peers] of PEERS) {
        const cost = estimate(point, distilled)?.mean ?? Infinity;
        // A run alone would be measured against itself, which says nothing of its hidden costs.
        if (peers.length > 1 && cost < (baselines.get(peers) ?? Infinity))
            baselines.set(peers, cost);
    }
    return {
        title,
        unit: '× baseline',
        origin: 1,
        definition: `${definition} The baseline is the least total less explicit cost among the report's runs of ` +
                        'the same workload or trace, parameters and machine; it takes two such runs.',
        of: (run, point) => total(run) / (baselines.get(PEERS.get(point)) ?? NaN),
    };
}

const TIME_OVERHEAD = overheadMeasure(
    'Lower-bound overhead in time',
    'Elapsed cycles over the baseline. Explicit GC cost is the time with every mutator stopped, or nothing where ' +
        'requests arrive on a schedule.',
    run => figureOf(run, 'cycles') ?? NaN, stoppedCycles);

const CYCLE_OVERHEAD = overheadMeasure(
    'Lower-bound overhead in strand cycles',
    'Working strand cycles (not idle, blocked, stalled for memory or stopped) over the baseline. Explicit GC cost is ' +
        'collector threads, traps, handshakes, barrier slow paths, locks and shoot-downs. GC units and the ' +
        'accelerator use no strand, so their work is not counted.',
    run => strandCycles(run, [...PROGRAM_ACTIVITIES, ...GC_ACTIVITIES]), run => strandCycles(run, GC_ACTIVITIES));

/**
 * Objects, since bytes depend on a collector's headers.
 * @type {Measure}
 */
const THROUGHPUT = {
    title: 'Throughput',
    unit: 'objects allocated/s',
    of: run => (figureOf(run, 'allocation.objects') ?? NaN) / (figureOf(run, 'seconds') ?? NaN),
};

/** The figures that the page works out, which can be charted like any field. */
const DERIVED_MEASURES =
    new Map([['throughput', THROUGHPUT], ['overhead.time', TIME_OVERHEAD], ['overhead.cycles', CYCLE_OVERHEAD]]);

/** @param {string} name */
function measureNamed(name)
{
    return DERIVED_MEASURES.get(name) ?? fieldMeasure(name);
}
