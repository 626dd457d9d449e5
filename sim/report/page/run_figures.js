// The figures of one run, or of several side by side.

/** More would hide each other, so each then gets a panel. */
const MAX_OVERLAID_TIMELINES = 4;

const PERCENTILES =
    [['50%', 'p50'], ['90%', 'p90'], ['95%', 'p95'], ['99%', 'p99'], ['99.9%', 'p99_9'], ['max', 'max']];

/** @param {Point[]} points @param {(point: Point) => Mark[]} marksOf @returns {Series[]} */
function seriesOfPoints(points, marksOf)
{
    const labels = labelsOf(points);
    const styles = stylesOf(points);
    return points.map((point, i) => ({label: labels[i], style: styles[i], marks: marksOf(point)}));
}

/**
 * A bar for each point, made of the fields that are above 0 in any of them.
 * @param {Point[]} points @param {string[]} fields @param {(name: string) => string|undefined} colourOf
 * @returns {Panel}
 */
function stackedPanel(points, fields, colourOf = () => undefined)
{
    const series = fields.map((field, index) => {
        const name = field.slice(field.lastIndexOf('.') + 1);
        const marks = points.map((point, x) => markOf(x, point, fieldMeasure(field)));
        return {label: spaced(name), style: styleOf(colourOf(name) ?? nthStyle(index).colour), marks};
    });
    const x = {title: '', unit: '', categories: labelsOf(points)};
    return {title: '', x, series: series.filter(({marks}) => marks.some(mark => mark.y))};
}

/** @param {Point[]} points @returns {Figure[]} */
function totalFigures(points)
{
    const activities = fieldsUnder('strand_cycles').filter(name => name !== 'idle');
    const under = (/** @type {string} */ prefix) => fieldsUnder(prefix).map(name => `${prefix}.${name}`);
    const notes = points.some(point => point.runs.length > 1) ? ['Means over seeds.'] : [];
    return [
        {
            id: 'cycles',
            title: 'Where the cycles went',
            kind: 'bars',
            y: {title: 'Time, summed over strands', unit: 'cycles'},
            panels: [stackedPanel(points, activities.map(name => `strand_cycles.${name}`),
                                  name => ACTIVITY_COLOURS.get(name))],
            notes: ['Idle strands are left out.', ...notes],
        },
        {
            id: 'traps',
            title: 'Traps by cause',
            kind: 'bars',
            y: {title: 'Traps', unit: 'count'},
            panels: [stackedPanel(points, under('traps'))],
            notes,
        },
        {
            id: 'memory',
            title: 'Memory traffic',
            kind: 'bars',
            y: {title: 'DRAM traffic', unit: 'bytes'},
            panels: [stackedPanel(points, ['dram.bytes_read', 'dram.bytes_written'])],
            notes,
        },
    ];
}

/** @param {Point[]} points @param {string} id @param {string} prefix @param {string} noun @returns {Figure} */
function percentileFigure(points, id, prefix, noun)
{
    const series = seriesOfPoints(
        points, point => PERCENTILES.map(([, name], x) => markOf(x, point, fieldMeasure(`${prefix}.${name}_cycles`))));
    return {
        id,
        title: `${noun} percentiles`,
        kind: 'lines',
        y: {title: noun, unit: 'cycles', isLog: true},
        panels:
            [{title: '', x: {title: 'Percentile', unit: '', categories: PERCENTILES.map(([name]) => name)}, series}],
        notes: intervalNotes(points),
    };
}

/** @param {Point[]} points @returns {Figure} */
function utilisationFigure(points)
{
    const windows = fieldsUnder('mutators.mmu').map(Number).sort((a, b) => a - b);
    const series = seriesOfPoints(points, point => {
        const marks = windows.map(size => markOf(size, point, fieldMeasure(`mutators.mmu.${size}`)));
        return marks.filter(mark => mark.y !== undefined);
    });
    return {
        id: 'mmu',
        title: 'Minimum mutator utilisation',
        kind: 'lines',
        y: {title: 'Utilisation', unit: 'share', max: 1},
        panels: [{title: '', x: {title: 'Window', unit: 'cycles', isLog: true}, series}],
        notes: ['The least share of any window in which a thread was not paused.', ...intervalNotes(points)],
    };
}

/** @param {Point[]} points */
function firstSeedNotes(points)
{
    return points.some(point => point.runs.length > 1) ? ['The first seed only.'] : [];
}

