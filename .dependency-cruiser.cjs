const mayImport = {
  language: [],
  protocol: [],
  engine: ['language', 'protocol'],
  client: ['protocol'],
  dataframe: ['language', 'protocol', 'client'],
  extension: ['language', 'protocol', 'client', 'dataframe'],
  webview: ['language', 'protocol'],
  cli: ['language', 'protocol', 'engine'],
};

module.exports = {
  forbidden: [
    ...Object.entries(mayImport).map(([folder, allowed]) => ({
      name: `${folder}-imports`,
      severity: 'error',
      from: { path: `^src/${folder}/` },
      to: { path: '^src/', pathNot: `^src/(${[folder, ...allowed].join('|')})/` },
    })),
    { name: 'no-cycles', severity: 'error', from: {}, to: { circular: true } },
    {
      name: 'vscode-in-the-extension-alone',
      severity: 'error',
      from: { pathNot: '^src/extension/' },
      to: { path: '^vscode$|@types/vscode/' },
    },
    {
      name: 'duckdb-and-driver-in-the-engine-alone',
      severity: 'error',
      from: { pathNot: '^src/engine/' },
      to: { path: '@duckdb/|cassandra-driver' },
    },
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
  },
};
