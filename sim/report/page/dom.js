// Makes elements. Strings become text nodes and never markup, which is what keeps user text inert.

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag @param {Partial<HTMLElementTagNameMap[Tag]>} properties @param {(Node|string)[]} children
 */
function element(tag, properties = {}, ...children)
{
    const made = Object.assign(document.createElement(tag), properties);
    made.append(...children);
    return made;
}

/** @param {string} text */
function note(text)
{
    return element('p', {className: 'note'}, text);
}

/** @param {string[]} headings @param {(Node|string)[][]} rows */
function table(headings, rows)
{
    const head = element('tr', {}, ...headings.map(heading => element('th', {}, heading)));
    const body = rows.map(cells => element('tr', {}, ...cells.map(cell => element('td', {}, cell))));
    const whole = element('table', {}, element('thead', {}, head), element('tbody', {}, ...body));
    return element('div', {className: 'scroll'}, whole);
}

const PAGE_ROWS = 100;

/**
 * A table that makes its rows only as they are asked for.
 * @template T @param {string[]} headings @param {T[]} items @param {(item: T) => (Node|string)[]} rowOf
 */
function longTable(headings, items, rowOf)
{
    const holder = element('div');
    const show = (/** @type {number} */ count) => {
        const more = element('button', {onclick: () => show(count * 4)}, `Show more of the ${items.length}`);
        holder.replaceChildren(table(headings, items.slice(0, count).map(rowOf)), count < items.length ? more : '');
    };
    show(PAGE_ROWS);
    return holder;
}

/**
 * Which are open outlives a redrawing of the page.
 * @type {Map<string, boolean>}
 */
const OPEN_FOLDS = new Map();

/** @param {string} id @param {string} summary @param {Node} content */
function fold(id, summary, content, isOpen = false)
{
    const made = element('details', {id, open: OPEN_FOLDS.get(id) ?? isOpen}, element('summary', {}, summary), content);
    made.ontoggle = () => OPEN_FOLDS.set(id, made.open);
    return made;
}
