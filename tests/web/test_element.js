// <partshot-view>, embedded in a page of another origin.
import assert from 'node:assert/strict';
import { after, describe, it } from 'node:test';
import {
  assertSamePicture,
  colorAt,
  distance,
  drag,
  isOrange,
  keepScreenshot,
  moved,
  nextEvent,
  onPage,
  pictureOf,
  project,
  settled,
  SKID,
  startBrowser,
  startDaemon,
  startServer,
  withPage,
} from './support.js';

/** The page at /?attributes=... holds one script tag and one element, under a strict policy of its own. */
function servePage(request, response) {
  const query = new URL(request.url, 'http://127.0.0.1').searchParams;
  response.setHeader('Content-Type', 'text/html; charset=utf-8');
  response.setHeader('Content-Security-Policy', `default-src ${daemon.url}; img-src 'self'`);
  response.end(`<!doctype html><script ${query.get('script')} src="${daemon.url}/partshot-view.js"></script>
      <partshot-view ${query.get('attributes')}></partshot-view>`);
}

function embed(attributes, body, { script = 'type="module"', from = site, ...options } = {}) {
  return withPage(browser, { viewport: { width: 656, height: 420 }, ...options }, async (page) => {
    await page.goto(`${from.url}/?${new URLSearchParams({ attributes, script })}`);
    await body(page, page.locator('partshot-view'));
  });
}

const assertNear = (a, b, pixels) => assert.ok(distance(a, b) < pixels, `${a} is not near ${b}`);

const browser = await startBrowser();
const site = await startServer(servePage);
const stranger = await startServer(servePage);
const daemon = await startDaemon('--cors', site.url);
await daemon.upload('skid', SKID.file);

