import { join } from 'node:path';
import ts from 'typescript';
import { projectRoot } from '../install.mjs';

/** The DataFrame API's declarations. Type errors are for `npm run typecheck` to report. */
export function writeDeclarations() {
  const { config } = ts.readConfigFile(join(projectRoot, 'tsconfig.json'), ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, projectRoot);
  const program = ts.createProgram([join(projectRoot, 'src/dataframe/index.ts')], {
    ...options,
    noEmit: false,
    noCheck: true,
    declaration: true,
    emitDeclarationOnly: true,
    rootDir: join(projectRoot, 'src'),
    outDir: join(projectRoot, 'dist/types'),
  });
  const { emitSkipped, diagnostics } = program.emit();
  if (emitSkipped) console.error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost(options)));
  return !emitSkipped;
}
