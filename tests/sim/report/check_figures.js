// What the charts hold, against figures taken from the results or worked out here.

const {execFileSync} = require('node:child_process');
const assert = require('node:assert/strict');
const path = require('node:path');

const {scratch, mxsim, write, report, busyRun, realSweep, madeUp, reportOf, folderOf} = require('./inputs.js');

const sum = values => values.reduce((a, b) => a + b, 0);
const mean = values => sum(values) / values.length;

function assertClose(actual, expected)
{
    assert.equal(actual.length, expected.length);
    expected.forEach((value, index) => {
        const isClose = value === null ? actual[index] === null : Math.abs(actual[index] - value) <= 1e-4 * value;
        assert.ok(isClose, `${actual} is not ${expected}`);
    });
}

/** The values of a figure's first panel, by series. */
async function valuesOf(browser, id)
{
    const [{series}] = await browser.panels(id);
    return Object.fromEntries(series.map(({label, values}) => [label, values]));
}

exports['a run is drawn as its result has it'] = async browser => {
    const {file, result} = busyRun();
    const {series, gcu} = result;
    await browser.open(file);
    const only = async id => (await valuesOf(browser, id)).maxwell;
    const total = async id => sum(Object.values(await valuesOf(browser, id)).flat());
    const percentiles = figures => ['p50', 'p90', 'p95', 'p99', 'p99_9', 'max'].map(name => figures[`${name}_cycles`]);
    const lengths =
        series.traps.map((_, i) => Math.min(series.interval_cycles, result.cycles - i * series.interval_cycles));
    const integral = async id => sum((await only(id)).map((rate, i) => rate * lengths[i]));

    assert.equal(await total('cycles'), result.cycles * result.strands - result.strand_cycles.idle);
    assert.equal(await total('traps'), sum(Object.values(result.traps)));
    assert.equal(await total('memory'), result.dram.bytes_read + result.dram.bytes_written);
    assert.deepEqual(await only('heap'), series.heap_used_bytes);
    assert.deepEqual(await only('pauses'), series.max_pause_cycles.filter(Boolean));
    assert.deepEqual(await only('queues'), series.gcu_queue_max);
    assert.deepEqual(await only('links'), series.link_load);
    assert.deepEqual(await only('pause-percentiles'), percentiles(result.pauses));
    assert.deepEqual(await only('latency'), percentiles(result.latency));
    assert.deepEqual(await only('mmu'), Object.values(result.mutators.mmu));
    assert.deepEqual(await only('unit-queues'), gcu.units.map(unit => unit.max_queue_depth));
    assert.deepEqual(await only('unit-work'), gcu.units.map(unit => unit.busy_cycles));
    assertClose([await integral('paused'), await integral('trap-rate'), await integral('bandwidth')],
                [result.pauses.total_cycles, await total('traps'), await total('memory')]);
    for (const id of await browser.evaluate(() => [...document.querySelectorAll('figure')].map(figure => figure.id)))
        assert.match((await browser.panels(id))[0].axis, /\(.+\)$/, id);
    assert.ok((await browser.texts('#config tr')).includes('heap.size4MiB'));
};

exports['a sweep has means, intervals, and a gap where runs failed'] = async browser => {
    const {file, points} = realSweep();
    await browser.open(file);
    const [{series}] = await browser.panels('field');
    assert.deepEqual(series.map(({label}) => label), ['none', 'region', 'zgc']);
    assert.deepEqual(series[0].places, [512 << 10, 8 << 20]);
    const cycles = points.slice(1).map(runs => runs.map(run => run.cycles));
    assertClose(series.flatMap(({values}) => values), [null, ...cycles.map(mean)]);
    // Of two values the standard error is half their difference, and Student's factor is 12.706.
    assertClose(series.flatMap(({highs}) => highs).slice(1),
                cycles.map(([a, b]) => (a + b + 12.706 * Math.abs(a - b)) / 2));
    const failures = await browser.texts('#failures tbody pre');
    assert.deepEqual(failures, points[0].map(run => run.failure));
    assert.match((await browser.texts('#field .note')).join(), /Not drawn: none, heap.size 512KiB \(out of memory\)/);

    const zgc = (await browser.panels('trade-off'))[0].series[2];
    assertClose([zgc.places[0], zgc.values[0]], [
        mean(points[4].map(run => run.pauses.max_cycles)),
        mean(points[4].map(run => run.allocation.objects / run.seconds))
    ]);
};

