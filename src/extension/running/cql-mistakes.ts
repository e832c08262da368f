import type { EngineApi } from '../../protocol/engine-api';
import type { Failure, FailureCode } from '../../protocol/failure';
import type { StatementRequest } from '../../protocol/requests';

const OF_THE_TEXT: readonly FailureCode[] = ['syntax', 'analysis', 'refused'];

const wordsIn = (text: string): string[] => text.toLowerCase().match(/\w+/g) ?? [];

/**
 * A server says that a name is unknown, but neither where it stands nor what was meant. The check of the language help
 * says both, and its words are taken if the server complained of the same name.
 */
export async function clarified(
  engine: EngineApi,
  { session, text, dialect }: StatementRequest,
  failure: Failure,
  signal: AbortSignal,
): Promise<Failure> {
  if (dialect !== 'cql' || !OF_THE_TEXT.includes(failure.code) || failure.engineSql !== undefined) return failure;
  const [findings = []] = await engine
    .request('schema/check', { session, statements: [{ text, dialect }] }, { signal })
    .catch(() => []);
  const complaint = wordsIn(failure.message);
  const same = findings.find(({ kind, span, message }) => {
    const name = span && wordsIn(text.slice(span.start, span.end)).at(-1);
    return kind === 'error' && name !== undefined && complaint.includes(name) && message.includes('Did you mean');
  });
  return same ? { ...failure, message: same.message, span: same.span } : failure;
}
