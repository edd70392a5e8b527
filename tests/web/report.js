// Makes the report of a failing `partshot check`.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

const PROGRAM = resolve(process.env.PROGRAM ?? 'build/partshot');

/** `before` and `after` map file names to their text, and between them must write suite.json. */
export function failingReport(before, after) {
  const cwd = mkdtempSync(join(tmpdir(), 'partshot-report-'));
  process.once('exit', () => rmSync(cwd, { recursive: true }));
  const check = (files, flags, status) => {
    for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
    const outcome = spawnSync(PROGRAM, ['check', 'suite.json', ...flags], { cwd, encoding: 'utf8' });
    assert.equal(outcome.status, status, outcome.stdout + outcome.stderr);
    return outcome.stdout;
  };
  check(before, ['--update'], 0);
  const output = check(after, ['--report', 'report'], 1);
  return { url: pathToFileURL(join(cwd, 'report', 'index.html')).href, output };
}
