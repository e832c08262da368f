// VS Code gives some text a meaning of its own. Names and messages come from servers and files, and must stay text.

/** For a picker or the status bar, which draw `$(name)` as an icon. */
export const withoutIcons = (text: string): string => text.replace(/\$\((?=[\w~-]+\))/g, '\\$&');

/** For a notification, where `[label](command:…)` is a link that runs a command. */
export const withoutLinks = (text: string): string => text.replaceAll('](', ']\u200b(');

export function oneLine(text: string, limit = 200): string {
  const line = text
    .slice(0, limit * 10)
    .replace(/\s+/g, ' ')
    .trim();
  return line.length > limit || text.length > limit * 10 ? `${line.slice(0, limit)}…` : line;
}
