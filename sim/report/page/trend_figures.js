// Figures against a varied key. Each mark is one point: every key that the axis and the series leave open makes
// panels, so nothing is ever averaged over configs.

const MAX_PANELS = 30;
const MAX_SERIES = 24;

/**
 * @typedef {object} Layout
 * @property {string} xKey
 * @property {{label: string, style: Style, points: Set<Point>}[]} series
 * @property {{title: string, points: Point[]}[]} panels
 * @property {boolean} hasSeries
 * @property {string[]} notes
 */

/** @param {Point[]} points @param {string} key */
function layOutSeries(points, key)
{
    const groups = groupByKey(points, key).map(([, members]) => members);
    // A point that never ran may not say what its collector was.
    const known = groups.map(members => members.filter(point => settingOf(point, COLLECTOR) !== undefined));
    const isOfOneCollector = known.every(members => countDistinct(members, [COLLECTOR]) <= 1);
    const samples = known.map(([first], i) => first ?? groups[i][0]);
    const styles = isOfOneCollector ? stylesOf(samples) : groups.map((_, i) => nthStyle(i));
    return groups.map((members, i) =>
                          ({label: labelOf(members[0], [key]), style: styles[i], points: new Set(members)}));
}

/**
 * Beside the panel of a trace, that of a workload is named too, though no key varies it.
 * @param {Point[]} points @param {string[]} keys
 */
function panelTitle(points, keys)
{
    const isNamed = keys.includes('trace') && countDistinct(points, ['workload.name']) === 1;
    return labelOf(points[0], isNamed ? ['workload.name', ...keys] : keys);
}

/** @param {Point[]} points @param {string} xKey @param {string} seriesKey empty for none @returns {Layout} */
function layOut(points, xKey, seriesKey)
{
    const given = [xKey, seriesKey].filter(Boolean);
    const others = VARIED_KEYS.filter(key => !given.includes(key));
    // Different programs never share a panel unless the user asks for that.
    const isAcrossPrograms = given.some(key => PROGRAM_KEYS.includes(key) || /^case\b/.test(key));
    const forced = isAcrossPrograms ? [] : distinguishingKeys(points, others.filter(key => PROGRAM_KEYS.includes(key)));
    const panelKeys = [...forced, ...distinguishingKeys(points, others, [...given, ...forced])];
    const groups = [...groupBy(points, point => identityOf(point, panelKeys)).values()];
    const panels =
        groups.slice(0, MAX_PANELS).map(members => ({title: panelTitle(members, panelKeys), points: members}));
    const series = layOutSeries(points, seriesKey);

    const notes = [...intervalNotes(points), ...failureNotes(panels.flatMap(panel => panel.points))];
    const drawn = panels.map(panel => panel.points.filter(isFinished));
    const riders = others.filter(key => drawn.some(members => countDistinct(members, [key]) > 1));
    if (riders.length)
        notes.push(`These change too, along with ${given.join(' or ')}: ${listed(riders, 8)}.`);
    if (groups.length > MAX_PANELS)
        notes.push(
            `The first ${MAX_PANELS} of ${groups.length} panels; filter by ${panelKeys.join(' or ')} for others.`);
    if (series.length > MAX_SERIES)
        notes.push(`The first ${MAX_SERIES} of ${series.length} series; filter by ${seriesKey} for others.`);
    return {xKey, series: series.slice(0, MAX_SERIES), panels, hasSeries: Boolean(seriesKey), notes};
}

/** @param {Point[]} points @param {string} key @returns {Axis} */
function keyAxis(points, key)
{
    const groups = groupByKey(points, key);
    if (!isNumeric(points, key))
        return {title: titleOf(key), unit: '', categories: groups.map(([text]) => text)};
    const values = groups.map(([, [point]]) => magnitudeOf(settingOf(point, key)));
    const unit = typeof settingOf(points[0], key) === 'string' ? '× live size' : unitOfKey(key);
    const isLog = values[0] > 0 && values[values.length - 1] >= 8 * values[0];
    return {title: titleOf(key), unit, isLog, ticks: values.length <= 12 ? values : undefined};
}

/**
 * @param {Layout} layout @param {Point[]} points those of one panel
 * @param {(point: Point) => Mark} toMark @returns {Series[]}
 */
