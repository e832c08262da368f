import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import type { Sizes } from './bench';
import { median } from './measure';
import { printTable, verdict } from './report';

const TARGET_MS = 100;
const HOST = join(__dirname, 'activation-host.cjs');
const EXTENSION = join(__dirname, '../../dist/extension.js');

interface Activation {
  readonly loadMs: number;
  readonly activateMs: number;
  /** The files loaded besides the bundle, and the processes started. */
  readonly extras: readonly string[];
}

/** The extension's own part of activation, each time in a new process. It needs dist/extension.js. */
export function benchActivation({ runs }: Pick<Sizes, 'runs'>): Promise<void> {
  const activations = Array.from(
    { length: Math.max(runs, 5) },
    () => JSON.parse(execFileSync(process.execPath, [HOST, EXTENSION], { encoding: 'utf8' })) as Activation,
  );
  const extras = activations.flatMap((activation) => activation.extras);
  if (extras.length > 0) throw new Error(`Activation should load the bundle alone, but took ${extras[0]}.`);
  const [load, activate] = (['loadMs', 'activateMs'] as const).map((part) =>
    median(activations.map((each) => each[part])),
  );
  const figures = [load, activate, load + activate].map((time) => `${time.toFixed(0)} ms`);
  printTable(
    'Activation, with a stand-in for the API of VS Code',
    ['Load', 'Activate', 'Both', 'Target'],
    [[...figures, verdict(`under ${TARGET_MS} ms`, load + activate < TARGET_MS)]],
  );
  return Promise.resolve();
}
