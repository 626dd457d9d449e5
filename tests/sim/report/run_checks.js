// `make test-browser`: runs every check in one browser, and fails any in which the page complains or makes a request.

const assert = require('node:assert/strict');
const fs = require('node:fs');

const {Browser} = require('./browser.js');
const {scratch} = require('./inputs.js');

const CHECKS = {
    ...require('./check_figures.js'),
    ...require('./check_page.js')
};
const HANG_MILLISECONDS = 300000;

async function main()
{
    const browser = await Browser.start(scratch);
    process.on('exit', () => browser.child.kill());
    let failed = 0;
    for (const [name, check] of Object.entries(CHECKS)) {
        try {
            browser.complaints = [];
            await check(browser);
            assert.deepEqual(browser.complaints, []);
        } catch (error) {
            console.error(`FAILED ${name}\n${error.stack}\n${browser.complaints.join('\n')}`);
            failed++;
        }
    }
    await browser.stop();
    fs.rmSync(scratch, {recursive: true, maxRetries: 10});
    console.log(`${Object.keys(CHECKS).length - failed} passed, ${failed} failed`);
    process.exit(failed ? 1 : 0);
}

setTimeout(() => assert.fail('the browser hangs'), HANG_MILLISECONDS);
main();
