// The page as a user handles it: controls, links, saving, and text that must stay text.

const assert = require('node:assert/strict');
const {spawnSync} = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');

const {scratch, write, report, busyRun, realSweep, madeUp, reportOf, folderOf} = require('./inputs.js');

const labelsOf = async (browser, id) => (await browser.panels(id))[0].series.map(({label}) => label);

function assertPng(file, width)
{
    const bytes = fs.readFileSync(file);
    assert.equal(bytes.toString('latin1', 1, 4), 'PNG');
    assert.equal(bytes.readUInt32BE(16), width);
}

exports['controls choose the figure, the filter and the runs'] = async browser => {
    const {file, points} = realSweep();
    await browser.open(file);
    await browser.use('#choose-y', 'allocation.objects');
    assert.equal((await browser.panels('field'))[0].series[1].values[0], points[2][0].allocation.objects);
    await browser.use('#choose-series', '');
    assert.deepEqual((await browser.panels('field')).map(({title}) => title), ['none', 'region', 'zgc']);
    await browser.use('#filters div:last-child button:nth-child(2)');
    await browser.use('nav a:nth-child(2)');
    assert.deepEqual(await browser.texts('#summary td:nth-child(2)'), ['out of memory', 'ok', 'ok']);
    assert.deepEqual(await labelsOf(browser, 'mmu'), ['region', 'zgc']);
    await browser.use('#pick-3');
    assert.deepEqual(await labelsOf(browser, 'mmu'), ['zgc']);
    await browser.use('#summary a');
    assert.deepEqual(await browser.texts('figure, #headlines dd'), []);
};

exports['a wrong fragment says what there is'] = async browser => {
    const mistakes = {
        'y=cyles': /no y 'cyles'/,
        'only.heap.size=3MiB': /It has: 512KiB; 8MiB/,
        'only.heap=1': /no varied key 'heap'/,
        'pick=7': /from 1 to 6/,
        'serie=x': /no setting 'serie'/,
        'chart=latency': /nothing to draw/,
    };
    for (const [fragment, message] of Object.entries(mistakes)) {
        await browser.open(realSweep().file, fragment);
        assert.match((await browser.texts('#error')).join(), message);
    }
};

exports['user text stays text'] = async browser => {
    const markup = '</script><!--<script><img src=x.png onerror="console.log(1)"><b>{{scripts}}\u2028';
    const failed = madeUp(markup, {status: markup, failure: markup});
    const pairs =
        [markup, '__proto__', 'constructor'].map((label, i) => [{[markup]: label}, i === 1 ? failed : madeUp(markup)]);
    const file = report(folderOf(markup, pairs), write('<b onclick=x>&amp;.json', failed));
    for (const fragment
             of ['view=trends', 'view=compare', 'view=run', `chart=cycles&title=${markup}`, `x=${markup}!`]) {
        await browser.open(file, encodeURI(fragment));
        assert.deepEqual(await browser.texts('img, b'), []);
        assert.ok((await browser.texts('h2, td, #error')).some(text => text.includes(markup)), fragment);
    }
    await browser.open(file);
    assert.deepEqual(await browser.texts('#failures pre'), [markup, markup]);
    assert.ok((await browser.texts('#failures td')).includes('<b onclick=x>&amp;.json'));
};

exports['a chart saves as CSV without formulas'] = async browser => {
    const labels = ['=1+1', '@a,"b"', ' -2', 'größe'];
    await browser.open(
        report(folderOf('s', labels.map((label, i) => [{'case.a': label}, madeUp('g1', {cycles: i + 1})]))));
    assert.deepEqual(fs.readFileSync(await browser.download('#field a[download$=csv]'), 'utf8').split('\n'), [
        'panel,series,a,Run time (cycles),low,high,x_low,x_high,remark',
        `,,'=1+1,1,,,,,`,
        `,,"'@a,""b""",2,,,,,`,
        `,,' -2,3,,,,,`,
        ',,größe,4,,,,,',
        '',
    ]);
};

exports['a chart alone saves as a PNG with its data in it'] = async browser => {
    await browser.open(busyRun().file, 'chart=mmu&width=600');
    assert.equal((await browser.texts('figure')).length, 1);
    const file = await browser.download('a[download$=png]');
    assertPng(file, 2 * (600 + 32));
    const countOfMaxwellsColour = async url => {
        const image = Object.assign(new Image(), {src: url});
        await image.decode();
        const context = new OffscreenCanvas(image.width, image.height).getContext('2d');
        context.drawImage(image, 0, 0);
        const pixels = new Uint32Array(context.getImageData(0, 0, image.width, image.height).data.buffer);
        return pixels.filter(pixel => pixel === 0xff005ed5).length;
    };
    // The legend alone has under 500.
    assert.ok(await browser.evaluate(countOfMaxwellsColour,
                                     `data:image/png;base64,${fs.readFileSync(file, 'base64')}`) > 2000);
};

exports['save-chart writes a picture, or nothing'] = () => {
    const out = path.join(scratch, 'a chart.png');
    const save = fragment => spawnSync('scripts/save-chart', [realSweep().file, fragment, out], {encoding: 'utf8'});
    const refused = save('chart=nonesuch');
    assert.equal(refused.status, 2);
    assert.match(refused.stderr, /no chart 'nonesuch'/);
    assert.ok(!fs.existsSync(out));
    assert.equal(save('#chart=overhead-time&width=800').status, 0);
    assertPng(out, 2 * (800 + 32));
};

exports['thousands of points stay usable'] = async browser => {
    const pairs = Array.from({length: 3000}, (_, i) => {
        return [{'machine.cores': i % 50 + 1, 'sim.quantum': Math.floor(i / 50)}, madeUp('g1', {cycles: i + 1})];
    });
    const file = report(folderOf('large', pairs));
    await browser.open(file, 'chart=field');
    assert.match((await browser.texts('#field .note')).join(), /first 30 of 60 panels/);
    await browser.open(file, 'only.sim.quantum=59');
    assert.equal((await browser.panels('field'))[0].series[0].values[49], 3000);
    await browser.open(file, 'view=compare&pick=1,3000');
    assert.equal((await browser.texts('#picker tbody tr')).length, 100);
    assert.match((await browser.texts('.note')).join(), /To keep this file small/);
};

exports['a report of nothing but a failure lists it'] = async browser => {
    await browser.open(reportOf(madeUp('g1', {status: 'deadlock', failure: 'all wait'})));
    assert.deepEqual(await browser.texts('#failures pre, figure, #headlines dd'), ['all wait']);
};
