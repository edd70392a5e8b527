// Takes the screenshot of the viewer that the README shows. Usage: node screenshot.js FILE
import { moved, settled, startBrowser, startDaemon, withPage } from './support.js';

const browser = await startBrowser();
const daemon = await startDaemon('--demo');
const options = {
  viewport: { width: 1360, height: 800 },
  deviceScaleFactor: 1.25,
  colorScheme: 'dark',
  reducedMotion: 'reduce',
};
await withPage(browser, options, async (page) => {
  const { nodes } = await daemon.json('/v1/scenes/demo/nodes?name=P-101A');
  await page.goto(daemon.url);
  await settled(page);
  const element = page.locator('partshot-view');
  const camera = { fit: [nodes[0].treeIndex], azimuth: 35, elevation: 14, padding: 0.24 };
  await moved(page, () => element.evaluate((view, to) => view.flyTo(to), camera));
  await page.waitForURL(/position/);
  await page.goto(`${page.url()}&highlight=${nodes[0].treeIndex}`);
  await page.getByRole('treeitem', { selected: true }).locator('.twist').click();
  await page.mouse.move(0, 0);
  await settled(page);
  await page.screenshot({ path: process.argv[2] });
}).finally(() => Promise.all([browser.close(), daemon.stop()]));
