// A figure as a file: a PNG with its title, legend and notes, or its data as CSV.

const PICTURE_MARGIN = 16;

/**
 * A spreadsheet would run text that starts like a formula.
 * @param {string|number|undefined} value
 */
function csvCell(value)
{
    if (typeof value !== 'string')
        return Number.isFinite(value) ? String(value) : '';
    const text = /^\s*[=+\-@]|^[\t\r]/.test(value) ? `'${value}` : value;
    return /[",;\t\r\n]/.test(text) ? `"${text.replace(/"/g, '""')}"` : text;
}

/** @param {Figure} figure */
function figureCsv(figure)
{
    const heading = (/** @type {Axis} */ {title, unit}) => unit ? `${title} (${unit})` : title || 'run';
    const rows = figure.panels.flatMap(({title, x, series}) => series.flatMap(({label, marks}) => marks.map(mark => {
        const place = x.categories?.[mark.x] ?? mark.x;
        return [title, label, place, mark.y, mark.low, mark.high, mark.xLow, mark.xHigh, mark.remark];
    })));
    const axes = [heading(figure.panels[0].x), heading(figure.y)];
    const header = ['panel', 'series', ...axes, 'low', 'high', 'x_low', 'x_high', 'remark'];
    return [header, ...rows].map(row => `${row.map(csvCell).join(',')}\n`).join('');
}

/** @param {CanvasRenderingContext2D} context @param {string} text @param {number} width */
function wrapped(context, text, width)
{
    const lines = [''];
    for (const word of text.split(' ')) {
        const longer = `${lines[lines.length - 1]} ${word}`.trim();
        if (context.measureText(longer).width > width)
            lines.push(word);
        else
            lines[lines.length - 1] = longer;
    }
    return lines.filter(Boolean);
}

/**
 * Paints from the top, with the panels as the page has them, and returns the height that it took.
 * @param {CanvasRenderingContext2D} context @param {Figure} figure @param {string} subtitle @param {HTMLElement} grid
 */
function paintFigure(context, figure, subtitle, grid)
{
    const area = grid.getBoundingClientRect();
    let y = 0;
    const write = (/** @type {string} */ text, /** @type {string} */ font, /** @type {string} */ ink, pitch = 17) => {
        Object.assign(context, {font: `${font} ${FONT}`, fillStyle: ink, textBaseline: 'middle'});
        for (const line of wrapped(context, text, area.width)) {
            context.fillText(line, 0, y + pitch / 2);
            y += pitch;
        }
    };
    write(figure.title, '600 16px', INK, 24);
    write(subtitle, '12px', MUTED_INK);

    Object.assign(context, {font: `12px ${FONT}`, fillStyle: INK});
    let x = Infinity;
    for (const {label, style} of legendOf(figure)) {
        const width = SWATCH_WIDTH + 4 + context.measureText(label).width;
        if (x + width > area.width)
            [x, y] = [0, y + 20];
        drawSwatch(context, figure, style, x, y - 6);
        context.fillText(label, x + SWATCH_WIDTH + 4, y - 6);
        x += width + 14;
    }
    y += 10;
    for (const canvas of grid.querySelectorAll('canvas')) {
        const {left, top, width, height} = canvas.getBoundingClientRect();
        context.drawImage(canvas, Math.round(left - area.left), Math.round(y + top - area.top), width, height);
    }
    y += area.height + 6;
    write(figure.notes.join(' '), '11px', MUTED_INK, 15);
    return y;
}

/** @param {Figure} figure @param {string} subtitle @param {HTMLElement} grid @returns {string} a data URL */
function figurePng(figure, subtitle, grid)
{
    const canvas = document.createElement('canvas');
    const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext('2d'));
    const height = paintFigure(context, figure, subtitle, grid);
    canvas.width = (grid.clientWidth + 2 * PICTURE_MARGIN) * PIXEL_RATIO;
    canvas.height = (height + 2 * PICTURE_MARGIN) * PIXEL_RATIO;
    context.fillStyle = '#ffffff';
    context.fillRect(0, 0, canvas.width, canvas.height);
    context.scale(PIXEL_RATIO, PIXEL_RATIO);
    context.translate(PICTURE_MARGIN, PICTURE_MARGIN);
    paintFigure(context, figure, subtitle, grid);
    return canvas.toDataURL('image/png');
}

/** @param {Figure} figure */
function csvUrl(figure)
{
    const bytes = new TextEncoder().encode(figureCsv(figure));
    return `data:text/csv;base64,${btoa(Array.from(bytes, byte => String.fromCharCode(byte)).join(''))}`;
}