/** @type {{id: string, title: string, name: string, y: Axis, isSparse?: boolean, isRate?: boolean}[]} */
const TIMELINES = [
    {id: 'heap', title: 'Heap use over time', name: 'heap_used_bytes', y: {title: 'Heap in use', unit: 'bytes'}},
    {
        id: 'pauses',
        title: 'Pauses over time',
        name: 'max_pause_cycles',
        y: {title: 'Longest pause', unit: 'cycles', isLog: true},
        isSparse: true,
    },
    {
        id: 'paused',
        title: 'Mutators paused over time',
        name: 'paused_cycles',
        y: {title: 'Mean paused', unit: 'threads'},
        isRate: true,
    },
    {id: 'trap-rate', title: 'Traps over time', name: 'traps', y: {title: 'Rate', unit: 'traps a cycle'}, isRate: true},
    {
        id: 'bandwidth',
        title: 'Memory traffic over time',
        name: 'dram_bytes',
        y: {title: 'DRAM traffic', unit: 'bytes a cycle'},
        isRate: true,
    },
    {
        id: 'queues',
        title: 'GC unit queues over time',
        name: 'gcu_queue_max',
        y: {title: 'Deepest mark queue', unit: 'entries'},
    },
    {id: 'links', title: 'Link load over time', name: 'link_load', y: {title: 'Busiest link', unit: 'share'}},
];

/**
 * Counts become rates, since the runs' intervals differ.
 * @param {Run} run @param {(typeof TIMELINES)[0]} timeline
 */
function timelineMarks(run, {name, isSparse, isRate})
{
    const values = [run.series?.[name] ?? []].flat();
    const interval = figureOf(run, 'series.interval_cycles') ?? NaN;
    const cycles = figureOf(run, 'cycles') ?? NaN;
    const marks = values.map((value, index) => {
        const end = Math.min((index + 1) * interval, cycles);
        return {x: end, y: isRate ? value / (end - index * interval) : value};
    });
    return values.some(Boolean) ? marks.filter(({x, y}) => Number.isFinite(x + y) && (y || !isSparse)) : [];
}

/** @param {Point[]} points @returns {Figure[]} */
function timelineFigures(points)
{
    const end = Math.max(...points.map(point => figureOf(point.runs[0], 'cycles') ?? 0));
    const x = {title: 'Time', unit: 'cycles', min: 0, max: end};
    return TIMELINES.map(timeline => {
        const series = seriesOfPoints(points, point => timelineMarks(point.runs[0], timeline));
        const {id, title, y, isSparse} = timeline;
        const notes = firstSeedNotes(points);
        const whole = [{title: '', x, series}];
        if (isSparse)
            return {
                id,
                title,
                kind: 'dots',
                y,
                panels: whole,
                notes: ['The longest that ended in each interval.', ...notes]
            };
        const drawn = series.filter(({marks}) => marks.length);
        if (drawn.length <= MAX_OVERLAID_TIMELINES)
            return {id, title, kind: 'timeline', y, panels: whole, notes};
        const reach = Math.max(...drawn.flatMap(({marks}) => marks.map(mark => mark.y ?? 0)));
        const panels = drawn.map(({label, style, marks}) => {
            const alone = {label: '', style: {...style, dash: []}, marks};
            return {title: label, x: {...x, max: marks[marks.length - 1].x}, series: [alone]};
        });
        return {
            id,
            title,
            kind: 'timeline',
            y: {...y, reach},
            panels,
            notes: ['Each run has its own time axis.', ...notes]
        };
    });
}

/** @param {Point[]} points @param {string} id @param {string} name @param {Axis} y @returns {Figure} */
function unitFigure(points, id, name, y)
{
    const series = seriesOfPoints(points, point => {
        const marks = (point.runs[0].units ?? []).map((unit, x) => ({x, y: unit?.[name]}));
        return marks.some(mark => mark.y) ? marks : [];
    });
    const count = Math.max(0, ...series.map(({marks}) => marks.length));
    const x = {title: 'GC unit', unit: '', categories: Array.from({length: count}, (_, unit) => String(unit))};
    const panels = [{title: '', x, series}];
    return {id, title: `${y.title} of each GC unit`, kind: 'dots', y, panels, notes: firstSeedNotes(points)};
}

/**
 * Every figure, also those with nothing to draw.
 * @param {Point[]} chosen
 */
function runFigures(chosen)
{
    const points = chosen.filter(isFinished);
    const [cycles, traps, memory] = totalFigures(points);
    const [heap, pauses, paused, trapRate, bandwidth, queues, links] = timelineFigures(points);
    const figures = [
        cycles,
        pauses,
        percentileFigure(points, 'pause-percentiles', 'pauses', 'Pause'),
        utilisationFigure(points),
        percentileFigure(points, 'latency', 'latency', 'Request latency'),
        heap,
        paused,
        traps,
        memory,
        trapRate,
        bandwidth,
        queues,
        links,
        unitFigure(points, 'unit-queues', 'max_queue_depth', {title: 'Deepest queue', unit: 'entries'}),
        unitFigure(points, 'unit-work', 'busy_cycles', {title: 'Busy time', unit: 'cycles'}),
    ];
    return figures.map(figure => ({...figure, notes: [...figure.notes, ...failureNotes(chosen)]}));
}
