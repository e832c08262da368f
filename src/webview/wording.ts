export const shortened = (text: string, limit: number): string =>
  text.length > limit ? `${text.slice(0, limit)}…` : text;

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));
