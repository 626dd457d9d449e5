// Colours are from the palettes of Okabe and Ito and of Paul Tol, both made for colour-blind readers. No twelve colours
// can be told apart by everyone, so each collector's description also gives it a marker, and a dash.

const INK = '#1f2933';
const MUTED_INK = '#5b6673';
const GRID_INK = '#e6e9ed';
const FONT = '"Liberation Sans", Helvetica, Arial, sans-serif';

const DASHES = [[], [7, 3], [2, 3], [9, 3, 2, 3]];
const SHAPES = ['circle', 'rect', 'triangle', 'rectRot', 'crossRot'];
const COLOURS = [
    '#0072b2', '#e69f00', '#009e73', '#cc79a7', '#56b4e9', '#d55e00', '#332288', '#999933', '#882255', '#44aa99',
    '#777777'
];

/** @param {string} colour @returns {Style} */
function styleOf(colour, shape = 'rect', isHollow = false, dash = 0)
{
    return {colour, shape, isHollow, dash: DASHES[dash % DASHES.length]};
}

/** Chart.js's names for a description's markers, where they differ. */
const SHAPE_OF_MARKER = {
    square: 'rect',
    diamond: 'rectRot',
    x: 'crossRot',
    plus: 'cross'
};
/** In the order of DASHES. */
const DASH_NAMES = ['solid', 'dashed', 'dotted', 'dash-dot'];

const COLLECTOR_STYLES = new Map(Object.entries(DATA.collector_charts).map(([name, chart], index) => {
    const shape = own(SHAPE_OF_MARKER, chart.marker) ?? chart.marker;
    const colour = chart.colour ?? COLOURS[index % COLOURS.length];
    return [name, styleOf(colour, shape, chart.hollow, Math.max(DASH_NAMES.indexOf(chart.dash), 0))];
}));

/**
 * For a series that is not a collector.
 * @param {number} index
 */
function nthStyle(index)
{
    return styleOf(COLOURS[index % COLOURS.length], SHAPES[index % SHAPES.length], index % 10 >= 5, index);
}

/** @param {Point} point */
function collectorStyle(point)
{
    return COLLECTOR_STYLES.get(settingText(point, COLLECTOR)) ?? styleOf(INK, 'rectRounded');
}

/**
 * A style for each series, given a point of each. Series of one collector share its colour and differ in marker and
 * dash, unless there is no other collector to tell them from.
 * @param {Point[]} points
 */
function stylesOf(points)
{
    const byCollector = groupBy(points, point => settingText(point, COLLECTOR));
    const collectors = [...byCollector.keys()].filter(name => COLLECTOR_STYLES.has(name));
    if (collectors.length <= 1 && [...byCollector.values()].some(fellows => fellows.length > 1))
        return points.map((_, index) => nthStyle(index));
    return points.map(point => {
        const fellows = byCollector.get(settingText(point, COLLECTOR)) ?? [];
        const style = collectorStyle(point);
        return fellows.length > 1 ? {...nthStyle(fellows.indexOf(point)), colour: style.colour} : style;
    });
}

/** The program's own work is blue, waiting is grey, and what a collector costs is any other colour. */
const ACTIVITY_COLOURS = new Map([
    ['mutator', '#0072b2'],
    ['allocation', '#56b4e9'],
    ['runtime', '#332288'],
    ['replay', '#bbccee'],
    ['blocked', '#cccccc'],
    ['young_collection', '#e69f00'],
    ['old_collection', '#d55e00'],
    ['trap', '#009e73'],
    ['handshake', '#f0e442'],
    ['barrier', '#cc79a7'],
    ['allocation_stall', '#222222'],
    ['stop_the_world', '#777777'],
    ['lock', '#999933'],
    ['lock_wait', '#882255'],
    ['shootdown', '#aa4499'],
]);