describe('<partshot-view>', () => {
  after(() => Promise.all([browser.close(), daemon.stop(), site.stop(), stranger.stop()]));

  for (const script of ['type="module"', '']) {
    it(`shows its highlight from <script ${script}>`, () =>
      embed(
        `scene="skid" highlight="${SKID.motor.index}"`,
        async (page) => {
          const frame = await settled(page);
          const picture = await pictureOf(page);
          assert.ok(isOrange(colorAt(picture, project(frame, SKID.motor.top))));
          assert.ok(!isOrange(colorAt(picture, project(frame, SKID.pump.top))));
          assert.equal(colorAt(picture, [0, 0])[3], 0, 'the page shows through');
          assert.ok(frame.stats.sectorsTotal > 0 && 'encode' in frame.stats.timings, 'headers are exposed');
          await keepScreenshot(page, 'element');
        },
        { script },
      ));
  }

  it('names and tints the part under the pointer, and restores the picture afterwards', () =>
    embed('scene="skid"', async (page, element) => {
      const frame = await settled(page);
      const plain = await pictureOf(page);
      await page.mouse.move(...(await onPage(page, frame, SKID.pump.top)));
      await element.getByText('Pump', { exact: true }).waitFor();
      await settled(page);
      const tinted = await pictureOf(page);
      assert.notDeepEqual(
        ...[plain, tinted].map((picture) => colorAt(picture, project(frame, SKID.pump.top))),
      );
      await page.mouse.move(1, 1);
      await settled(page);
      assertSamePicture(await pictureOf(page), plain);
    }));

  it('highlights on a click, adds with Shift, and lets a pick listener refuse', () =>
    embed('scene="skid" no-hover', async (page, element) => {
      const frame = await settled(page);
      const [pump, motor, markup] = await Promise.all(
        [SKID.pump, SKID.motor, SKID.markup].map(({ top }) => onPage(page, frame, top)),
      );
      const click = (pixel) => nextEvent(page, 'pick', () => page.mouse.click(...pixel));
      const { hit } = await click(pump);
      assert.deepEqual([hit.treeIndex, hit.name], [SKID.pump.index, 'Pump']);
      assertNear(hit.point, SKID.pump.top, 0.1);
      await page.keyboard.down('Shift');
      await click(motor);
      await page.keyboard.up('Shift');
      assert.equal(await element.getAttribute('highlight'), '2,3');
      await element.evaluate((view) =>
        view.addEventListener('pick', (event) => event.preventDefault(), { once: true }),
      );
      await click(markup);
      assert.equal(await element.getAttribute('highlight'), '2,3');
      assert.equal((await click([12, 12])).hit, null);
      assert.equal(await element.getAttribute('highlight'), '');
    }));

  for (const projection of ['perspective', 'orthographic']) {
    it(`orbits, zooms and pans about the picked point (${projection})`, () =>
      embed(`scene="skid" projection="${projection}" no-hover`, async (page) => {
        const start = await settled(page);
        const point = SKID.pump.top;
        const [x, y] = await onPage(page, start, point);

        const turned = await moved(page, () => drag(page, [x, y], [x + 90, y + 30]));
        assertNear(project(turned, point), project(start, point), 2);
        assert.ok(distance(project(turned, SKID.motor.top), project(start, SKID.motor.top)) > 20);
        assert.ok(turned.camera.position[1] > start.camera.position[1], 'dragging down looks from higher up');

        await page.mouse.move(x, y);
        const closer = await moved(page, () => page.mouse.wheel(0, -300));
        assertNear(project(closer, point), project(start, point), 3);
        const spread = (frame) => distance(project(frame, point), project(frame, SKID.motor.top));
        assert.ok(spread(closer) > 1.3 * spread(turned));

        const slid = await moved(page, () => drag(page, [x, y], [x + 50, y + 40], 'right'));
        const [left, top] = project(closer, point);
        assertNear(project(slid, point), [left + 50, top + 40], 2);
      }));
  }

  it('keeps one request in flight, skips overtaken views, and drafts while moving', () =>
    embed('scene="skid"', async (page) => {
      const start = await settled(page);
      await page.evaluate(() => {
        const send = window.fetch;
        window.traffic = { open: 0, most: 0, renders: [] };
        window.fetch = async (url, request) => {
          const { traffic } = window;
          traffic.most = Math.max(traffic.most, ++traffic.open);
          if (String(url).endsWith('/render')) traffic.renders.push(JSON.parse(request.body));
          await new Promise((done) => setTimeout(done, 100));
          return send(url, request).finally(() => traffic.open--);
        };
      });
      await page.locator('partshot-view').focus();
      const presses = 30;
      const end = await moved(page, () =>
        page.evaluate(async (count) => {
          for (let i = 0; i < count; i++) {
            document.activeElement.dispatchEvent(new KeyboardEvent('keydown', { key: 'ArrowLeft' }));
            await new Promise((done) => setTimeout(done, 5));
          }
        }, presses),
      );
      const { most, renders } = await page.evaluate(() => window.traffic);
      assert.equal(most, 1);
      assert.ok(renders.length < presses / 2, `${renders.length} frames were asked for`);
      assert.equal(renders[0].quality, 'low');
      assert.ok(renders[0].width < start.view.width);
      assert.deepEqual(renders.at(-1), end.view);
      assert.equal(end.view.width, start.view.width);
    }));

  it('pinches and taps, at the pixel ratio of a phone', () =>
    embed(
      'scene="skid"',
      async (page, element) => {
        const start = await settled(page);
        assert.equal((await pictureOf(page)).width, 2 * start.view.width);
        const [x, y] = await onPage(page, start, SKID.motor.top);
        const session = await page.context().newCDPSession(page);
        const touch = (type, ...offsets) =>
          session.send('Input.dispatchTouchEvent', {
            type,
            touchPoints: offsets.map((dx, id) => ({ id, x: x + dx, y })),
          });
        const closer = await moved(page, async () => {
          await touch('touchStart', -30, 30);
          await touch('touchMove', -60, 60);
          await touch('touchEnd');
        });
        const range = (frame) => distance(frame.camera.position, SKID.motor.top);
        assert.ok(Math.abs(range(closer) / range(start) - 0.5) < 0.05);
        await page.touchscreen.tap(x, y);
        await element.and(page.locator(`[highlight="${SKID.motor.index}"]`)).waitFor();
      },
      { hasTouch: true, deviceScaleFactor: 2 },
    ));

  it('works by keyboard', () =>
    embed('scene="skid" view="front"', async (page, element) => {
      const start = await settled(page);
      await page.keyboard.press('Tab');
      await page.keyboard.press('Enter');
      await element.getByRole('status').getByText('Motor').waitFor({ state: 'attached' });
      const fitted = await moved(page, () => page.keyboard.press('f'));
      const width = (frame) => distance(project(frame, [-1, 0, 1]), project(frame, [1, 0, 1]));
      assert.ok(width(fitted) > 1.5 * width(start));
      assert.ok(Math.abs(fitted.camera.position[0]) < 1e-6, 'a fit keeps the direction');
      const turned = await moved(page, () => page.keyboard.press('ArrowLeft'));
      assert.ok(turned.camera.position[0] > 0.5);
      const farther = await moved(page, () => page.keyboard.press('-'));
      assert.ok(width(farther) < width(turned));
      await page.keyboard.press('Escape');
      assert.equal(await element.getAttribute('highlight'), '');
    }));

  it('follows its size, and waits while it has none', () =>
    embed('scene="skid" hidden', async (page, element) => {
      await element.evaluate((view) => (view.hidden = false));
      await settled(page);
      await element.evaluate((view) => Object.assign(view.style, { width: '300px', height: '200px' }));
      await settled(page);
      const { width, height } = await pictureOf(page);
      assert.deepEqual([width, height], [300, 200]);
    }));

  it('takes any view as `request`, also before it is defined', () =>
    embed('scene="skid"', async (page) => {
      await page.evaluate(
        (request) => {
          const early = document.implementation.createHTMLDocument().createElement('partshot-view');
          Object.assign(early, { scene: 'skid', request });
          document.querySelector('partshot-view').replaceWith(early);
        },
        { styles: [{ select: [{ name: 'Pump' }], color: 'blue' }] },
      );
      const frame = await settled(page);
      const [red, , blue] = colorAt(await pictureOf(page), project(frame, SKID.pump.top));
      assert.ok(blue > red + 80);
    }));

  it('shows errors, and recovers from them', () =>
    embed('scene="absent"', async (page, element) => {
      const alert = element.getByRole('alert');
      await alert.getByText(/absent/).waitFor();
      await keepScreenshot(page, 'element-error');
      await element.evaluate((view) => Object.assign(view, { scene: 'skid', highlight: [999] }));
      await alert.getByText(/999/).waitFor();
      await element.evaluate((view) => view.setAttribute('request', '{'));
      await alert.getByText(/not JSON/).waitFor();
      await element.evaluate((view) => Object.assign(view, { request: {}, highlight: '' }));
      await alert.waitFor({ state: 'hidden' });
      await settled(page);
    }));

  it('names the remedy on a page whose origin is not allowed', () =>
    embed('scene="skid"', (_, element) => element.getByText(`--cors ${stranger.url}`).waitFor(), {
      from: stranger,
    }));
});
