// The keys that tell points apart, and the labels made from them.

const COLLECTOR = 'collector.name';
/** The key of last resort: the file or folder that a point came from. */
const SOURCE = 'source';

/** Those that say what ran. */
const PROGRAM_KEYS = ['workload.name', 'trace', 'program'];

/** @template T @param {Record<string, T>} record @param {string} name */
function own(record, name)
{
    return Object.hasOwn(record, name) ? record[name] : undefined;
}

/** @param {Point} point @param {string} key @returns {Value|undefined} */
function configOf(point, key)
{
    if (!point.config)
        return undefined;
    return (Object.hasOwn(point.config, key) ? point.config[key] : own(DATA.base_config, key)) ?? undefined;
}

/**
 * As the user gave it: a heap's multiple rather than its bytes.
 * @param {Point} point @param {string} key
 */
function settingOf(point, key)
{
    const run = point.runs[0];
    const varied = own(point.values, key);
    if (varied !== undefined)
        return varied;
    if (key === SOURCE)
        return point.source;
    if (key === 'trace' || key === 'program')
        return run.command === (key === 'trace' ? 'replay' : 'exec') ? run.input : undefined;
    // A replay's config has workload keys, but they are not what ran.
    if (key.startsWith('workload.') && run.command && run.command !== 'run')
        return key === 'workload.name' ? own(point.values, 'trace') ?? run.input : undefined;
    // A workload of the user's own goes by its file's name.
    if (key === 'workload.name' && configOf(point, 'workload.source'))
        return own(point.values, 'workload.source') ?? run.input ?? configOf(point, 'workload.source');
    return configOf(point, key);
}

/** @param {string} key */
function unitOfKey(key)
{
    return own(DATA.config_keys, key)?.unit ?? '';
}

/** A trace or a program goes by its file's name, unless another has the same. */
function findShortPaths()
{
    const paths = new Set(POINTS
                              .flatMap(point => settingOf(point, 'trace') ?? settingOf(point, 'program') ??
                                                settingOf(point, 'workload.name') ?? [])
                              .map(String));
    const byName = groupBy([...paths], path => path.slice(path.lastIndexOf('/') + 1));
    return new Map([...byName].filter(([, same]) => same.length === 1).map(([name, [path]]) => [path, name]));
}

const SHORT_PATHS = findShortPaths();

/** @param {Value|undefined} value @param {string} key */
function valueText(value, key)
{
    if (typeof value !== 'number')
        return (PROGRAM_KEYS.includes(key) ? SHORT_PATHS.get(String(value)) : null) ?? String(value ?? '–');
    if (unitOfKey(key) === 'hertz')
        return formatNumber(value, 'hertz', 12).replace(' ', '');
    return unitOfKey(key) === 'bytes' ? exactSize(value) : String(value);
}

/** @param {Point} point @param {string} key */
function settingText(point, key)
{
    return valueText(settingOf(point, key), key);
}

/** @param {Point} point @param {string[]} keys */
function identityOf(point, keys)
{
    return JSON.stringify(keys.map(key => settingOf(point, key)));
}

/** @param {Point[]} points @param {string[]} keys */
function countDistinct(points, keys)
{
    return new Set(points.map(point => identityOf(point, keys))).size;
}

/**
 * Those of `candidates` that tell apart points which `given` and the earlier candidates do not.
 * @param {Point[]} points @param {string[]} candidates @param {string[]} given
 */
function distinguishingKeys(points, candidates, given = [])
{
    const keys = [...given];
    let count = countDistinct(points, keys);
    for (const key of candidates) {
        const next = count < points.length ? countDistinct(points, [...keys, key]) : count;
        if (next > count)
            keys.push(key);
        count = next;
    }
    return keys.slice(given.length);
}

const CONFIG_KEYS =
    [...new Set([...Object.keys(DATA.base_config), ...POINTS.flatMap(point => Object.keys(point.config ?? {}))])];

/** Causes come before the derived keys that follow them, so that labels name the causes. */
function findVariedKeys()
{
    if (DATA.sources.length === 1)
        return DATA.columns.filter(key => countDistinct(POINTS, [key]) > 1);
    const isDerived = (/** @type {string} */ key) => own(DATA.config_keys, key)?.is_derived;
    const candidates = new Set([
        COLLECTOR, ...PROGRAM_KEYS, ...DATA.columns, 'heap.size', ...CONFIG_KEYS.filter(key => !isDerived(key)),
        ...CONFIG_KEYS
    ]);
    // That an older result lacks a key is no difference in what was run.
    const keys = [...candidates].filter(key => {
        const values = new Set(POINTS.map(point => settingOf(point, key)));
        if (![...PROGRAM_KEYS, ...DATA.columns].includes(key))
            values.delete(undefined);
        return values.size > 1;
    });
    return countDistinct(POINTS, keys) < POINTS.length ? [...keys, SOURCE] : keys;
}

const VARIED_KEYS = findVariedKeys();
const MAIN_KEYS = distinguishingKeys(POINTS, VARIED_KEYS);

/**
 * NaN unless the value is a number or a multiple.
 * @param {Value|undefined} value
 */
function magnitudeOf(value)
{
    return typeof value === 'number' ? value : Number(/^([\d.]+)x$/.exec(String(value))?.[1]);
}

/**
 * Bytes and multiples cannot share an axis.
 * @param {Point[]} points @param {string} key
 */
function isNumeric(points, key)
{
    const values = points.map(point => settingOf(point, key));
    return values.every(value => typeof value === typeof values[0] && !Number.isNaN(magnitudeOf(value)));
}

/**
 * The points by their value of a key: numbers in order, the rest as given.
 * @param {Point[]} points @param {string} key
 */
function groupByKey(points, key)
{
    const groups = [...groupBy(points, point => settingText(point, key))];
    if (isNumeric(points, key))
        groups.sort(([, [a]], [, [b]]) => magnitudeOf(settingOf(a, key)) - magnitudeOf(settingOf(b, key)));
    return groups;
}

/**
 * A name speaks for itself; a number or a choice needs its key.
 * @param {Point} point @param {string[]} keys
 */
function labelOf(point, keys)
{
    const parts = keys.filter(key => settingOf(point, key) !== undefined).map(key => {
        const isName = [COLLECTOR, ...PROGRAM_KEYS, SOURCE].includes(key) || /^case\b/.test(key);
        return isName ? settingText(point, key) : `${key.replace(/^machine\./, '')} ${settingText(point, key)}`;
    });
    return [...new Set(parts)].join(', ');
}

/**
 * A label for each point, of no more keys than it takes to tell these apart.
 * @param {Point[]} points
 */
function labelsOf(points)
{
    const keys = points.length > 1 ? distinguishingKeys(points, VARIED_KEYS) : [COLLECTOR];
    return points.map(point => labelOf(point, keys) || point.source);
}

/**
 * What all of `points` have in common, of the keys that matter most.
 * @param {Point[]} points
 */
function commonLabel(points)
{
    const keys = [...new Set([...PROGRAM_KEYS, COLLECTOR, ...MAIN_KEYS])];
    const known = points.filter(point => point.config);
    return known.length ? labelOf(known[0], keys.filter(key => countDistinct(known, [key]) === 1)) : '';
}

/** @param {Point[]} points */
function failureNotes(points)
{
    const failed = points.filter(point => !isFinished(point));
    const reasons = failed.map(point => `${labelOf(point, MAIN_KEYS) || point.source} (${spaced(point.status)})`);
    return failed.length ? [`Not drawn: ${listed(reasons, 4)}.`] : [];
}
