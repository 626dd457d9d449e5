// Draws one panel of a figure with Chart.js.

Chart.defaults.font.family = FONT;
Chart.defaults.animation = false;

/** Saved pictures are sharp whatever the screen. */
const PIXEL_RATIO = 2;
const MAX_PANEL_HEIGHT = 4000;

/** @param {Figure} figure */
function isSideways(figure)
{
    return figure.kind === 'bars' || figure.kind === 'rows';
}

/**
 * A log axis has no place for 0.
 * @param {Figure} figure @param {Panel} panel @param {Mark} mark
 */
function isDrawn(figure, panel, {x, y})
{
    return y !== undefined && (y > 0 || !figure.y.isLog) && (x > 0 || !panel.x.isLog);
}

/** @param {Style} style */
function markerOptions({colour, shape, isHollow}, radius = 4)
{
    // At one radius, Chart.js's other shapes look smaller than its circle.
    const isSmall = shape !== 'circle';
    const fill = isHollow ? '#ffffff' : colour;
    return {pointStyle: shape, radius: isSmall ? radius * 1.25 : radius, borderColor: colour, backgroundColor: fill};
}

/** @param {Figure} figure @param {Panel} panel @param {Series} series @param {number} index */
function datasetOf(figure, panel, series, index)
{
    // Series that share a category are set a little apart, or they would hide each other.
    const isSpread = panel.x.categories && ['rows', 'dots'].includes(figure.kind);
    const shift = isSpread ? ((index + 0.5) / panel.series.length - 0.5) * 0.7 : 0;
    const data = series.marks.map(mark => {
        const [place, value] = [mark.x + shift, isDrawn(figure, panel, mark) ? mark.y : NaN];
        return isSideways(figure) ? {x: value, y: place, mark} : {x: place, y: value, mark};
    });
    const {label, style} = series;
    const styles = series.marks.map(mark => mark.style ?? style);
    if (figure.kind === 'bars') {
        const backgroundColor = styles.map(each => each.colour);
        return {type: 'bar', label, data, backgroundColor, barThickness: barPitch(panel) * 0.7};
    }
    // On a long line, a few markers name the series and more would hide it.
    const stride = figure.kind === 'timeline' || (figure.kind === 'lines' && data.length > 40) ? data.length >> 3 : 0;
    const markers = styles.map(each => markerOptions(each, figure.kind === 'dots' && data.length > 20 ? 2.5 : 4));
    const isMarked = (/** @type {number} */ at) =>
        !stride || (panel.series.length > 1 && (at + index * 3) % stride === 0);
    return {
        type: 'line',
        label,
        data,
        showLine: figure.kind === 'lines' || figure.kind === 'timeline',
        clip: 8,
        borderColor: style.colour,
        borderDash: style.dash,
        borderWidth: figure.kind === 'timeline' ? 1.5 : 2,
        borderJoinStyle: 'round',
        fill: figure.kind === 'timeline' && panel.series.length === 1,
        backgroundColor: `${style.colour}22`,
        pointStyle: markers.map(marker => marker.pointStyle),
        pointRadius: markers.map((marker, at) => isMarked(at) ? marker.radius : 0),
        pointBorderColor: markers.map(marker => marker.borderColor),
        pointBackgroundColor: markers.map(marker => marker.backgroundColor),
        pointBorderWidth: 1.5,
    };
}

/** @param {Panel} panel */
function barPitch(panel)
{
    const labels = panel.x.categories ?? [''];
    const lines = Math.max(...labels.map(label => linesOf(label, LABEL_LENGTH).length));
    return Math.min(Math.max(labels.length <= 3 ? 40 : 24, lines * 15 + 6), MAX_PANEL_HEIGHT / labels.length);
}

/** @param {Figure} figure @param {Panel} panel */
function panelHeight(figure, panel)
{
    if (!isSideways(figure))
        return figure.kind === 'timeline' && figure.panels.length > 1 ? 210 : 300;
    const pitch = Math.max(barPitch(panel), figure.kind === 'rows' ? panel.series.length * 8 : 0);
    return Math.min(MAX_PANEL_HEIGHT, pitch * (panel.x.categories?.length ?? 1)) + (panel.title ? 90 : 64);
}

/**
 * @param {CanvasRenderingContext2D} context @param {any} scale @param {number} across the other coordinate, in pixels
 * @param {number|undefined} low @param {number|undefined} high
 */
function strokeInterval(context, scale, across, low, high)
{
    if (low === undefined || high === undefined)
        return;
    const [from, to] = [low, high].map(end => scale.getPixelForValue(Math.min(Math.max(end, scale.min), scale.max)));
    context.beginPath();
    for (const [a, b, c, d] of [[from, 0, to, 0], [from, -3, from, 3], [to, -3, to, 3]]) {
        const [x0, y0, x1, y1] = scale.isHorizontal() ? [a, across + b, c, across + d] : [across + b, a, across + d, c];
        context.moveTo(x0, y0);
        context.lineTo(x1, y1);
    }
    context.stroke();
}

