// Chart.js's options for an axis. Ranges and ticks are chosen here, because its own know nothing of powers of 1,024.

/** The most characters in a line of a category's label or a panel's title. */
const LABEL_LENGTH = 44;

/** @param {number} span @param {string} unit */
function tickStep(span, unit)
{
    const rough = span / 6;
    if (unit.startsWith('bytes') && rough > 1)
        return 2 ** Math.ceil(Math.log2(rough));
    const decade = 10 ** Math.floor(Math.log10(rough));
    const step = decade * ([1, 2, 5].find(factor => factor * decade >= rough) ?? 10);
    return ['count', 'entries', 'cycles', 'bytes'].includes(unit) ? Math.max(step, 1) : step;
}

/** @param {Axis} axis @param {number} least @param {number} most */
function linearRange(axis, least, most)
{
    const start = Math.min(axis.min ?? 0, least);
    const end = axis.max ?? most;
    const step = tickStep(end > start ? end - start : 1, axis.unit);
    const min = start === axis.min ? start : Math.floor(start / step) * step;
    const max = axis.max ?? Math.max(Math.ceil(end / step) * step, min + step);
    const first = Math.ceil(min / step - 1e-9);
    const count = Math.floor(max / step + 1e-9) - first + 1;
    const ticks = Array.from({length: count}, (_, index) => (first + index) * step);
    return {min, max, ticks: ticks[0] - min > step / 3 ? [min, ...ticks] : ticks};
}

/** @param {Axis} axis @param {number} least @param {number} most */
function logRange(axis, least, most)
{
    const decades = Math.log10(most / least);
    const isBinary = axis.unit.startsWith('bytes');
    const fine = decades < 0.5 ? [1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 7] : [1, 2, 5];
    const [base, factors] = isBinary ? [decades > 2 ? 8 : 2, [1]] : [10, decades > 2.5 ? [1] : fine];
    const power = (/** @type {number} */ value) => Math.floor(Math.log(value) / Math.log(base));
    const ladder = [];
    for (let exponent = power(least) - 1; exponent <= power(most) + 1; exponent++)
        ladder.push(...factors.map(factor => factor * base ** exponent));
    const min = Math.max(...ladder.filter(tick => tick <= least));
    const max = Math.min(...ladder.filter(tick => tick >= most && tick > min));
    return {min, max, ticks: ladder.filter(tick => tick >= min && tick <= max)};
}

/** @param {Axis} axis @param {number[]} values */
function rangeOf(axis, values)
{
    if (axis.categories)
        return {min: -0.5, max: axis.categories.length - 0.5, ticks: axis.categories.map((_, index) => index)};
    const shown = values.filter(value => Number.isFinite(value) && (value > 0 || !axis.isLog));
    const least = shown.reduce((a, b) => Math.min(a, b), (axis.isLog ? axis.min : undefined) ?? shown[0] ?? 1);
    const most = shown.reduce((a, b) => Math.max(a, b), axis.reach ?? least);
    if (!axis.ticks)
        return (axis.isLog ? logRange : linearRange)(axis, least, most);
    const [first, last] = [axis.ticks[0], axis.ticks[axis.ticks.length - 1]];
    const margin = axis.isLog ? (last / first) ** 0.04 : (last - first || 1) * 0.04;
    const [min, max] = axis.isLog ? [first / margin, last * margin] : [first - margin, last + margin];
    return {min, max, ticks: axis.ticks};
}

/** @param {Axis} axis @param {number} value */
function tickText(axis, value)
{
    return axis.categories ? linesOf(axis.categories[value] ?? '', LABEL_LENGTH) : formatNumber(value, axis.unit, 4);
}

/** @param {Axis} axis @param {number[]} values all that must fit */
function scaleOptions(axis, values)
{
    const {min, max, ticks} = rangeOf(axis, values);
    return {
        type: axis.isLog ? 'logarithmic' : 'linear',
        min,
        max,
        offset: false,
        title: {display: Boolean(axis.title), text: axisTitle(axis), color: MUTED_INK},
        grid: {color: GRID_INK, borderColor: '#b8c0c9', offset: false, drawOnChartArea: !axis.categories},
        afterBuildTicks: (/** @type {any} */ scale) => scale.ticks = ticks.map(value => ({value})),
        ticks: {
            color: axis.categories ? INK : MUTED_INK,
            maxRotation: 0,
            autoSkipPadding: 8,
            callback: (/** @type {number} */ value) => tickText(axis, value),
        },
    };
}
