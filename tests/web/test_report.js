// The report of `partshot check`, opened from its file in a real browser.
import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { failingReport } from './report.js';
import { colorAt, decode, gltfOf, MARKUP_NAME, startBrowser, withPage } from './support.js';

const model = (x) =>
  gltfOf([
    { name: 'Top', children: [1] },
    { name: MARKUP_NAME, mesh: 0, translation: [x, 0, 0], scale: [0.5, 0.5, 0.5] },
  ]);
const camera = { position: [0, 0, 9], target: [0, 0, 0], viewHeight: 20 };
const views = [{ name: MARKUP_NAME, model: 'cube.gltf', request: { width: 400, height: 200, camera } }];
const { url } = failingReport(
  { 'suite.json': JSON.stringify({ views }), 'cube.gltf': model(-10) },
  { 'cube.gltf': model(-6) },
);
const browser = await startBrowser();
after(() => browser.close());

test('the page loads nothing else, and names stay text', () =>
  withPage(browser, {}, async (page) => {
    const requests = [];
    page.on('request', (request) => requests.push(request.url()));
    await page.goto(url);
    assert.equal(await page.locator('h2').textContent(), MARKUP_NAME);
    assert.equal(await page.locator('button .name').textContent(), `Top / ${MARKUP_NAME}`);
    assert.equal(await page.locator('img').count(), 0);
    assert.deepEqual(
      requests.filter((address) => !address.startsWith('data:')),
      [url],
    );
  }));

test('the slider shows before on its left and after on its right', () =>
  withPage(browser, {}, async (page) => {
    await page.goto(url);
    const slider = page.locator('.slider');
    const cubesAt = async (split) => {
      await slider.locator('input').fill(String(split));
      const picture = decode(await slider.screenshot());
      return [0.25, 0.35].map((x) => colorAt(picture, [x * picture.width, picture.height / 2])[0] < 240);
    };
    assert.deepEqual(await cubesAt(90), [true, false]);
    assert.deepEqual(await cubesAt(5), [false, true]);
  }));

test('a part is outlined where it was and is, and a click zooms in on it', () =>
  withPage(browser, {}, async (page) => {
    await page.goto(url);
    const lefts = await page
      .locator('.outline path')
      .evaluateAll((paths) => paths.map((path) => path.getBBox().x));
    assert.deepEqual(lefts, [95, 135]);
    const viewBox = async () =>
      (await page.locator('.difference').getAttribute('viewBox')).split(' ').map(Number);
    await page.getByRole('button').click();
    const [left, , width] = await viewBox();
    assert.ok(left > 0 && left < 95 && left + width > 145 && width < 200);
    await page.getByRole('button').click();
    assert.deepEqual(await viewBox(), [0, 0, 400, 200]);
  }));
