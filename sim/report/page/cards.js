// A figure on the page, with its legend, its notes and the links that save it.

/** @type {{destroy(): void}[]} */
const LIVE_CHARTS = [];

/** @param {Figure} figure */
function hasMarks(figure)
{
    return figure.panels.some(panel =>
                                  panel.series.some(({marks}) => marks.some(mark => isDrawn(figure, panel, mark))));
}

/** @param {Figure} figure */
function legendOf(figure)
{
    const series = figure.panels.flatMap(panel => panel.series).filter(({label}) => label);
    const drawn = series.filter(({marks}) => marks.some(mark => mark.y !== undefined));
    return [...groupBy(drawn, ({label}) => label).values()].map(([first]) => first);
}

/**
 * Says which marks a log axis has lost.
 * @param {Figure} figure
 */
function withZeroNote(figure)
{
    const lost = figure.panels.flatMap(panel => panel.series.flatMap(({label, marks}) => {
        return marks.some(mark => mark.y !== undefined && !isDrawn(figure, panel, mark)) ? [label] : [];
    }));
    const labels = listed([...new Set(lost)].filter(Boolean), 6);
    const text = `Values of 0 have no place on a log scale${labels ? `: ${labels}` : ''}.`;
    return lost.length ? {...figure, notes: [...figure.notes, text]} : figure;
}

/** @param {Figure} figure @param {Series} series */
function legendEntry(figure, {label, style})
{
    const canvas = element('canvas', {width: SWATCH_WIDTH * PIXEL_RATIO, height: 16 * PIXEL_RATIO});
    const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext('2d'));
    context.scale(PIXEL_RATIO, PIXEL_RATIO);
    drawSwatch(context, figure, style, 0, 8);
    return element('li', {}, canvas, label);
}

/** The address is made at the click, or at once for a chart shown alone, where scripts/save-chart reads it. */
function saveLink(/** @type {Figure} */ figure, /** @type {string} */ type, /** @type {() => string} */ urlOf)
{
    const link = element('a', {href: '#', download: `${figure.id}.${type}`}, type.toUpperCase());
    const prepare = () => void (link.href = urlOf());
    link.onclick = prepare;
    return {link, prepare};
}

/**
 * Chart.js measures a canvas's parent, so `draw` must wait until every card is in the document.
 * @param {Figure} plain @param {string} subtitle @param {View} view
 */
function figureCard(plain, subtitle, view)
{
    const figure = withZeroNote(plain);
    const grid = element('div', {className: 'panels'});
    const saves = [
        saveLink(figure, 'png', () => figurePng(figure, subtitle, grid)), saveLink(figure, 'csv', () => csvUrl(figure))
    ];
    const isAlone = view.chart !== null;
    const other = element('a', {href: linkTo({view: [view.tab], chart: isAlone ? [] : [figure.id], title: []})},
                          isAlone ? 'Whole report' : 'Alone');
    const isWide = figure.panels.length > 1 || figure.id === 'cycles';
    const card =
        element('figure', {id: figure.id, className: isWide ? 'wide' : ''},
                element('figcaption', {}, element('h2', {}, figure.title), ...saves.map(save => save.link), other),
                isAlone ? note(subtitle) : '',
                element('ul', {className: 'legend'}, ...legendOf(figure).map(series => legendEntry(figure, series))),
                grid, note(figure.notes.join(' ')));

    const draw = () => {
        const count = figure.panels.length;
        const fitting = Math.max(1, Math.floor(grid.clientWidth / (figure.kind === 'timeline' ? 280 : 350)));
        const columns = view.columns ?? Math.ceil(count / Math.ceil(count / fitting));
        grid.style.gridTemplateColumns = `repeat(${columns}, minmax(0, 1fr))`;
        for (const panel of figure.panels) {
            const canvas = element('canvas', {ariaLabel: `${figure.title} ${panel.title}`});
            const holder = grid.appendChild(element('div', {}, canvas));
            const stretch = isAlone && count === 1 && !isSideways(figure) ? 1.5 : 1;
            holder.style.height = `${panelHeight(figure, panel) * stretch}px`;
            LIVE_CHARTS.push(drawPanel(canvas, figure, panel));
        }
        if (isAlone)
            saves.forEach(save => save.prepare());
    };
    return {card, draw};
}
