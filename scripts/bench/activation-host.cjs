// Loads and activates the extension's bundle as a host would, and prints what that took.
const childProcess = require('node:child_process');
const Module = require('node:module');

/** Stands for any part of VS Code's API: it can be called, built and read, and as a list it is empty. */
const anything = new Proxy(function () {}, {
  get: (target, name) => {
    if (name === 'prototype') return target.prototype;
    if (name === Symbol.toPrimitive) return () => '';
    if (name === Symbol.iterator) return () => [].values();
    if (name === 'then' || name === 'globalValue' || name === 'activeTextEditor') return undefined;
    return name === 'textDocuments' ? [] : anything;
  },
  apply: () => anything,
  construct: () => anything,
  set: () => true,
});

const load = Module._load;
Module._load = (request, ...rest) => (request === 'vscode' ? anything : load(request, ...rest));
const forked = [];
childProcess.fork = (path) => forked.push(`a process for ${path}`);

const bundle = process.argv[2];
const start = performance.now();
const { activate } = require(bundle);
const loaded = performance.now();
activate(anything);
const activated = performance.now();

setImmediate(() => {
  const files = Object.keys(require.cache).filter((file) => file !== __filename && file !== require.resolve(bundle));
  const report = { loadMs: loaded - start, activateMs: activated - loaded, extras: [...files, ...forked] };
  process.stdout.write(JSON.stringify(report), () => process.exit(0));
});
