import type { EngineServices, Handlers } from '../handlers';
import { previewStatement, runStatement } from './dispatch';

export const statementHandlers = (services: EngineServices): Handlers<'statement'> => ({
  'statement/preview': (params, options) =>
    services.inSession(params, options, (run) => previewStatement(params.text, params.dialect, run)),
  'statement/run': (params, options) =>
    services.inSession(params, options, async (run) => {
      const {
        result,
        summary,
        plan,
        explained = false,
        schemaChanged = false,
      } = await runStatement(params.text, params.dialect, run);
      return {
        ...(result?.state ?? { rowCount: 0, complete: true, stats: run.context.stats }),
        resultId: result && services.results.add(result),
        columns: result?.columns ?? [],
        warnings: [...run.context.warnings],
        ...run.session.state,
        summary,
        plan,
        explained,
        schemaChanged,
      };
    }),
});
