// Drives headless Chromium by its DevTools protocol, over a pipe: messages are JSON, each ended by a NUL.

const {spawn} = require('node:child_process');
const {EventEmitter, once} = require('node:events');
const path = require('node:path');
const {pathToFileURL} = require('node:url');

const FLAGS = [
    '--headless', '--disable-gpu', '--disable-quic', '--no-first-run', '--disable-background-networking',
    '--disable-component-update', '--disable-sync', '--remote-debugging-pipe', '--window-size=1360,900',
    // Chromium does not start as root with its sandbox.
    ...process.getuid() === 0 ? ['--no-sandbox'] : []
];

class Browser extends EventEmitter
{
    /** Its profile and downloads go in `folder`. */
    static async start(folder)
    {
        const browser = new Browser(folder);
        const {targetId} = await browser.send('Target.createTarget', {url: 'about:blank'});
        await browser.send('Browser.setDownloadBehavior',
                           {behavior: 'allow', downloadPath: folder, eventsEnabled: true});
        browser.sessionId = (await browser.send('Target.attachToTarget', {targetId, flatten: true})).sessionId;
        for (const domain of ['Page', 'Runtime', 'Log', 'Network'])
            await browser.send(`${domain}.enable`);
        return browser;
    }

    constructor(folder)
    {
        super();
        this.folder = folder;
        this.lastId = 0;
        /** Exceptions, anything on the console, and requests for anything but the page. */
        this.complaints = [];
        for (const event of ['Runtime.exceptionThrown', 'Runtime.consoleAPICalled', 'Log.entryAdded'])
            this.on(event, details => this.complaints.push(JSON.stringify(details)));
        this.on('Network.requestWillBeSent', ({request: {url}}) => {
            if (url !== this.url && !url.startsWith('data:'))
                this.complaints.push(`a request for ${url}`);
        });

        const flags = [...FLAGS, `--user-data-dir=${path.join(folder, 'profile')}`];
        const stdio = ['ignore', 'ignore', 'ignore', 'pipe', 'pipe'];
        this.child = spawn(process.env.CHROMIUM ?? 'chromium', flags, {stdio});
        let rest = '';
        this.child.stdio[4].setEncoding('utf8').on('data', chunk => {
            const texts = (rest + chunk).split('\0');
            rest = texts.pop();
            for (const message of texts.map(text => JSON.parse(text)))
                this.emit(message.method ?? `reply ${message.id}`, message.params ?? message);
        });
    }

    async send(method, params = {})
    {
        const id = ++this.lastId;
        this.child.stdio[3].write(`${JSON.stringify({id, method, params, sessionId: this.sessionId})}\0`);
        const [{result, error}] = await once(this, `reply ${id}`);
        if (error)
            throw new Error(`${method}: ${error.message}`);
        return result;
    }

    /** Loads the file afresh, even if only the fragment differs. */
    async open(file, fragment = '')
    {
        this.url = pathToFileURL(file).href;
        for (const url of ['about:blank', `${this.url}#${fragment}`])
            await Promise.all([once(this, 'Page.loadEventFired'), this.send('Page.navigate', {url})]);
    }

    /** Calls `action` in the page. Its arguments and its result travel as JSON. */
    async evaluate(action, ...values)
    {
        const expression = `(${action})(...${JSON.stringify(values)})`;
        const options = {expression, returnByValue: true, awaitPromise: true, userGesture: true};
        const {result, exceptionDetails} = await this.send('Runtime.evaluate', options);
        if (exceptionDetails)
            throw new Error(exceptionDetails.exception.description);
        return result.value;
    }

    /** Clicks a control, or sets it to `value`, and waits for the page to be drawn again. */
    use(selector, value)
    {
        const action = (selector, value) => new Promise(resolve => {
            addEventListener('hashchange', () => resolve(), {once: true});
            const control = document.querySelector(selector);
            if (value === null)
                control.click();
            else
                Object.assign(control, {value}).dispatchEvent(new Event('change'));
        });
        return this.evaluate(action, selector, value ?? null);
    }

    /** Clicks a link, and returns the path of the file that it saved. */
    async download(selector)
    {
        const begun = once(this, 'Browser.downloadWillBegin');
        const ended = new Promise(
            resolve => { this.on('Browser.downloadProgress', ({state}) => state === 'inProgress' || resolve()); });
        await this.evaluate(link => document.querySelector(link).click(), selector);
        const [[{suggestedFilename}]] = await Promise.all([begun, ended]);
        return path.join(this.folder, suggestedFilename);
    }

    texts(selector)
    {
        return this.evaluate(all => [...document.querySelectorAll(all)].map(found => found.textContent), selector);
    }

    /** What Chart.js holds for each panel of a figure. A gap is null. */
    panels(id)
    {
        return this.evaluate(figure => [...document.querySelectorAll(`#${figure} .panels canvas`)].map(canvas => {
            const {data, config: {options}} = Chart.getChart(canvas);
            const [along, across] = options.indexAxis === 'y' ? ['x', 'y'] : ['y', 'x'];
            const series = data.datasets.map(
                set => ({
                    label: set.label,
                    colour: set.borderColor ?? set.backgroundColor,
                    marker: [set.pointStyle?.[0], set.pointBackgroundColor?.[0] === set.borderColor].join(),
                    places: set.data.map(point => point[across]),
                    values: set.data.map(point => Number.isFinite(point[along]) ? point[along] : null),
                    highs: set.data.map(point => point.mark.high),
                }));
            return {title: options.plugins.title.text.join(' '), axis: options.scales[along].title.text, series};
        }),
                             id);
    }

    async stop()
    {
        this.sessionId = undefined;
        this.send('Browser.close');
        await once(this.child, 'exit');
    }
}

module.exports = {Browser};