function seriesIn(layout, points, toMark)
{
    const ordered = groupByKey(points, layout.xKey).flatMap(([, members]) => members);
    return layout.series.map(({label, style, points: members}) =>
                                 ({label, style, marks: ordered.filter(p => members.has(p)).map(toMark)}));
}

/**
 * Whether a linear axis would flatten most marks of some panel, and a log axis lose none.
 * @param {Layout} layout @param {Measure} measure
 */
function suitsLogScale(layout, measure)
{
    const panels = layout.panels.map(({points}) => points.flatMap(point => estimate(point, measure)?.mean ?? []));
    const isWide = (/** @type {number[]} */ values) =>
        Math.max(...values) > 10 * (measure.origin ?? Math.min(...values));
    return panels.flat().every(value => value > 0) && panels.some(isWide);
}

/** @param {string} id @param {Layout} layout @param {Measure} measure @param {string} scale @returns {Figure} */
function trendFigure(id, layout, measure, scale)
{
    const isLog = scale === 'auto' ? suitsLogScale(layout, measure) : scale === 'log';
    const {xKey, hasSeries} = layout;
    const x = keyAxis(layout.panels.flatMap(panel => panel.points), xKey);
    const toMark = (/** @type {Point} */ point) => {
        const place = x.categories?.indexOf(settingText(point, xKey)) ?? magnitudeOf(settingOf(point, xKey));
        const mark = markOf(place, point, measure);
        if (mark.y === undefined)
            mark.remark = isFinished(point) ? 'no value' : spaced(point.status);
        return hasSeries || !x.categories ? mark : {...mark, style: collectorStyle(point)};
    };
    const panels = layout.panels.map(({title, points}) => ({title, x, series: seriesIn(layout, points, toMark)}));
    /** @type {Axis} */
    const y = {title: measure.title, unit: measure.unit, isLog};
    if (measure.origin) {
        // Overheads compare across workloads, so their panels share a scale; and one near 1 must look small.
        const marks = panels.flatMap(panel => panel.series).flatMap(series => series.marks);
        const reach = marks.reduce((most, mark) => Math.max(most, mark.high ?? mark.y ?? 0), 1.2);
        Object.assign(y, {title: 'Total cost', min: measure.origin, reach});
    }
    const sideways = hasSeries || isLog ? 'rows' : 'bars';
    return {
        id,
        title: `${measure.title}, by ${titleOf(xKey).replace(/^[A-Z](?=[a-z])/, first => first.toLowerCase())}`,
        kind: x.categories ? sideways : 'lines',
        y,
        panels,
        notes: [...measure.definition ? [measure.definition] : [], ...layout.notes],
    };
}

/** @param {Layout} layout @param {string} pauseField @returns {Figure} */
function tradeOffFigure(layout, pauseField)
{
    const {xKey, hasSeries} = layout;
    const toMark = (/** @type {Point} */ point) => {
        const pause = estimate(point, fieldMeasure(pauseField));
        if (!pause)
            return {x: NaN};
        const place = {xLow: pause.low, xHigh: pause.high, remark: labelOf(point, [xKey])};
        return {...markOf(pause.mean, point, THROUGHPUT), ...place};
    };
    const all = layout.panels.flatMap(panel => panel.points);
    const isJoined = hasSeries && isNumeric(all, xKey);
    const named = hasSeries ? layout : {...layout, series: layOutSeries(all, xKey).slice(0, MAX_SERIES)};
    const x = {title: titleOf(pauseField), unit: 'cycles', isLog: true};
    return {
        id: 'trade-off',
        title: 'Throughput against pause',
        kind: isJoined ? 'lines' : 'dots',
        y: {title: THROUGHPUT.title, unit: THROUGHPUT.unit},
        panels: layout.panels.map(({title, points}) => ({title, x, series: seriesIn(named, points, toMark)})),
        notes:
            [`Up and to the left is better.${isJoined ? ` A line joins the values of ${xKey}.` : ''}`, ...layout.notes],
    };
}

/** @param {View} view */
function trendFigures(view)
{
    const layout = layOut(view.points, view.x, view.series);
    return [
        trendFigure('field', layout, measureNamed(view.y), view.scale),
        tradeOffFigure(layout, view.pause),
        trendFigure('overhead-time', layout, TIME_OVERHEAD, view.scale),
        trendFigure('overhead-cycles', layout, CYCLE_OVERHEAD, view.scale),
    ];
}
