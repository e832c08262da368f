import type { Span } from '../../protocol/failure';
import type { Excerpt } from '../../protocol/results-page';
import { oneLine } from '../ui/plain-text';

const CONTEXT = 80;

/** The line on which a span starts, cut to a readable length. Without a span, the start of the statement. */
export function excerptOf(text: string, span?: Span): Excerpt {
  if (!span) return { before: oneLine(text), marked: '', after: '' };
  const lineBefore = text.slice(text.slice(0, span.start).lastIndexOf('\n') + 1, span.start).trimStart();
  const rest = /^[^\r\n]*/.exec(text.slice(span.start))?.[0] ?? '';
  const marked = rest.slice(0, Math.min(span.end - span.start, CONTEXT));
  const lineAfter = rest.slice(marked.length);
  return {
    before: lineBefore.length > CONTEXT ? `…${lineBefore.slice(-CONTEXT)}` : lineBefore,
    // An error at the end of the text has no characters of its own to mark.
    marked: marked || ' ',
    after: lineAfter.length > CONTEXT ? `${lineAfter.slice(0, CONTEXT)}…` : lineAfter,
  };
}
