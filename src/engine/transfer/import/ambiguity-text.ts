import type { Ambiguity } from '../../../protocol/transfer-requests';

/** The question, and the flags of the command line that answer it. */
export function withItsOption({ message, option, choices }: Ambiguity): string {
  const flag = `--${option.replace(/[A-Z]/, (letter) => `-${letter.toLowerCase()}`)}`;
  const shown = choices
    .slice(0, option === 'encoding' ? 3 : undefined)
    .map(({ value }) => `${flag} ${/^[\w-]+$/.test(value) ? value : `"${value}"`}`);
  return `${message} Give ${shown.join(' or ')}${shown.length < choices.length ? ', or another' : ''}.`;
}
