// The report's points, and their figures as means over seeds.

/** @type {ReportData} */
const DATA = JSON.parse(document.getElementById('data')?.textContent ?? '');

/** @type {Point[]} */
const POINTS = DATA.points.map((point, index) => {
    // As in a sweep's table, a seed that failed says more than one that has not run.
    const failures = point.runs.map(run => run.status).filter(status => status !== 'ok');
    const status = failures.find(each => each !== 'missing') ?? failures[0] ?? 'ok';
    return {...point, number: index + 1, status};
});

const FIELD_INDEX = new Map(DATA.fields.map((name, index) => [name, index]));

/** @param {Point} point */
function isFinished(point)
{
    return point.status === 'ok';
}

/** @param {Run} run @param {string} field */
function figureOf(run, field)
{
    return run.figures?.[FIELD_INDEX.get(field) ?? -1] ?? undefined;
}

/** @param {string} field @returns {Measure} */
function fieldMeasure(field, title = titleOf(field))
{
    return {title, unit: unitOfField(field), of: run => figureOf(run, field)};
}

/**
 * The last parts of the fields directly under `prefix`.
 * @param {string} prefix
 */
function fieldsUnder(prefix)
{
    const names = DATA.fields.filter(field => field.startsWith(`${prefix}.`));
    return names.map(field => field.slice(prefix.length + 1)).filter(name => !name.includes('.'));
}

/** @param {number[]} values */
function sum(values)
{
    return values.reduce((total, value) => total + value, 0);
}

/**
 * There is none unless every seed finished and has the figure: a mean of the others would flatter the config.
 * @param {Point} point @param {Measure} measure @returns {Estimate|undefined}
 */
function estimate(point, measure)
{
    if (!isFinished(point))
        return undefined;
    const values = point.runs.map(run => measure.of(run, point) ?? NaN);
    const count = values.length;
    const mean = sum(values) / count;
    if (!Number.isFinite(mean))
        return undefined;
    if (count === 1)
        return {mean};
    const variance = sum(values.map(value => (value - mean) ** 2)) / (count - 1);
    const margin = DATA.interval_factors[count] * Math.sqrt(variance / count);
    return {mean, low: mean - margin, high: mean + margin};
}

/** @param {number} x @param {Point} point @param {Measure} measure @returns {Mark} */
function markOf(x, point, measure)
{
    const found = estimate(point, measure);
    return found ? {x, y: found.mean, low: found.low, high: found.high} : {x};
}

/**
 * In order of first appearance.
 * @template T, K @param {T[]} items @param {(item: T) => K} keyOf
 */
function groupBy(items, keyOf)
{
    /** @type {Map<K, T[]>} */
    const groups = new Map();
    for (const item of items) {
        const key = keyOf(item);
        if (!groups.get(key)?.push(item))
            groups.set(key, [item]);
    }
    return groups;
}

/** @param {Point[]} points */
function intervalNotes(points)
{
    const counts = [...new Set(points.filter(isFinished).map(point => point.runs.length))].sort((a, b) => a - b);
    return counts.some(count => count > 1) ? [`Means over ${counts.join(' or ')} seeds, with 95% intervals.`] : [];
}
