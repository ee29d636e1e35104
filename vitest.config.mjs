import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.mjs'],
    // Tests load the compiled package through Node's own loader, as users do.
    server: { deps: { external: [/\/dist\//] } },
    setupFiles: ['test/support/setup.mjs'],
    pool: 'forks',
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
});
