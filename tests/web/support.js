// What the web tests share: the real daemon, a real Chromium, small models, and ways to read a picture.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { chromium } from 'playwright-core';
import { PNG } from 'pngjs';

const PROGRAM = resolve(process.env.PROGRAM ?? 'build/partshot');
const PATIENCE_MS = 60_000;

export const MARKUP_NAME = '<img src=x onerror="window.ran=1">';

export async function startDaemon(...flags) {
  const data = mkdtempSync(join(tmpdir(), 'partshot-web-'));
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !name.startsWith('PARTSHOT_')),
  );
  const child = spawn(PROGRAM, ['serve', '--listen', '127.0.0.1:0', '--data', data, ...flags], { env });
  const kill = () => child.kill();
  process.once('exit', kill);
  let log = '';
  child.stderr.on('data', (text) => (log += text));
  const exited = once(child, 'close');
  const [line] = await Promise.race([once(createInterface(child.stdout), 'line'), exited]);
  const url = /^listening on (\S+)$/.exec(line)?.[1];
  assert.ok(url, `the daemon did not start:\n${log}`);
  return {
    url,
    json: async (path) => (await fetch(url + path)).json(),
    async upload(id, body, headers) {
      const response = await fetch(`${url}/v1/scenes/${id}`, { method: 'PUT', body, headers });
      assert.ok(response.ok, await response.text());
    },
    async stop() {
      process.off('exit', kill);
      kill();
      await exited;
      rmSync(data, { recursive: true });
    },
  };
}

/** A server of the test's own, on loopback. */
export async function startServer(handler) {
  const server = createServer(handler).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return {
    url: `http://127.0.0.1:${server.address().port}`,
    stop() {
      server.close();
      server.closeAllConnections();
    },
  };
}

/** Starts the Chromium that CHROMIUM names, or the one on PATH. It can reach nothing but 127.0.0.1. */
export function startBrowser() {
  const onPath = process.env.PATH.split(delimiter).map((folder) => join(folder, 'chromium'));
  const executablePath = process.env.CHROMIUM ?? onPath.find(existsSync);
  assert.ok(executablePath, 'chromium is not on PATH: install it, or set CHROMIUM');
  const quiet = ['background-networking', 'component-update', 'sync', 'quic', 'gpu'];
  return chromium.launch({
    executablePath,
    args: [
      ...quiet.map((feature) => `--disable-${feature}`),
      '--no-proxy-server',
      '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
    ],
  });
}

/** Opens a page for one test, which then also fails on an uncaught exception or a breach of the page's CSP. */
export async function withPage(browser, options, body) {
  const context = await browser.newContext({
    viewport: { width: 1200, height: 700 },
    locale: 'en-GB',
    ...options,
  });
  context.setDefaultTimeout(PATIENCE_MS);
  const faults = [];
  context.on('weberror', (fault) => faults.push(fault.error().stack));
  context.on(
    'console',
    (line) => line.text().includes('Content Security Policy') && faults.push(line.text()),
  );
  try {
    await body(await context.newPage());
    assert.deepEqual(faults, []);
  } finally {
    await context.close();
  }
}

/** Waits until the element shows the view that it is set to, and returns that frame. */
export async function settled(page) {
  await page.waitForFunction(() => {
    const element = document.querySelector('partshot-view');
    const { frame } = element;
    const current = frame && JSON.stringify(frame.view) === JSON.stringify(element.toView());
    return current && !frame.draft && element.ariaBusy === 'false';
  });
  return page.locator('partshot-view').evaluate((element) => element.frame);
}

/** Does something, and returns the detail of the first event of a type that reaches the document. */
export async function nextEvent(page, type, action) {
  await page.evaluate((name) => {
    window.detail = null;
    document.addEventListener(name, (event) => (window.detail = event.detail), { once: true });
  }, type);
  await action();
  return (await page.waitForFunction(() => window.detail)).jsonValue();
}

/** Does something that moves the camera, and returns the frame where it comes to rest. */
export async function moved(page, action) {
  await nextEvent(page, 'camerachange', action);
  return settled(page);
}

export async function drag(page, from, to, button = 'left') {
  await page.mouse.move(...from);
  await page.mouse.down({ button });
  await page.mouse.move(...to, { steps: 8 });
  await page.mouse.up({ button });
}

