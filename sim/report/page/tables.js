// The parts of the page that are text: headline figures, failures, and configs.

const HEADLINES = [
    fieldMeasure('cycles', 'Cycles'),
    fieldMeasure('seconds', 'Simulated time'),
    fieldMeasure('pauses.max_cycles', 'Longest pause, cycles'),
    fieldMeasure('pauses.p99_cycles', 'p99 pause, cycles'),
    fieldMeasure('latency.p99_cycles', 'p99 latency, cycles'),
    fieldMeasure('mutators.utilisation', 'Mutator utilisation'),
    fieldMeasure('gc.collections.young', 'Young collections'),
    fieldMeasure('gc.collections.old', 'Old collections'),
    fieldMeasure('allocation.bytes', 'Allocated'),
];

/** @param {Point} point @param {Measure} measure */
function figureText(point, measure)
{
    return formatEstimate(estimate(point, measure), measure.unit);
}

/** @param {Point} point */
function headlineTiles(point)
{
    const tiles = HEADLINES.filter(measure => estimate(point, measure)).map(measure => {
        return element('div', {}, element('dt', {}, measure.title), element('dd', {}, figureText(point, measure)));
    });
    return element('dl', {id: 'headlines'}, ...tiles);
}

/** @param {Point[]} points */
function headlineTable(points)
{
    const labels = labelsOf(points);
    const measures = HEADLINES.filter(measure => points.some(point => estimate(point, measure)));
    const rows = points.map(
        (point, index) => [element('a', {href: linkTo({view: ['run'], pick: [String(point.number)]})}, labels[index]),
                           spaced(point.status),
                           ...measures.map(measure => figureText(point, measure)),
    ]);
    return element('section', {id: 'summary'}, table(['Run', 'Status', ...measures.map(({title}) => title)], rows));
}

function failureList()
{
    const failed = POINTS.flatMap(point => point.runs.filter(run => run.status !== 'ok').map(run => ({point, run})));
    if (!failed.length)
        return '';
    const rows = longTable(['Run', 'File', 'Status', 'Reason'], failed, ({point, run}) => {
        return [labelOf(point, MAIN_KEYS), run.name, spaced(run.status), element('pre', {}, run.failure ?? '')];
    });
    const summary =
        `${counted(failed.length, 'run')} did not finish, and ${failed.length > 1 ? 'are' : 'is'} not drawn`;
    return fold('failures', summary, rows, failed.length <= 3);
}

/**
 * Of one run every key; of several, those that differ.
 * @param {Point[]} points
 */
function configTable(points)
{
    const rows = CONFIG_KEYS.map(key => [key, ...points.map(point => valueText(configOf(point, key), key))]);
    const isSingle = points.length === 1;
    const shown = rows.filter(([, ...values]) => isSingle ? values[0] !== '–' : new Set(values).size > 1);
    const content = table(['Key', ...isSingle ? ['Value'] : labelsOf(points)], shown);
    return shown.length ? fold('config', isSingle ? 'Config' : 'Config keys that differ', content) : '';
}

/** @param {Point[]} points */
function fieldTable(points)
{
    const rows = MEASURE_NAMES.flatMap(name => {
        const estimates = points.map(point => estimate(point, measureNamed(name)));
        const texts = estimates.map(found => found?.mean.toLocaleString('en', {maximumSignificantDigits: 12}) ?? '–');
        return estimates.some(Boolean) ? [[name, ...texts]] : [];
    });
    return rows.length ? fold('fields', 'Every figure', table(['Field', ...labelsOf(points)], rows)) : '';
}
