// Lints an OpenAPI description with Redocly's rules, examples included. Usage: node lint-openapi.js FILE
// The library is called directly because Redocly's command-line tool reports to its maker.
import { createConfig, formatProblems, getTotals, lint } from '@redocly/openapi-core';

const config = await createConfig({
  extends: ['recommended-strict'],
  rules: {
    // A self-hosted daemon's own address is on loopback.
    'no-server-example.com': 'off',
    'no-invalid-parameter-examples': 'error',
    'no-invalid-schema-examples': 'error',
  },
});
const problems = await lint({ ref: process.argv[2], config });
if (problems.length > 0) {
  formatProblems(problems, { format: 'stylish', totals: getTotals(problems), version: '' });
  process.exitCode = 1;
}
