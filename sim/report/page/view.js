// What the page shows. The URL's fragment is its only state, so every view has a link; docs/reports.md lists the names.

const MAX_SIDE_BY_SIDE = 24;
const DEFAULT_SIDE_BY_SIDE = 12;
const FILTER_PREFIX = 'only.';
const PARAMETERS = ['view', 'chart', 'x', 'y', 'series', 'pause', 'scale', 'pick', 'title', 'width', 'columns'];

const TABS = new Map([['trends', 'Trends'], ['compare', 'Side by side'], ['run', 'One run']]);
const MEASURE_NAMES = [...DERIVED_MEASURES.keys(), ...[...DATA.fields].sort()];
const PAUSE_FIELDS =
    DATA.fields.filter(field => /^(pauses|latency|world_stops)\.(max|mean|p[\d_]+)_cycles$/.test(field));
const SCALES = ['auto', 'linear', 'log'];
const TREND_CHARTS = ['field', 'trade-off', 'overhead-time', 'overhead-cycles'];

/** A fragment that asks for what the report does not have. */
class ViewError extends Error
{
}

/** @typedef {ReturnType<typeof readView>} View */

function fragment()
{
    return new URLSearchParams(location.hash.slice(1));
}

/**
 * The fragment with some names replaced, or removed by an empty list.
 * @param {Record<string, string[]>} changes
 */
function linkTo(changes)
{
    const parameters = fragment();
    for (const [name, values] of Object.entries(changes)) {
        parameters.delete(name);
        values.forEach(value => parameters.append(name, value));
    }
    return `#${parameters}`;
}

/** @param {string} name @param {string} value @param {string[]} choices */
function requireChoice(name, value, choices)
{
    if (!choices.includes(value))
        throw new ViewError(`There is no ${name} '${value}' in this report. It has: ${listed(choices, 20) || 'none'}.`);
    return value;
}

/** @param {string} name @param {string[]} choices @param {string} fallback */
function readChoice(name, choices, fallback)
{
    const value = fragment().get(name);
    return value === null ? fallback : requireChoice(name, value, choices);
}

/** @param {string} name @param {string} text @param {number} least @param {number} most */
function requireInteger(name, text, least, most)
{
    if (!/^\d+$/.test(text) || Number(text) < least || Number(text) > most)
        throw new ViewError(`${name} must be from ${least} to ${most}, not '${text}'.`);
    return Number(text);
}

/** @param {string} name @param {number} least @param {number} most */
function readInteger(name, least, most)
{
    const text = fragment().get(name);
    return text === null ? undefined : requireInteger(name, text, least, most);
}

/** The points that pass every filter. A size may be given in bytes, or as the page shows it. */
function readFilters()
{
    let points = POINTS;
    for (const name of new Set(fragment().keys())) {
        if (!name.startsWith(FILTER_PREFIX)) {
            requireChoice('setting', name, [...PARAMETERS, `${FILTER_PREFIX}KEY`]);
            continue;
        }
        const key = requireChoice('varied key', name.slice(FILTER_PREFIX.length), VARIED_KEYS);
        const texts = groupByKey(POINTS, key).map(([text]) => text);
        const wanted = fragment().getAll(name).map(
            value => texts.includes(value) || !Number(value) ? value : valueText(Number(value), key));
        wanted.forEach(value => requireChoice(key, value, texts));
        points = points.filter(point => wanted.includes(settingText(point, key)));
    }
    return points;
}

/** By default the first point, and those that differ from it in the collector alone or else simply follow it. */
function readPicks(/** @type {Point[]} */ points)
{
    const text = fragment().get('pick');
    if (text !== null) {
        const numbers = new Set(text.split(',').filter(Boolean).map(n => requireInteger('pick', n, 1, POINTS.length)));
        if (numbers.size > MAX_SIDE_BY_SIDE)
            throw new ViewError(`At most ${MAX_SIDE_BY_SIDE} runs can be picked.`);
        return [...numbers].map(number => POINTS[number - 1]);
    }
    if (points.length <= DEFAULT_SIDE_BY_SIDE)
        return points;
    const others = MAIN_KEYS.filter(key => key !== COLLECTOR);
    const [rivals] = groupBy(points, point => identityOf(point, others)).values();
    return (rivals.length > 1 ? rivals : points).slice(0, DEFAULT_SIDE_BY_SIDE);
}

/** @param {Point[]} points */
function readAxes(points)
{
    const free = distinguishingKeys(points, VARIED_KEYS);
    const asked = fragment().get('series');
    const candidates = [...free.filter(key => isNumeric(points, key)), ...free, ...VARIED_KEYS];
    const x = readChoice('x', VARIED_KEYS, candidates.find(key => key !== asked) ?? VARIED_KEYS[0] ?? '');
    const rest = free.filter(key => key !== x);
    const fallback = rest.includes(COLLECTOR) && isNumeric(points, x) ? COLLECTOR : '';
    const series = readChoice('series', ['', ...VARIED_KEYS], fallback);
    return {x, series: series === x ? '' : series};
}

function readView()
{
    const points = readFilters();
    const chart = fragment().get('chart');
    const tabs = VARIED_KEYS.length ? [...TABS.keys()] : ['run'];
    const isSweep = DATA.columns.length > 0;
    const wantsTrends = chart === null ? isSweep : TREND_CHARTS.includes(chart);
    const tab = readChoice('view', tabs, tabs.length === 1 ? 'run' : wantsTrends ? 'trends' : 'compare');
    const picks = readPicks(points);
    return {
        tabs,
        tab,
        chart,
        points,
        picks: tab === 'run' ? picks.slice(0, 1) : picks,
        ...readAxes(points),
        y: readChoice('y', MEASURE_NAMES, 'cycles'),
        pause: readChoice('pause', PAUSE_FIELDS, 'pauses.max_cycles'),
        scale: readChoice('scale', SCALES, 'auto'),
        title: fragment().get('title'),
        width: readInteger('width', 400, 4000),
        columns: readInteger('columns', 1, 8),
    };
}
