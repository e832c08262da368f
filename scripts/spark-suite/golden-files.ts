export interface GoldenQuery {
  readonly sql: string;
  /** Absent where Spark fails. */
  readonly lines?: readonly string[];
  readonly schema: string;
  /** Whether an earlier SET has changed what SQL means. */
  readonly offDefaults: boolean;
}

const FAILURE = /^(org\.apache\.spark|java\.|scala\.)[\w.$]*(Exception|Error)/;

/** Reads one of the `.sql.out` files in which Spark's tests keep their answers. */
export function parseGoldenFile(text: string): GoldenQuery[] {
  const changed = new Set<string>();
  return text
    .split(/^-- !query\n/m)
    .slice(1)
    .map((block) => {
      const [sql, schema, output] = block.split(/^-- !query (?:schema|output)\n/m);
      const body = output.replace(/\n+$/, '');
      const [, key = '', value] = /^set\s+([\w.]+)\s*=\s*(\w+)/i.exec(sql.toLowerCase()) ?? [];
      const onByDefault = /ordinal|aliases|nullinemptylist/.test(key);
      if (onByDefault ? value === 'false' : /legacy|ansi|case/.test(key) && value === 'true') changed.add(key);
      else
        changed.delete(
          key ||
            sql
              .trim()
              .toLowerCase()
              .replace(/^reset\s+/, ''),
        );
      return {
        offDefaults: changed.size > 0,
        sql: sql.trim(),
        schema: schema.trim(),
        lines: FAILURE.test(body) ? undefined : body.split('\n'),
      };
    });
}

/** Brings Spark's printed rows and our JSON cells to one spelling: no quotes, one null, and fractions to 7 digits. */
export function normalized(line: string): string {
  return line
    .replace(/\\?"/g, '')
    .replace(/\bNULL\b/g, 'null')
    .replace(
      /(\d\d-\d\d)[T ](\d\d:\d\d:\d\d)(\.\d+)?Z?/g,
      (_, day, time, fraction = '') => `${day} ${time}${fraction.replace(/\.?0*$/, '').replace('.', ',')}`,
    )
    .replace(/\d+\.\d+(e[+-]?\d+)?|\d+e[+-]?\d+/gi, (number) =>
      String(Number.isSafeInteger(Number(number)) ? Number(number) : Number(Number(number).toPrecision(7))),
    )
    .replace(/-0(?![\d.])/g, '0')
    .trimEnd();
}
