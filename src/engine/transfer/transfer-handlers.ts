import type { EngineServices, Handlers } from '../handlers';
import { copyRows } from './copy/copy-rows';
import { exportRows } from './export/export-rows';
import { importFile } from './import/import-file';
import { previewImport } from './import/preview';

export const transferHandlers = (services: EngineServices): Handlers<'transfer'> => ({
  'transfer/export': (request, options) =>
    services.inSession(request, options, (run) => exportRows(request, { run, results: services.results, options })),
  'transfer/preview': (request, options) => services.inSession(request, options, (run) => previewImport(request, run)),
  'transfer/import': (request, options) => services.inSession(request, options, (run) => importFile(request, run)),
  'transfer/copy': (request, options) =>
    services.inSession(request, options, (run) =>
      services.inSession({ session: request.toSession ?? request.session }, { signal: options.signal }, (target) =>
        copyRows(request, { run, results: services.results, options }, target),
      ),
    ),
});
