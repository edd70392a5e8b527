// Takes the picture of a report that docs/regression.md shows. Usage: node report_screenshot.js FILE
import { failingReport } from './report.js';
import { startBrowser, withPage } from './support.js';

const suite = (styles) => ({
  'suite.json': JSON.stringify({
    model: 'demo',
    views: [
      {
        name: 'pumps',
        request: { camera: { fit: { name: 'P-101?' }, view: 'best' }, groundShadow: true, styles },
      },
      { name: 'tanks', request: { camera: { fit: { name: 'T-401' } } } },
    ],
  }),
});
const { url, output } = failingReport(
  suite(),
  suite([
    { select: { name: 'Motor', except: { name: 'P-101B' } }, transform: { translate: [0, 0.25, 0] } },
    { select: { name: 'Motor', except: { name: 'P-101A' } }, color: 'firebrick' },
    { select: { name: 'Coupling guard', except: { name: 'P-101A' } }, visible: false },
  ]),
);
process.stdout.write(output);
const browser = await startBrowser();
await withPage(browser, { viewport: { width: 1100, height: 700 } }, async (page) => {
  await page.goto(url);
  await page.screenshot({ path: process.argv[2], fullPage: true, quality: 85 });
}).finally(() => browser.close());
