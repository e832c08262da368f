const CAPACITY = 256;

/** Keeps what was compiled from the latest texts, since a pattern or format is usually the same in every row. */
export function remembered<Compiled>(compile: (text: string) => Compiled): (text: string) => Compiled {
  const known = new Map<string, Compiled>();
  return (text) => {
    let compiled = known.get(text);
    if (compiled === undefined) {
      if (known.size >= CAPACITY) known.clear();
      compiled = compile(text);
      known.set(text, compiled);
    }
    return compiled;
  };
}
