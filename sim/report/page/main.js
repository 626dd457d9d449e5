// Puts the page together, at the start and whenever the fragment changes.

const ALONE_WIDTH = 1100;

function heading()
{
    const runs = sum(POINTS.map(point => point.runs.length));
    const counts = runs > POINTS.length ? `${counted(POINTS.length, 'point')}, ` : '';
    const isOneSweep = DATA.sources.length === 1 && DATA.columns.length > 0;
    const title = isOneSweep ? DATA.sources[0] : commonLabel(POINTS) || 'Results';
    const origin = isOneSweep ? '' : ` from ${listed(DATA.sources, 4)}`;
    document.title = `${title} – mxsim`;
    return element('header', {}, element('h1', {}, title),
                   note(`${counts}${counted(runs, 'run')}${origin}. Report by mxsim ${DATA.version}.`));
}

/** @param {View} view @param {Figure[]} figures @param {string} subtitle */
function showAlone(view, figures, subtitle)
{
    const ids = figures.map(figure => figure.id);
    const figure = figures[ids.indexOf(requireChoice('chart', view.chart ?? '', ids))];
    if (!hasMarks(figure))
        throw new ViewError(`The chart '${figure.id}' has nothing to draw for these runs.`);
    const {card, draw} = figureCard({...figure, title: view.title ?? figure.title}, subtitle, view);
    card.style.width = `${view.width ?? ALONE_WIDTH}px`;
    document.body.replaceChildren(card);
    draw();
}

/** @param {Point[]} points */
function timelineNotes(points)
{
    const runs = points.filter(isFinished).map(point => point.runs[0]);
    const abridged = runs.filter(run => run.is_abridged).map(run => run.name);
    const older = runs.filter(run => !run.is_abridged && !run.series).map(run => run.name);
    return [
        abridged.length ? note('To keep this file small, it has no figures over time or by GC unit for ' +
                               `${listed(abridged, 3)}. Give such a file to mxsim report for those.`)
                        : '',
        older.length ? note(`There are no figures over time in ${listed(older, 3)}.`) : '',
    ];
}

/** @param {View} view @param {Figure[]} figures @param {string} subtitle */
function showAll(view, figures, subtitle)
{
    const {tab, picks} = view;
    const cards = figures.filter(hasMarks).map(figure => figureCard(figure, subtitle, view));
    const empty = figures.filter(figure => !hasMarks(figure)).map(figure => figure.title);
    const lacksOverhead = figures.some(figure => figure.id === 'overhead-time' && !hasMarks(figure));
    const isMany = view.tabs.length > 1;
    const controls = element('section', {}, tab === 'trends' ? trendControls(view) : '', filters(),
                             tab === 'trends' ? '' : picker(view));
    const hasRuns = tab !== 'trends' && picks.length > 0;
    document.body.replaceChildren(
        heading(), failureList(), tabBar(view), isMany ? controls : '',
        subtitle && subtitle !== commonLabel(POINTS) ? element('h2', {id: 'subtitle'}, subtitle) : '',
        hasRuns ? (tab === 'run' ? headlineTiles(picks[0]) : headlineTable(picks)) : '',
        element('main', {}, ...cards.map(({card}) => card)),
        figures.length ? '' : note('No run is chosen, or none passes the filters.'),
        empty.length ? note(`Nothing to draw for: ${empty.join('; ')}.`) : '',
        lacksOverhead ? note('Overhead takes two finished runs of the same workload or trace, parameters and machine.')
                      : '',
        ...hasRuns ? [...timelineNotes(picks), configTable(picks), fieldTable(picks)] : []);
    cards.forEach(({draw}) => draw());
}

function show()
{
    const view = readView();
    const points = view.tab === 'trends' ? view.points : view.picks;
    const figures = !points.length ? [] : view.tab === 'trends' ? trendFigures(view) : runFigures(points);
    (view.chart === null ? showAll : showAlone)(view, figures, commonLabel(points));
}

function redraw()
{
    const [focused, top] = [document.activeElement?.id, scrollY];
    const listTop = document.querySelector('#picker .scroll')?.scrollTop ?? 0;
    LIVE_CHARTS.splice(0).forEach(chart => chart.destroy());
    try {
        show();
    } catch (error) {
        if (!(error instanceof ViewError))
            throw error;
        document.body.replaceChildren(element('p', {id: 'error'}, error.message),
                                      element('a', {href: '#'}, 'Whole report'));
    }
    document.getElementById(focused ?? '')?.focus({preventScroll: true});
    document.querySelector('#picker .scroll')?.scrollTo(0, listTop);
    scrollTo(0, top);
}

addEventListener('hashchange', redraw);
redraw();
