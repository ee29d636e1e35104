import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { root, runNode } from '../support/child.mjs';

const typeCheck = (folder) =>
  runNode(['node_modules/typescript/bin/tsc', '-p', folder], { timeout: 200_000 });

test('the types infer and refuse what api.ts says', () => {
  expect(typeCheck('test/types')).toMatchObject({ stdout: '', status: 0 });
}, 200_000);

test('every code sample in the manual type-checks on its own', () => {
  const folder = join(root, 'out/samples');
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  const pages = readdirSync(join(root, 'docs')).filter((name) => name.endsWith('.md'));
  for (const page of ['../README.md', ...pages]) {
    const text = readFileSync(join(root, 'docs', page), 'utf8');
    for (const { 1: language, 2: code, index } of text.matchAll(/^```(ts|js)\n([^]*?)^```/gm)) {
      // Blank lines in front make the compiler's line numbers those of the page.
      const lead = '\n'.repeat(text.slice(0, index).split('\n').length);
      const name = `${page.replace('../', '')}.${lead.length}.${language === 'ts' ? 'mts' : 'cjs'}`;
      writeFileSync(join(folder, name), lead + code);
    }
  }
  expect(readdirSync(folder).length).toBeGreaterThan(15);
  const compilerOptions = { rootDir: '../..', moduleDetection: 'force', noImplicitAny: false };
  const config = { extends: '../../tsconfig.json', compilerOptions, include: ['.'], exclude: [] };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify(config));
  expect(typeCheck(folder)).toMatchObject({ stdout: '', status: 0 });
}, 200_000);