/** The element's picture, decoded. */
export async function pictureOf(page) {
  const address = await page.locator('partshot-view canvas').evaluate((canvas) => canvas.toDataURL());
  return decode(Buffer.from(address.split(',')[1], 'base64'));
}

export const decode = (bytes) => PNG.sync.read(Buffer.from(bytes));

export function assertSamePicture(a, b) {
  assert.deepEqual([a.width, a.height], [b.width, b.height]);
  assert.ok(a.data.equals(b.data), 'the pictures differ');
}

export function colorAt({ data, width }, [x, y]) {
  const start = 4 * (Math.floor(y) * width + Math.floor(x));
  return [...data.subarray(start, start + 4)];
}

export const isOrange = ([red, green, blue]) => red > green + 30 && green > blue + 30;

const minus = (a, b) => a.map((value, i) => value - b[i]);
const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);
const unit = (a) => a.map((value) => value / Math.hypot(...a));
const cross = (a, b) =>
  [0, 1, 2].map((i) => a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3]);

export const distance = (a, b) => Math.hypot(...minus(a, b));

/** Where a point of the model is in a frame, worked out without the viewer's code. */
export function project({ camera, view }, point) {
  const forward = unit(minus(camera.target, camera.position));
  const right = unit(cross(forward, camera.up));
  const offset = minus(point, camera.position);
  const span = camera.viewHeight ?? 2 * dot(offset, forward) * Math.tan((camera.fov * Math.PI) / 360);
  const [x, y] = [right, cross(right, forward)].map((axis) => (dot(offset, axis) * view.height) / span);
  return [view.width / 2 + x, view.height / 2 - y];
}

/** The same, in the page. */
export async function onPage(page, frame, point) {
  const { x, y } = await page.locator('partshot-view').boundingBox();
  const pixel = project(frame, point);
  return [x + pixel[0], y + pixel[1]];
}

/** A glTF file of these nodes, the first of which is the top. Mesh 0 is a grey cube from -1 to 1. */
export function gltfOf(nodes) {
  const corners = [0, 1, 2, 3, 4, 5, 6, 7].flatMap((i) => [1, 2, 4].map((bit) => (i & bit ? 1 : -1)));
  const faces = ['0231', '4576', '0154', '2673', '0462', '1375'];
  const indices = faces.flatMap(([a, b, c, d]) => [a, b, c, a, c, d]).map(Number);
  const bytes = Buffer.concat([Buffer.from(new Float32Array(corners).buffer), Buffer.from(indices)]);
  return JSON.stringify({
    asset: { version: '2.0' },
    scenes: [{ nodes: [0] }],
    nodes,
    meshes: [{ primitives: [{ attributes: { POSITION: 0 }, indices: 1, material: 0 }] }],
    materials: [{ pbrMetallicRoughness: { baseColorFactor: [0.5, 0.5, 0.5, 1], metallicFactor: 0 } }],
    accessors: [
      { bufferView: 0, componentType: 5126, count: 8, type: 'VEC3', min: [-1, -1, -1], max: [1, 1, 1] },
      { bufferView: 1, componentType: 5121, count: 36, type: 'SCALAR' },
    ],
    bufferViews: [
      { buffer: 0, byteLength: 96 },
      { buffer: 0, byteOffset: 96, byteLength: 36 },
    ],
    buffers: [{ byteLength: 132, uri: `data:application/octet-stream;base64,${bytes.toString('base64')}` }],
  });
}

/** Three cubes in a row. `top` is the middle of each one's upper face. */
export const SKID = {
  pump: { index: 2, top: [-4, 1, 0] },
  motor: { index: 3, top: [0, 1, 0] },
  markup: { index: 4, top: [4, 1, 0] },
  file: gltfOf([
    { name: 'Skid', children: [1, 2, 3] },
    { name: 'Pump', mesh: 0, translation: [-4, 0, 0], extras: { duty: { flow: '40 m³/h' } } },
    { name: 'Motor', mesh: 0 },
    { name: MARKUP_NAME, mesh: 0, translation: [4, 0, 0], extras: { [MARKUP_NAME]: MARKUP_NAME } },
  ]),
};

/** Keeps a screenshot beside the program, to look at after a run. */
export function keepScreenshot(page, name) {
  const folder = join(dirname(PROGRAM), 'screenshots');
  mkdirSync(folder, { recursive: true });
  return page.screenshot({ path: join(folder, `${name}.png`) });
}
