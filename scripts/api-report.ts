// Writes a report of each entry point's public API to api/. With --check, fails if one is stale.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Extractor, ExtractorConfig, ExtractorLogLevel } from '@microsoft/api-extractor';
import manifest from '../package.json';

const root = join(__dirname, '..');

function report(name: string, declarations: string): boolean {
  const config = ExtractorConfig.prepare({
    configObjectFullPath: undefined,
    packageJsonFullPath: join(root, 'package.json'),
    configObject: {
      projectFolder: root,
      mainEntryPointFilePath: declarations,
      newlineKind: 'lf',
      compiler: {
        overrideTsconfig: {
          compilerOptions: { strict: true, target: 'es2022', module: 'node16', types: ['node'] },
          files: [declarations],
        },
      },
      apiReport: {
        enabled: true,
        reportFileName: name,
        reportFolder: join(root, 'api'),
        reportTempFolder: join(root, 'out/api'),
        // A type that users can reach but cannot name is part of the promise too. For a subpath,
        // those are the main entry's, which its report would only repeat.
        includeForgottenExports: name === 'main',
      },
      messages: {
        compilerMessageReporting: { default: { logLevel: ExtractorLogLevel.Error } },
        extractorMessageReporting: { default: { logLevel: ExtractorLogLevel.None } },
        tsdocMessageReporting: { default: { logLevel: ExtractorLogLevel.None } },
      },
    },
  });
  return Extractor.invoke(config, {
    localBuild: !process.argv.includes('--check'),
    printApiReportDiff: true,
    messageCallback: (message) => (message.handled = message.logLevel === ExtractorLogLevel.Info),
  }).succeeded;
}

function undocumented(name: string): string[] {
  const text = readFileSync(join(root, `out/api/${name}.api.md`), 'utf8');
  return Array.from(
    text.matchAll(/^\/\/ @public \(undocumented\)\n(export .*)/gm),
    (hit) => hit[1]!,
  );
}

function fail(message: string): void {
  console.error(message);
  process.exitCode = 1;
}

for (const [path, target] of Object.entries(manifest.exports)) {
  if (typeof target === 'string') continue;
  const name = path === '.' ? 'main' : path.slice(2);
  if (!report(name, join(root, target.types))) {
    fail('If this change to the public API is meant, run `npm run api` and commit api/.');
  }
  for (const declaration of undocumented(name)) fail(`No doc comment: ${declaration}`);
}