exports['points with no result keep their places among those of several sweeps'] = async browser => {
    const vary = {'collector.name': ['g1', 'zgc']};
    write('tight.yaml', {workload: {name: 'splay', threads: 2, scale: 0.002}, 'heap.size': '1x', vary});
    mxsim(['sweep', 'tight.yaml', '--out', 'refused'], 1);
    mxsim(['sweep', 'tight.yaml', '--out', 'roomy', '--set', 'heap.size=200x']);
    await browser.open(report('refused', 'roomy'));
    assert.deepEqual(await browser.texts('#filters > span'), ['collector.name', 'heap.size']);
    const panels = await browser.panels('field');
    assert.equal(panels.length, 1);
    assert.deepEqual(panels[0].series.map(({places, values}) => [places, values.map(Boolean)]),
                     Array(2).fill([[1, 200], [false, true]]));
};

exports['the batch example reports on both machines'] = async browser => {
    const script = path.join(__dirname, '../../../scripts/batch-example');
    execFileSync(script, ['batch', '--set', 'workload.scale=0.03'], {cwd: scratch, stdio: 'pipe'});
    await browser.open(path.join(scratch, 'batch/report.html'));
    assert.deepEqual((await browser.panels('field')).map(({title, series}) => [title, series.length]),
                     [['cores 4', 3], ['cores 8', 3]]);
};

exports['a trace in a sweep has one name, whether or not its run ended'] = async browser => {
    const trace = path.relative(scratch, path.join(__dirname, '../../traces/samples/queue.trace'));
    const input = {built: {'workload.name': 'splay', 'workload.scale': 0.002}, traced: {trace}};
    write('mixed.yaml', {cases: {input}, vary: {'heap.size': ['1x', '8MiB']}});
    mxsim(['sweep', 'mixed.yaml', '--out', 'mixed'], 1);
    await browser.open(report('mixed'), 'x=workload.name');
    assert.deepEqual(await browser.evaluate(() => POINTS.map(point => settingText(point, 'workload.name'))),
                     ['splay', 'splay', 'queue.trace', 'queue.trace']);
};

exports['a workload beside a trace has its name on its panel'] = async browser => {
    const replay = madeUp('g1', {command: 'replay', host: {input_path: '/far/a.mxt'}});
    const pairs = [1, 2].flatMap(n => [[{n, trace: 'a.mxt'}, replay], [{n}, madeUp('g1')]]);
    await browser.open(report(folderOf('both', pairs)));
    assert.deepEqual((await browser.panels('field')).map(({title}) => title), ['a.mxt', 'splay']);
};

exports['overhead in a real sweep is over the least distilled time'] = async browser => {
    const {file, points} = realSweep();
    const stopped = run => (run.world_stops?.total_cycles ?? 0) - run.gc.phase_cycles.stopping;
    const baseline = Math.min(...points.slice(1).map(runs => mean(runs.map(run => run.cycles - stopped(run)))));
    await browser.open(file, 'only.collector.name=zgc&series=collector.name');
    assertClose((await valuesOf(browser, 'overhead-time')).zgc,
                points.slice(4).map(runs => mean(runs.map(run => run.cycles)) / baseline));
};

exports['overhead has a baseline for each workload and machine'] = async browser => {
    const stops = {world_stops: {total_cycles: 750}, gc: {phase_cycles: {stopping: 50}}};
    const waits = {idle: 999, blocked: 999, stop_the_world: 999, allocation_stall: 999};
    const region = {
        cycles: 1500,
        ...stops,
        strand_cycles: {mutator: 180, allocation: 20, old_collection: 300, ...waits}
    };
    const zgc = {cycles: 1000, strand_cycles: {mutator: 250, barrier: 30, trap: 20, young_collection: 100}};
    const paced = {latency: {count: 1}, workload: {checksum: '2'}};
    const warehouse = {workload: {name: 'warehouse', scale: 1}};
    const file =
        reportOf(madeUp('region', region), madeUp('zgc', zgc), madeUp('g1', {status: 'out_of_memory', cycles: 1}),
                 madeUp('zgc', {cycles: 10}, {machine: {cores: 64}}),
                 madeUp('region', {...region, ...paced}, warehouse), madeUp('zgc', {...zgc, ...paced}, warehouse));
    await browser.open(file, 'view=trends&x=collector.name');
    const byPanel = async id => (await browser.panels(id)).map(({title, series}) => [title, series[0].values]);
    assert.deepEqual(await byPanel('overhead-time'), [
        ['splay, cores 8', [1500 / 800, 1000 / 800, null]],
        ['splay, cores 64', [null]],
        ['warehouse, cores 8', [1.5, 1]],
    ]);
    assert.deepEqual((await byPanel('overhead-cycles'))[0], ['splay, cores 8', [500 / 200, 400 / 200, null]]);
};

