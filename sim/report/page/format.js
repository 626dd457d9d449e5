// Numbers and names as text.

/** @param {number} value @param {number} digits */
function rounded(value, digits)
{
    return String(Number(value.toPrecision(digits)));
}

/** @param {number} value @param {number} base @param {string[]} suffixes @param {number} digits */
function withPrefix(value, base, suffixes, digits)
{
    let power = 0;
    while (power < suffixes.length - 1 && Math.abs(value) >= base ** (power + 1))
        power++;
    return rounded(value / base ** power, digits) + suffixes[power];
}

/**
 * Short, for a tick or a tile.
 * @param {number} value @param {string} unit @returns {string}
 */
function formatNumber(value, unit, digits = 3)
{
    switch (unit) {
    case 'bytes':
        return withPrefix(value, 1024, [' B', ' KiB', ' MiB', ' GiB', ' TiB'], digits);
    case 'bytes/s':
        return formatNumber(value, 'bytes', digits) + '/s';
    case 'hertz':
        return withPrefix(value, 1000, [' Hz', ' kHz', ' MHz', ' GHz'], digits);
    case 'seconds':
        return withPrefix(value * 1e9, 1000, [' ns', ' µs', ' ms', ' s'], digits);
    case 'share':
        return rounded(value * 100, digits) + '%';
    case '× baseline':
    case '× live size':
        return rounded(value, digits) + '×';
    default:
        return withPrefix(value, 1000, ['', ' k', ' M', ' G', ' T'], digits);
    }
}

/** @param {Estimate|undefined} estimate @param {string} unit */
function formatEstimate(estimate, unit)
{
    if (!estimate)
        return '–';
    const margin = estimate.high === undefined ? '' : ` ± ${formatNumber(estimate.high - estimate.mean, unit, 2)}`;
    return formatNumber(estimate.mean, unit) + margin;
}

/**
 * A size is shortened only if nothing is lost, so that two values never read alike.
 * @param {number} bytes
 */
function exactSize(bytes)
{
    const suffixes = ['', 'KiB', 'MiB', 'GiB', 'TiB'];
    let power = 0;
    while (power < suffixes.length - 1 && bytes > 0 && bytes % 1024 ** (power + 1) === 0)
        power++;
    return bytes / 1024 ** power + suffixes[power];
}

/**
 * The first match wins.
 * @type {[RegExp, string][]}
 */
const FIELD_UNITS = [
    [/bytes_per_second$/, 'bytes/s'],
    [/(_rate|utilisation|link_load)$|\.mmu\.|fragmentation\.after/, 'share'],
    [/cycles|flip_cycle$/, 'cycles'],
    [/bytes/, 'bytes'],
    [/seconds$/, 'seconds'],
    [/^ipc$/, 'instructions a cycle'],
    [/mips$/, 'MIPS'],
    [/^heap\.multiple$/, '× live size'],
];

/** @param {string} field */
function unitOfField(field)
{
    return FIELD_UNITS.find(([pattern]) => pattern.test(field))?.[1] ?? 'count';
}

/** Plainer than the dotted names, for what is charted most. */
const TITLES = new Map([
    ['cycles', 'Run time'],
    ['seconds', 'Simulated time'],
    ['pauses.max_cycles', 'Longest pause'],
    ['gc.max_pause_cycles', 'Longest pause'],
    ['pauses.p99_cycles', 'p99 pause'],
    ['latency.p99_cycles', 'p99 latency'],
    ['mutators.utilisation', 'Mutator utilisation'],
    ['heap.size', 'Heap size'],
    ['collector.name', 'Collector'],
    ['workload.name', 'Workload'],
    ['workload.threads', 'Mutator threads'],
    ['machine.gcu.count', 'GC units'],
]);

/** @param {string} name a field or a key */
function titleOf(name)
{
    return TITLES.get(name) ?? name.replace(/^case\./, '');
}

/** @param {Axis} axis */
function axisTitle(axis)
{
    const unit = [axis.unit === 'share' ? '%' : axis.unit, axis.isLog ? 'log scale' : ''].filter(Boolean).join(', ');
    return unit ? `${axis.title} (${unit})` : axis.title;
}

/** @param {number} count @param {string} noun */
function counted(count, noun)
{
    return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}

/** @param {string} name */
function spaced(name)
{
    return name.replace(/_/g, ' ');
}

/**
 * Keeps both ends, since paths and labels often differ only at one.
 * @param {string} text @param {number} length
 */
function shortened(text, length)
{
    const half = Math.floor((length - 1) / 2);
    return text.length <= length ? text : `${text.slice(0, half)}…${text.slice(-half)}`;
}

/**
 * Breaks a label between its parts.
 * @param {string} label @param {number} length
 */
function linesOf(label, length)
{
    /** @type {string[]} */
    const lines = [];
    for (const part of label.split(/(?<=,) /)) {
        if (lines.length && lines[lines.length - 1].length + part.length < length)
            lines[lines.length - 1] += ` ${part}`;
        else
            lines.push(shortened(part, length));
    }
    return lines;
}

/** @param {string[]} items @param {number} limit */
function listed(items, limit)
{
    return items.slice(0, limit).join('; ') + (items.length > limit ? `; and ${items.length - limit} more` : '');
}
