// Generates types from the daemon's openapi.yaml, then compiles and runs the example in docs/frontends.md.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, before, describe, it } from 'node:test';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { colorAt, decode, isOrange, startDaemon } from './support.js';

const MODULES = fileURLToPath(new URL('node_modules', import.meta.url));
const MANUAL = readFileSync(new URL('../../docs/frontends.md', import.meta.url), 'utf8');
const EXAMPLE = /```ts\n(.*?)```/s.exec(MANUAL)[1];

describe('the typed client', () => {
  let daemon, cwd;

  const run = (tool, ...flags) => spawnSync(join(MODULES, '.bin', tool), flags, { cwd, encoding: 'utf8' });

  function compile(name, source) {
    writeFileSync(join(cwd, name), source);
    const settings =
      '--strict --skipLibCheck --target es2022 --lib es2022,dom --module nodenext --types openapi-fetch';
    return run('tsc', ...settings.split(' '), name);
  }

  before(async () => {
    daemon = await startDaemon('--demo');
    cwd = mkdtempSync(join(tmpdir(), 'partshot-client-'));
    symlinkSync(MODULES, join(cwd, 'node_modules'));
    writeFileSync(join(cwd, 'package.json'), '{"type": "module"}');
    writeFileSync(join(cwd, 'openapi.yaml'), await (await fetch(`${daemon.url}/openapi.yaml`)).text());
    const generated = run('openapi-typescript', 'openapi.yaml', '-o', 'partshot.d.ts');
    assert.equal(generated.status, 0, generated.stderr);
  });

  after(async () => {
    await daemon?.stop();
    if (cwd) rmSync(cwd, { recursive: true });
  });

  it('compiles the example, which picks a part and gets its picture', async () => {
    const compiled = compile('example.ts', EXAMPLE.replace('http://127.0.0.1:8080', daemon.url));
    assert.equal(compiled.status, 0, compiled.stdout);
    const { name, picture } = await import(pathToFileURL(join(cwd, 'example.js')));
    assert.match(name, /P-101A/);
    const image = decode(await picture.arrayBuffer());
    assert.deepEqual([image.width, image.height], [640, 400]);
    const middleRow = Array.from({ length: 41 }, (_, i) => colorAt(image, [300 + i, 200]));
    assert.ok(middleRow.some(isOrange));
  });

  it('refuses a wrong field or value when compiling', () => {
    const { stdout } = compile('wrong.ts', EXAMPLE.replace('width:', 'widht:').replace("'ghost'", "'gohst'"));
    assert.match(stdout, /widht/);
    assert.match(stdout, /gohst/);
  });
});
