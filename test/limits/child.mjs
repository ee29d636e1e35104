// The other half of capped.mjs.
import { readFileSync } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { runInThisContext } from 'node:vm';
import * as main from 'perception-schemas';
import * as dmc from 'perception-schemas/dmc';
import * as layout from 'perception-schemas/layout';
import * as vehicle from 'perception-schemas/vehicle';
import { gen } from '../../dist/cli/gen.js';

const api = { ...main, ...dmc, ...layout, ...vehicle, gen };
const input = await buffer(process.stdin);

let outcome;
try {
  outcome = { value: await runInThisContext(process.argv[2])(api, input) };
} catch (error) {
  if (!(error instanceof main.PerceptionError)) throw error;
  outcome = { code: error.code, message: error.message.slice(0, 1000) };
}

// getrusage would count the parent's memory too.
const peakMebibytes = /VmHWM:\s*(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))[1] / 1024;
console.log(JSON.stringify({ outcome, seconds: process.cpuUsage().user / 1e6, peakMebibytes }));