/** Intervals, and where one series runs sideways, each value or why there is none. */
function annotate(/** @type {any} */ chart, /** @type {Figure} */ figure, /** @type {Panel} */ panel)
{
    const {ctx: context, scales} = chart;
    const [places, values] = isSideways(figure) ? [scales.y, scales.x] : [scales.x, scales.y];
    if (figure.kind === 'bars' && panel.series.length > 1)
        return;
    context.save();
    Object.assign(context, {lineWidth: 1.2, font: `11px ${FONT}`, textBaseline: 'middle', fillStyle: MUTED_INK});
    if (!values.options.display)
        context.fillText('Nothing to draw', chart.width / 2 - 40, chart.height / 2);
    panel.series.forEach(({marks, style}, index) => marks.forEach((mark, at) => {
        const place = places.getPixelForValue(chart.data.datasets[index].data[at][places.axis]);
        const isShown = isDrawn(figure, panel, mark);
        context.strokeStyle = figure.kind === 'bars' ? INK : (mark.style ?? style).colour;
        if (isShown) {
            strokeInterval(context, values, place, mark.low, mark.high);
            strokeInterval(context, places, values.getPixelForValue(mark.y), mark.xLow, mark.xHigh);
        }
        if (isSideways(figure) && panel.series.length === 1) {
            const text = mark.y === undefined ? mark.remark ?? '' : formatNumber(mark.y, figure.y.unit);
            context.fillText(text, (isShown ? values.getPixelForValue(mark.high ?? mark.y) : values.left) + 8, place);
        }
    }));
    context.restore();
}

/** Shows which row a marker is in, where each has several. */
function shadeRows(/** @type {any} */ chart, /** @type {Figure} */ figure, /** @type {Panel} */ panel)
{
    if (figure.kind !== 'rows' || panel.series.length < 2)
        return;
    const {ctx: context, scales: {x, y}} = chart;
    const pitch = y.getPixelForValue(1) - y.getPixelForValue(0);
    context.fillStyle = '#f1f3f6';
    for (let row = 0; row < y.max; row += 2)
        context.fillRect(x.left, y.getPixelForValue(row - 0.5), x.width, pitch);
}

/** @param {Figure} figure @param {Panel} panel */
function panelScales(figure, panel)
{
    const marks = panel.series.flatMap(series => series.marks).filter(mark => isDrawn(figure, panel, mark));
    const isStacked = figure.kind === 'bars' && panel.series.length > 1;
    const totals = () => [...groupBy(marks, mark => mark.x).values()].map(parts => sum(parts.map(part => part.y ?? 0)));
    const places = scaleOptions(panel.x, marks.flatMap(mark => [mark.x, mark.xHigh ?? NaN]));
    const values =
        scaleOptions(figure.y, isStacked ? totals() : marks.flatMap(mark => [mark.y ?? NaN, mark.high ?? NaN]));
    if (!isSideways(figure))
        return {x: {...places, display: marks.length > 0}, y: {...values, display: marks.length > 0}};
    const ticks = {...places.ticks, autoSkip: barPitch(panel) < 14};
    return {x: {...values, stacked: isStacked}, y: {...places, ticks, title: {}, reverse: true, stacked: isStacked}};
}

/** @param {Figure} figure @param {Panel} panel @param {string} label @param {Mark} mark */
function describeMark(figure, panel, label, mark)
{
    const value = formatEstimate({mean: mark.y ?? NaN, high: mark.high}, figure.y.unit);
    const place = panel.x.categories?.[mark.x] ?? formatNumber(mark.x, panel.x.unit);
    return `${[label, mark.remark, place].filter(Boolean).join(', ')}: ${value}`;
}

/** @param {HTMLCanvasElement} canvas @param {Figure} figure @param {Panel} panel */
function drawPanel(canvas, figure, panel)
{
    const label = (/** @type {any} */ item) => describeMark(figure, panel, item.dataset.label, item.raw.mark);
    return new Chart(canvas, {
        type: figure.kind === 'bars' ? 'bar' : 'line',
        data: {datasets: panel.series.map((series, index) => datasetOf(figure, panel, series, index))},
        options: {
            indexAxis: isSideways(figure) ? 'y' : 'x',
            maintainAspectRatio: false,
            devicePixelRatio: Math.max(PIXEL_RATIO, devicePixelRatio),
            layout: {padding: {top: 6, right: isSideways(figure) && panel.series.length === 1 ? 56 : 12}},
            interaction: {mode: 'nearest', axis: 'xy', intersect: figure.kind === 'bars'},
            scales: panelScales(figure, panel),
            plugins: {
                legend: {display: false},
                title:
                    {display: Boolean(panel.title), text: linesOf(panel.title, LABEL_LENGTH), color: INK, padding: 4},
                tooltip: {displayColors: false, callbacks: {title: () => '', label}},
            },
        },
        plugins: [{
            id: 'annotations',
            beforeDraw: (/** @type {any} */ chart) => shadeRows(chart, figure, panel),
            afterDatasetsDraw: (/** @type {any} */ chart) => annotate(chart, figure, panel),
        }],
    });
}

const SWATCH_WIDTH = 30;

/** A legend's sample, from `x` and centred on `y`. */
function drawSwatch(/** @type {CanvasRenderingContext2D} */ context, /** @type {Figure} */ figure,
                    /** @type {Style} */ style, /** @type {number} */ x, /** @type {number} */ y)
{
    const marker = markerOptions(style, figure.kind === 'bars' ? 6 : 4);
    context.save();
    Object.assign(context, {strokeStyle: style.colour, fillStyle: marker.backgroundColor, lineWidth: 2});
    if (figure.kind === 'lines' || figure.kind === 'timeline') {
        context.setLineDash(style.dash);
        context.stroke(new Path2D(`M${x} ${y}h${SWATCH_WIDTH}`));
        context.setLineDash([]);
    }
    context.lineWidth = 1.5;
    Chart.helpers.drawPoint(context, {...marker, borderWidth: 1.5}, x + SWATCH_WIDTH / 2, y);
    context.restore();
}