exports['two traces do not share a baseline'] = async browser => {
    const replay = (collector, checksum, cycles) =>
        madeUp(collector, {command: 'replay', workload: {checksum}, cycles, host: {input_path: `${checksum}.mxt`}});
    const file = reportOf(replay('g1', 'a', 10), replay('zgc', 'a', 20), replay('g1', 'b', 90), replay('zgc', 'b', 30));
    await browser.open(file, 'chart=overhead-time');
    assert.deepEqual((await browser.panels('overhead-time')).map(({title, series}) => [title, series[0].values]),
                     [['a.mxt', [1, 2]], ['b.mxt', [3, 1]]]);
};

exports['configs are never averaged, and multiples are in order'] = async browser => {
    const pairs = ['10x', '2.5x'].flatMap(heap => [1, 2].map(cores => {
        return [{'heap.size': heap, 'machine.cores': cores}, madeUp('g1', {cycles: parseFloat(heap) * 100 + cores})];
    }));
    await browser.open(report(folderOf('heaps', pairs)));
    assert.deepEqual(
        (await browser.panels('field')).map(({title, series}) => [title, series[0].places, series[0].values]),
        [['cores 1', [2.5, 10], [251, 1001]], ['cores 2', [2.5, 10], [252, 1002]]]);
};

exports['a key that changes with the axis is named, and equal configs stay apart'] = async browser => {
    await browser.open(reportOf(madeUp('g1'), madeUp('zgc', {}, {machine: {cores: 2}})),
                       'view=trends&x=collector.name');
    assert.match((await browser.texts('#field .note')).join(), /change too.*machine\.cores/);
    await browser.open(reportOf(madeUp('g1', {cycles: 5}), madeUp('g1', {cycles: 7})), 'view=trends');
    assert.deepEqual(Object.values(await valuesOf(browser, 'field')), [[5, 7]]);
};

exports['each collector has its own colour and marker, in any report'] = async browser => {
    const names = mxsim(['list', 'collectors']).trim().split('\n').map(line => line.split(' ')[0]);
    const looks = async collectors => {
        await browser.open(reportOf(...collectors.map(name => madeUp(name, {mutators: {mmu: {1000: 0.5}}}))));
        return (await browser.panels('mmu'))[0].series.map(({colour, marker}) => ({colour, marker}));
    };
    const all = await looks(names);
    assert.equal(new Set(all.map(look => look.colour)).size, names.length);
    assert.equal(new Set(all.map(look => look.marker)).size, names.length);
    assert.deepEqual(await looks([names[7], names[2]]), [all[7], all[2]]);
};

exports['the oldest results open, alone and beside new ones'] = async browser => {
    const [run, replay] = ['run', 'replay'].map(name => path.join(__dirname, `../results/format-1/${name}.json`));
    await browser.open(report(run));
    assert.deepEqual((await valuesOf(browser, 'cycles')).mutator, [require(run).strand_cycles.mutator]);
    assert.match((await browser.texts('.note')).join(), /no figures over time/);
    await browser.open(report(replay));
    assert.ok((await browser.texts('#fields tr')).includes('trace.events27'));
    busyRun();
    await browser.open(report(run, replay, 'busy.json'));
    assert.deepEqual(await browser.texts('#summary td:first-child'), ['binary-trees', 'queue.trace', 'warehouse']);
    await browser.use('nav a');
    assert.ok((await browser.panels('field')).length);
};
