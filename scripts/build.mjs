// Builds what is stale in dist/: the command and the library; with --lab also the page and the site's worker; with --all also the types.
import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { build } from 'esbuild';
import { licences } from './licences.mjs';
import { rename, root, tsc, whenStale } from './project.mjs';

const dist = join(root, 'dist');
const ENTRIES = { cli: 'kernel/cli/main.ts', index: 'kernel/index.ts' };
const TOOLING = ['package.json', 'package-lock.json', 'tsconfig.json', 'scripts'];
const PAGE_SOURCES = [
  ...['lab/api', 'lab/page', 'site', 'runner', 'syntax', 'comms', 'protocol/message.ts'].map(
    (path) => `kernel/${path}`,
  ),
  ...['core/isa', 'core/text', 'core/errors.ts', 'widgets/figure', 'widgets/markup.ts'],
];
const CHUNK_GRACE_MS = 10 * 60_000;
const RELATIVE_IMPORT = /(?:from |import[ (])['"](\.\.?\/[^'"]+)\.js['"]/g;

const isEntry = (path) => basename(path, '.js') in ENTRIES;

async function buildCode() {
  const { outputFiles } = await build({
    absWorkingDir: root,
    entryPoints: ENTRIES,
    outdir: dist,
    bundle: true,
    splitting: true,
    // Puts the values of constants in place of their names, which the engine's inner loops gain by.
    minifySyntax: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
    target: 'node20',
    write: false,
  });
  mkdirSync(dist, { recursive: true });
  // Entries go last and each file is renamed into place, so a command that starts meanwhile finds a whole build.
  for (const { path, contents } of outputFiles.toSorted((a, b) => isEntry(a.path) - isEntry(b.path))) {
    const draft = `${path}.${process.pid}.tmp`;
    writeFileSync(draft, contents, { mode: isEntry(path) ? 0o755 : 0o644 });
    await rename(draft, path);
  }
}

/** These files and all that they import. A declaration imports another by the name of its script. */
function importedFrom(entries, extension) {
  const found = new Set(entries);
  for (const file of found) {
    for (const [, path] of readFileSync(file, 'utf8').matchAll(RELATIVE_IMPORT))
      found.add(join(dirname(file), path + extension));
  }
  return found;
}

/** Removes the chunks of earlier builds, but those of the last `graceMs`, which a running process may still want. */
function pruneChunks(graceMs) {
  const entries = Object.keys(ENTRIES).map((name) => join(dist, `${name}.js`));
  const used = importedFrom(entries, '.js');
  for (const path of readdirSync(dist).map((name) => join(dist, name))) {
    const age = Date.now() - statSync(path, { throwIfNoEntry: false })?.mtimeMs;
    if (path.endsWith('.js') && !used.has(path) && age > graceMs) rmSync(path, { force: true });
  }
}

/** The compiler declares every module, of which the library's own types need a few. */
function buildTypes() {
  const types = join(dist, 'types');
  rmSync(types, { recursive: true, force: true });
  if (!tsc('tsconfig.types.json')) throw new Error('The declarations could not be written.');
  const used = [...importedFrom([join(types, 'kernel/index.d.ts')], '.d.ts')];
  const kept = used.map((path) => [path, readFileSync(path)]);
  rmSync(types, { recursive: true });
  for (const [path, content] of kept) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content);
  }
}

async function buildPage() {
  const { buildLab } = await import('./build-lab.mjs');
  await buildLab();
}

/** The kernel for a site. It changes with the engine, and so is built apart from the page, which takes much longer. */
async function buildWorker() {
  const { metafile } = await build({
    absWorkingDir: root,
    entryPoints: { worker: 'kernel/site/worker/main.ts' },
    outdir: join(dist, 'site'),
    bundle: true,
    minify: true,
    target: 'es2022',
    metafile: true,
  });
  writeFileSync(join(dist, 'site/worker-licenses.txt'), licences(Object.keys(metafile.inputs)));
}

// An install that setup.mjs started triggers `prepare`; setup.mjs then builds only what it was asked for.
if (!process.env.MSP430_KERNEL_SETUP) {
  const all = process.argv.includes('--all');
  await whenStale({ output: 'dist/cli.js', inputs: ['core', 'widgets', 'kernel', ...TOOLING] }, buildCode);
  pruneChunks(all ? 0 : CHUNK_GRACE_MS);
  if (all)
    await whenStale({ output: 'dist/types', inputs: ['core', 'widgets', 'kernel', ...TOOLING] }, buildTypes);
  if (all || process.argv.includes('--lab')) {
    await whenStale({ output: 'dist/site', inputs: ['core', 'widgets', 'kernel', ...TOOLING] }, buildWorker);
    await whenStale({ output: 'dist/lab', inputs: [...PAGE_SOURCES, ...TOOLING] }, buildPage);
  }
}
