import { readFileSync } from 'node:fs';
import type * as Yaml from 'yaml';
import { type NativeConfig, zenohAddon, zenohError } from '../../addon/zenoh';
import {
  checkInteger,
  checkObject,
  checkOneOf,
  invalidArgument,
  PerceptionError,
} from '../../errors';
import { onFile, printable } from '../../schema/files';
import { decodeText } from '../../schema/text';
import type { ZenohOptions } from '.';

const DEFAULT_ENDPOINT = 'tcp/127.0.0.1:7447';
const SCOUTING = ['scouting/multicast/enabled', 'scouting/gossip/enabled'];
/** Zenoh's own first retry comes after a second, and later ones after four. */
const RETRY = { period_init_ms: 100, period_max_ms: 1000, period_increase_factor: 2 };

function readConfig(path: unknown): string {
  if (typeof path !== 'string') throw invalidArgument('config', 'a path', path);
  const text = decodeText(
    onFile('read', path, () => readFileSync(path)),
    path,
  );
  if (!/\.ya?ml$/i.test(path)) return text;
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- loaded on first use
  const { parse } = require('yaml') as typeof Yaml;
  return JSON.stringify(parse(text) ?? {});
}

function checkEndpoints(name: string, endpoints: unknown): unknown {
  const isList = Array.isArray(endpoints) && endpoints.every((each) => typeof each === 'string');
  if (isList || endpoints === undefined) return endpoints;
  throw invalidArgument(name, 'an array of endpoints such as "tcp/127.0.0.1:7447"', endpoints);
}

/** The options, then the file, then our defaults, which unlike Zenoh's open no port and send no multicast. */
export function configOf(options: ZenohOptions): NativeConfig {
  checkObject('options', options);
  const { Config } = zenohAddon();
  const { config: file, mode, scouting, connectTimeout } = options;
  try {
    const blank = new Config('{}');
    const config = new Config(file === undefined ? '{}' : readConfig(file));
    const settle = (key: string, given: unknown, fallback: unknown): string => {
      const value = given ?? (config.get(key) === blank.get(key) ? fallback : undefined);
      if (value !== undefined) config.set(key, JSON.stringify(value));
      return config.get(key);
    };

    if (scouting !== undefined && typeof scouting !== 'boolean')
      throw invalidArgument('scouting', 'a boolean', scouting);
    const [multicast] = SCOUTING.map((key) => settle(key, scouting, false));
    const listens =
      settle('listen/endpoints', checkEndpoints('listen', options.listen), []) !== '[]';
    const isSociable = listens || multicast === 'true';
    settle(
      'connect/endpoints',
      checkEndpoints('connect', options.connect),
      isSociable ? [] : [DEFAULT_ENDPOINT],
    );
    settle('connect/retry', undefined, RETRY);
    // A router relays to a client from everyone, but a peer that does not gossip can miss other peers.
    const role = settle(
      'mode',
      mode && checkOneOf('mode', mode, ['client', 'peer']),
      isSociable ? 'peer' : 'client',
    );
    if (role === '"client"') {
      const timeout =
        connectTimeout === Infinity
          ? -1
          : connectTimeout && checkInteger('connectTimeout', connectTimeout);
      settle('connect/timeout_ms', timeout, 3000);
    }
    return config;
  } catch (error) {
    if (error instanceof PerceptionError) throw error;
    throw zenohError(
      `use the configuration${file === undefined ? '' : ` in ${printable(file)}`}`,
      error,
    );
  }
}
