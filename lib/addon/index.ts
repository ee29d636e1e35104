import { PerceptionError } from '../errors';
import type { DmaBinding } from './dma';
import type { KernelBinding } from './kernels';

/** The private surface of the native core. */
export interface Addon extends DmaBinding, KernelBinding {
  /** Hands over the class that native failures are thrown as. */
  initialise(errorClass: typeof PerceptionError): void;
  /** For tests: acts from now on like a runtime that has no external ArrayBuffers. */
  refuseExternalBuffers(): void;
}

let loaded: Addon | undefined;

/** The native core, loaded on first use so that messages work where it cannot load. */
export function addon(): Addon {
  return (loaded ??= load());
}

function load(): Addon {
  const root = `${__dirname}/../..`;
  try {
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- loaded on first use
    const core = (require('node-gyp-build') as (folder: string) => Addon)(root);
    core.initialise(PerceptionError);
    return core;
  } catch (cause) {
    const reason = (cause as Error).message.trim().replace(/\s+/g, ' ');
    throw new PerceptionError('ADDON_UNAVAILABLE', `The native core did not load: ${reason}`, {
      value: root,
      cause,
      remedy:
        process.platform === 'linux'
          ? 'Run `npm rebuild perception-schemas` with a C++ compiler, make and Python installed. ' +
            'If you use a bundler, mark perception-schemas as external.'
          : 'Frames, point clouds and radar cubes need Linux; messages work everywhere.',
    });
  }
}
