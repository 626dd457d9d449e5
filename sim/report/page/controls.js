// The controls. Each only changes the fragment, from which the page is then drawn again.

/** @param {Record<string, string[]>} changes */
function go(changes)
{
    location.hash = linkTo(changes);
}

/** @param {View} view */
function tabBar(view)
{
    const links = view.tabs.map(tab => {
        const properties = {href: linkTo({view: [tab]}), ariaCurrent: tab === view.tab ? 'page' : null};
        return element('a', properties, TABS.get(tab) ?? tab);
    });
    return links.length > 1 ? element('nav', {}, ...links) : '';
}

/** @param {string} caption @param {string} name @param {string[]} choices @param {string} chosen */
function chooser(caption, name, choices, chosen)
{
    const options = choices.map(value => element('option', {value, selected: value === chosen}, value || '(none)'));
    /** @type {HTMLSelectElement} */
    const select = element('select', {id: `choose-${name}`, onchange: () => go({[name]: [select.value]})}, ...options);
    return element('label', {}, caption, select);
}

/** @param {View} view */
function trendControls(view)
{
    return element(
        'div', {className: 'controls'}, chooser('Figure', 'y', MEASURE_NAMES, view.y),
        chooser('Against', 'x', VARIED_KEYS, view.x),
        chooser('A series for each', 'series', ['', ...VARIED_KEYS.filter(key => key !== view.x)], view.series),
        chooser('Scale', 'scale', SCALES, view.scale), chooser('Pause', 'pause', PAUSE_FIELDS, view.pause));
}

/**
 * With no value pressed, all pass.
 * @param {string} key
 */
function filterRow(key)
{
    const name = FILTER_PREFIX + key;
    const wanted = fragment().getAll(name);
    const chip = (/** @type {string} */ text, /** @type {boolean} */ isOn, /** @type {string[]} */ next) =>
        element('button', {ariaPressed: String(isOn), onclick: () => go({[name]: next, pick: []})}, text);
    const chips = groupByKey(POINTS, key).map(([text]) => {
        const isOn = wanted.includes(text);
        return chip(text, isOn, isOn ? wanted.filter(other => other !== text) : [...wanted, text]);
    });
    return [element('span', {}, key), element('div', {}, chip('all', !wanted.length, []), ...chips)];
}

function filters()
{
    const keys = VARIED_KEYS.filter(key => MAIN_KEYS.includes(key) || fragment().has(FILTER_PREFIX + key));
    return keys.length ? element('div', {id: 'filters'}, ...keys.flatMap(filterRow)) : '';
}

/** @param {View} view */
function picker(view)
{
    const isSingle = view.tab === 'run';
    const rows = longTable(['', 'Number', ...MAIN_KEYS, 'Status', 'Cycles'], view.points, point => {
        const checked = view.picks.includes(point);
        const others = isSingle ? [] : view.picks.filter(other => other !== point);
        const next = checked && !isSingle ? others : [...others, point];
        const box = element('input', {
            id: `pick-${point.number}`,
            type: isSingle ? 'radio' : 'checkbox',
            ariaLabel: labelOf(point, MAIN_KEYS),
            checked,
            disabled: next.length > MAX_SIDE_BY_SIDE,
            onchange: () => go({pick: [next.map(each => each.number).join(',')]}),
        });
        const settings = MAIN_KEYS.map(key => settingText(point, key));
        return [box, String(point.number), ...settings, spaced(point.status), figureText(point, HEADLINES[0])];
    });
    return fold('picker', `Showing ${view.picks.length} of ${view.points.length}: choose which`, rows);
}
