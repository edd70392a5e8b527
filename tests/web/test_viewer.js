// The viewer at `/`, used as a person would.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { request as forward } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, describe, it } from 'node:test';
import axe from 'axe-core';
import {
  assertSamePicture,
  colorAt,
  decode,
  drag,
  gltfOf,
  isOrange,
  keepScreenshot,
  MARKUP_NAME,
  moved,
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

const button = (page, name) => page.getByRole('button', { name, exact: true });
const row = (page, name) => page.getByRole('treeitem', { name, exact: true });
const heading = (page, name) => page.getByRole('heading', { name, exact: true });

/** Drops files, given as {name: text}, on the page. */
async function drop(page, files) {
  const dataTransfer = await page.evaluateHandle((texts) => {
    const transfer = new DataTransfer();
    for (const [name, text] of Object.entries(texts)) transfer.items.add(new File([text], name));
    return transfer;
  }, files);
  await page.dispatchEvent('body', 'dragover', { dataTransfer });
  await page.getByText('Drop a model to upload it').waitFor();
  await page.dispatchEvent('body', 'drop', { dataTransfer });
}

/** The name of the part that is seen at a point of the model, or undefined. */
async function seenAt(page, point) {
  const pixel = project(await settled(page), point);
  const hits = await page.locator('partshot-view').evaluate((view, [x, y]) => view.pick(x, y), pixel);
  return hits[0]?.name;
}

async function assertAccessible(page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => window.axe.run());
  assert.deepEqual(
    violations.map(({ id, nodes }) => `${id}: ${nodes.map((node) => node.target).join(' | ')}`),
    [],
  );
}

function visit(fragment, body, options = {}) {
  return withPage(browser, { reducedMotion: 'reduce', ...options }, async (page) => {
    await page.goto(`${daemon.url}/#${fragment}`);
    await body(page, await settled(page));
  });
}

const browser = await startBrowser();
const daemon = await startDaemon();
await daemon.upload('skid', SKID.file);

