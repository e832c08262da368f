import Module from 'node:module';
import { join } from 'node:path';

/** Loads modules of the extension anew, since each test has its own stand-in for VS Code. */
export function loadWith(vscode: object, ...paths: string[]) {
  const folder = join(__dirname, '../../../src/extension');
  const require = Module.createRequire(__filename);
  const forget = () =>
    Object.keys(require.cache)
      .filter((path) => path.startsWith(folder))
      .forEach((path) => delete require.cache[path]);
  const original = Module._load;
  Module._load = (request, ...rest) => (request === 'vscode' ? vscode : original(request, ...rest));
  forget();
  try {
    return Object.assign({}, ...paths.map((path) => require(join(folder, path))));
  } finally {
    forget();
    Module._load = original;
  }
}
