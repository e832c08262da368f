import type { EngineServices, Handlers } from '../handlers';

export const resultHandlers = ({ results }: EngineServices): Handlers<'result'> => ({
  'result/rows': ({ resultId, offset, count, format }, options) =>
    results.get(resultId).window(offset, count, format, options),
  'result/close': ({ resultId }) => results.close(resultId).then(() => null),
});