describe('the viewer', () => {
  after(() => Promise.all([browser.close(), daemon.stop()]));

  it('uploads a dropped model beside one of the same name, and deletes it', () =>
    visit('scene=skid', async (page) => {
      await drop(page, { 'skid.GLTF': gltfOf([{ name: 'Lone cube', mesh: 0 }]) });
      await row(page, 'Lone cube').waitFor();
      assert.equal(await page.title(), 'skid-2 · partshot');
      assert.equal(await seenAt(page, [0, 1, 0]), 'Lone cube');
      assert.equal((await daemon.json('/v1/scenes/skid')).triangles, 36);

      await button(page, 'Delete skid-2').click();
      await button(page, 'Delete').click();
      await row(page, 'Motor').waitFor();
      assert.equal((await daemon.json('/v1/scenes/skid-2')).status, 404);
    }));

  it('uploads a model with its sidecar, and says why a bad one is refused', () =>
    visit('scene=skid', async (page) => {
      await drop(page, { 'broken.gltf': SKID.file.slice(0, 200) });
      await page
        .getByRole('alert')
        .getByText(/broken\.gltf was not loaded: .+/)
        .waitFor();

      const model = JSON.parse(gltfOf([{ name: 'From a sidecar', mesh: 0 }]));
      const buffer = Buffer.from(model.buffers[0].uri.split(',')[1], 'base64');
      model.buffers[0].uri = 'cube.bin';
      await page.locator('input[type=file]').setInputFiles([
        { name: 'cube.bin', mimeType: 'application/octet-stream', buffer },
        { name: 'Würfel 1.gltf', mimeType: 'model/gltf+json', buffer: Buffer.from(JSON.stringify(model)) },
      ]);
      await row(page, 'From a sidecar').waitFor();
      assert.equal(await page.title(), 'Wurfel-1 · partshot');
    }));

  it('names and highlights a clicked part, with its properties and the figures of the frame', () =>
    visit('scene=skid', async (page, frame) => {
      await page.mouse.click(...(await onPage(page, frame, SKID.pump.top)));
      await heading(page, 'Pump').waitFor();
      await page.getByRole('treeitem', { name: 'Pump', selected: true }).waitFor();
      await page.mouse.move(0, 0);
      await settled(page);
      assert.ok(isOrange(colorAt(await pictureOf(page), project(frame, SKID.pump.top))));
      const details = await page.getByRole('complementary').innerText();
      assert.match(details, /duty\.flow\s+40 m³\/h/);
      assert.match(details, /Sectors drawn\s+\d+ of \d+/);
      assert.match(details, /Encode\s+[\d.]+ ms/);
    }));

  it('keeps a name that looks like markup as text', () =>
    visit('scene=skid', async (page, frame) => {
      await page.mouse.move(...(await onPage(page, frame, SKID.markup.top)));
      await page.locator('partshot-view').getByText(MARKUP_NAME).waitFor();
      await page.getByRole('searchbox').fill('<img');
      await page.getByText('1 match').waitFor();
      await row(page, MARKUP_NAME).click();
      await heading(page, MARKUP_NAME).waitFor();
      assert.equal(await page.locator('img[src=x]').count(), 0);
      assert.equal(await page.evaluate(() => window.ran), undefined);
    }));

  it('searches the tree, and works through it by keyboard', () =>
    visit('scene=skid', async (page, frame) => {
      await page.getByRole('searchbox').fill('M');
      await page.getByText('3 matches').waitFor();
      assert.equal(await page.getByRole('treeitem').count(), 3);
      await button(page, 'Highlight all').click();
      await page.waitForURL(/highlight=2-4$/);
      await settled(page);
      assert.ok(isOrange(colorAt(await pictureOf(page), project(frame, SKID.motor.top))));
      await page.getByRole('searchbox').fill('no such thing');
      await page.getByText('No part has such a name').waitFor();

      await page.getByRole('searchbox').fill('');
      await row(page, 'Pump').waitFor();
      for (const key of ['ArrowDown', 'Home', 'ArrowRight', 'Enter']) await page.keyboard.press(key);
      await heading(page, 'Pump').waitFor();
      for (const key of ['ArrowLeft', 'ArrowLeft']) await page.keyboard.press(key);
      await row(page, 'Pump').waitFor({ state: 'detached' });
    }));

  it('hides, isolates, ghosts, cuts and explodes', () =>
    visit('scene=skid', async (page) => {
      await row(page, 'Pump').click();
      await button(page, 'Hide').click();
      await row(page, 'Pump (hidden)').waitFor();
      assert.equal(await seenAt(page, SKID.pump.top), undefined);
      await button(page, 'Show all').click();
      assert.equal(await seenAt(page, SKID.pump.top), 'Pump');

      const solid = await pictureOf(page);
      await button(page, 'Ghost').click();
      const pixel = project(await settled(page), SKID.pump.top);
      assert.notDeepEqual(colorAt(await pictureOf(page), pixel), colorAt(solid, pixel));
      await button(page, 'Ghost').click();

      await button(page, 'Section').click();
      await page.getByLabel('Section axis').selectOption('x');
      await page.getByRole('slider', { name: 'Section' }).fill('0.3');
      assert.deepEqual(
        [await seenAt(page, SKID.pump.top), await seenAt(page, SKID.markup.top)],
        ['Pump', undefined],
      );
      await button(page, 'Flip the section').click();
      assert.equal(await seenAt(page, SKID.pump.top), undefined);
      await button(page, 'Section').click();

      await button(page, 'Explode').click();
      await page.getByRole('slider', { name: 'Explode' }).fill('1');
      assert.deepEqual(
        [await seenAt(page, [-8, 1, 0]), await seenAt(page, SKID.pump.top)],
        ['Pump', undefined],
      );
      await button(page, 'Explode').click();

      await row(page, 'Motor').click();
      await moved(page, () => button(page, 'Isolate').click());
      assert.deepEqual(
        [await seenAt(page, SKID.motor.top), await seenAt(page, [3, 1, 1])],
        ['Motor', undefined],
      );
    }));

  it('leads by its address, URL, curl line and JSON to the same picture', () =>
    visit(
      'scene=skid&context=ghost&section=y-below:0.5',
      async (page, frame) => {
        const [x, y] = await onPage(page, frame, [0, 0, 0]);
        await moved(page, () => drag(page, [x, y], [x + 70, y + 25]));
        await row(page, 'Motor').click();
        await page.getByLabel('Quality').selectOption('high');
        await settled(page);
        const picture = await pictureOf(page);

        await button(page, 'Copy as…').click();
        const copied = {};
        for (const form of ['Link', 'URL', 'curl', 'JSON']) {
          await button(page, `Copy as ${form}`).click();
          await button(page, `Copy as ${form}`).getByText('Copied').waitFor();
          copied[form] = await page.evaluate(() => navigator.clipboard.readText());
        }
        await page.waitForURL(copied.Link);
        const post = fetch(`${daemon.url}/v1/scenes/skid/render`, { method: 'POST', body: copied.JSON });
        for (const response of [await fetch(copied.URL), await post]) {
          assertSamePicture(decode(await response.arrayBuffer()), picture);
        }
        const cwd = mkdtempSync(join(tmpdir(), 'partshot-curl-'));
        execFileSync('sh', ['-c', `${copied.curl} --noproxy '*'`], { cwd, stdio: 'ignore' });
        assertSamePicture(decode(readFileSync(join(cwd, 'skid.png'))), picture);
        rmSync(cwd, { recursive: true });

        const other = await page.context().newPage();
        await other.goto(copied.Link);
        await settled(other);
        assertSamePicture(await pictureOf(other), picture);
      },
      { permissions: ['clipboard-read', 'clipboard-write'] },
    ));

  it('stays small and quick on a tree of 500,000 nodes', async () => {
    const count = 500_000;
    const bolts = Array.from({ length: count }, (_, i) => ({ name: `Bolt ${i}` }));
    bolts[400_000].mesh = 0;
    await daemon.upload('bolts', gltfOf([{ name: 'Bolts', children: bolts.map((_, i) => i + 1) }, ...bolts]));
    await visit('scene=bolts', async (page, frame) => {
      let requests = 0;
      page.on('request', (request) => (requests += request.url().includes('/nodes')));
      await row(page, 'Bolt 0').waitFor();
      await page.getByRole('tree').evaluate((tree) => (tree.scrollTop = tree.scrollHeight));
      await row(page, 'Bolt 201').waitFor();

      await page.mouse.click(...(await onPage(page, frame, [0, 1, 0])));
      await page.getByRole('treeitem', { name: 'Bolt 400000', selected: true }).waitFor();
      assert.ok((await page.getByRole('treeitem').count()) < 60);
      await page.getByRole('searchbox').fill('bolt 49999');
      await page.getByText('11 matches').waitFor();
      assert.ok(requests < 12, `${requests} requests for nodes`);
    });
  });

  it('works behind a path prefix and with a token, from an empty server on', async () => {
    const guarded = await startDaemon('--token', 'correct-horse-battery');
    const proxy = await startServer((request, response) => {
      if (!request.url.startsWith('/tools/cad/')) return response.writeHead(404).end();
      const { method, headers } = request;
      const upstream = forward(guarded.url + request.url.slice('/tools/cad'.length), { method, headers });
      upstream.on('response', (answer) => answer.pipe(response.writeHead(answer.statusCode, answer.headers)));
      request.pipe(upstream.on('error', () => response.destroy()));
    });
    await withPage(browser, {}, async (page) => {
      await page.goto(`${proxy.url}/tools/cad/`);
      await page.getByPlaceholder('Token').fill('wrong');
      await button(page, 'Continue').click();
      await page.getByText('That token does not allow this').waitFor();
      await page.getByPlaceholder('Token').fill('correct-horse-battery');
      await button(page, 'Continue').click();
      await heading(page, 'No scenes yet').waitFor();
      await keepScreenshot(page, 'viewer-empty');
      await drop(page, { 'skid.gltf': SKID.file });
      assert.equal(await seenAt(page, SKID.motor.top), 'Motor');

      const other = await page.context().newPage();
      await other.goto(`${proxy.url}/tools/cad/#token=correct-horse-battery`);
      await settled(other);
      await button(other, 'Copy as…').click();
      const shared = await other
        .getByRole('textbox')
        .evaluateAll((fields) => fields.map((field) => field.value));
      assert.match(shared.join(), /\/tools\/cad\/v1\/scenes\/skid\/render/);
      assert.doesNotMatch(other.url() + shared.join(), /correct-horse/);
    }).finally(() => Promise.all([proxy.stop(), guarded.stop()]));
  });

  it('opens a damaged link as far as it can be read', () =>
    visit('scene=skid&highlight=3,x&position=1,2&section=w&explode=-1&quality=best', async (page, frame) => {
      assert.deepEqual(Object.keys(frame.view).sort(), ['background', 'height', 'highlight', 'width']);
      await heading(page, 'Motor').waitFor();
    }));

  for (const [device, options] of Object.entries({
    laptop: { colorScheme: 'light' },
    phone: { colorScheme: 'dark', viewport: { width: 360, height: 740 }, hasTouch: true, isMobile: true },
  })) {
    it(`fits a ${device}, and is accessible in light and dark`, () =>
      visit(
        'scene=skid&highlight=2&section=y-below:0.5',
        async (page) => {
          await page.getByRole('treeitem', { name: 'Pump', selected: true }).waitFor();
          const outside = await page
            .locator('button:visible, select:visible')
            .evaluateAll((controls) =>
              controls
                .filter((control) => control.getBoundingClientRect().right > innerWidth)
                .map(({ id }) => id),
            );
          assert.deepEqual(outside, []);
          const themes = options.colorScheme === 'dark' ? ['dark', 'light'] : ['light', 'dark'];
          for (const theme of themes) {
            await settled(page);
            assert.equal(colorAt(await pictureOf(page), [0, 0])[0] < 128, theme === 'dark');
            await assertAccessible(page);
            await keepScreenshot(page, `viewer-${device}-${theme}`);
            await button(page, 'Dark theme').click();
          }
          await button(page, 'Copy as…').click();
          await assertAccessible(page);
        },
        options,
      ));
  }
});
