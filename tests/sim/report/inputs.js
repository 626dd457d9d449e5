// Results and reports for the checks. Real runs are made once, when first asked for.

const {spawnSync} = require('node:child_process');
const assert = require('node:assert/strict');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'mxsim-browser-'));
let fileCount = 0;

function mxsim(words, status = 0)
{
    const outcome = spawnSync(process.env.MXSIM, words, {cwd: scratch, encoding: 'utf8'});
    assert.equal(outcome.status, status, outcome.stderr);
    return outcome.stdout;
}

function write(name, json)
{
    const file = path.join(scratch, name);
    fs.mkdirSync(path.dirname(file), {recursive: true});
    fs.writeFileSync(file, JSON.stringify(json));
    return name;
}

function read(name)
{
    return JSON.parse(fs.readFileSync(path.join(scratch, name), 'utf8'));
}

function report(...inputs)
{
    const file = path.join(scratch, `report-${++fileCount}.html`);
    mxsim(['report', '-o', file, ...inputs]);
    return file;
}

function lazy(make)
{
    let value;
    return () => value ??= make();
}

/** It has requests, traps and old-space cycles, so something for every chart. */
const busyRun = lazy(() => {
    write('busy.yaml',
          {workload: {name: 'warehouse', scale: 0.02}, 'heap.size': '4MiB', 'collector.stress_bytes': 3e5});
    mxsim(['run', 'busy.yaml', '--json', 'busy.json']);
    return {file: report('busy.json'), result: read('busy.json')};
});

/** Its smallest heap is too small for `none`. */
const realSweep = lazy(() => {
    const vary = {'collector.name': ['none', 'region', 'zgc'], 'heap.size': ['512KiB', '8MiB']};
    write('sweep.yaml', {workload: {scale: 0.01}, vary, seeds: 2});
    mxsim(['sweep', 'sweep.yaml', '--out', 'sweep'], 1);
    const points = read('sweep/sweep.json').points.map(point => point.runs.map(id => read(`sweep/points/${id}.json`)));
    return {file: report('sweep'), points};
});

/** The least that a result needs to be charted, with figures chosen by the check. */
function madeUp(collector, fields = {}, config = {})
{
    return {
        format: 1,
        command: 'run',
        status: 'ok',
        workload: {checksum: '1'},
        cycles: 1000,
        strand_cycles: {mutator: 100},
        config: {collector: {name: collector}, machine: {cores: 8}, workload: {name: 'splay', scale: 1}, ...config},
        ...fields,
    };
}

function reportOf(...results)
{
    return report(...results.map(result => write(`result-${++fileCount}.json`, result)));
}

/** A sweep's folder from [values, result] pairs. */
function folderOf(name, pairs)
{
    const folder = `folder-${++fileCount}`;
    const points = pairs.map(([values, result], index) => {
        const id = index.toString(16).padStart(32, '0');
        write(`${folder}/points/${id}.json`, result);
        return {values, runs: [id]};
    });
    write(`${folder}/sweep.json`, {format: 1, name, columns: Object.keys(pairs[0][0]), points});
    return folder;
}

module.exports = {
    scratch,
    mxsim,
    write,
    report,
    busyRun,
    realSweep,
    madeUp,
    reportOf,
    folderOf
};
