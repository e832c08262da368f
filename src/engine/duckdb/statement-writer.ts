import type { DecimalBounds, Fragment, SqlWriter } from '../functions/definition';
import type { Attribute, Plan } from '../logical/nodes';
import type { HostFunction, Store } from '../store/store';

/** Up to this length, repeating an operand costs less than naming it. */
const SHORT_SQL = 160;

export const columnName = ({ id }: Attribute): string => (id < 0 ? `n${-id}` : `a${id}`);

/** The state of writing one DuckDB statement. */
export class StatementWriter implements SqlWriter {
  /** What is known of each decimal attribute written so far. */
  readonly bounds = new Map<number, DecimalBounds | undefined>();
  private readonly volatileSql: string[] = [];
  private readonly subquerySql: string[] = [];
  private nameCount = 0;

  constructor(
    private readonly store: Store,
    readonly now: bigint,
    /** Writes the plan of a subquery. */
    readonly plan: (plan: Plan, writer: StatementWriter) => string,
  ) {}

  host(definition: Omit<HostFunction, 'argumentTypes'>, args: readonly Fragment[]): string {
    const name = this.store.register({ ...definition, argumentTypes: args.map(({ type }) => type) });
    return `${name}(${args.map(({ sql }) => sql).join(', ')})`;
  }

  reuse(operand: Fragment, write: (operand: Fragment) => string): string {
    const isVolatile = this.volatileSql.some((sql) => operand.sql.includes(sql));
    if (operand.constant || (operand.sql.length <= SHORT_SQL && !isVolatile)) return write(operand);
    const name = this.freshName();
    const body = write({ sql: name, type: operand.type, bounds: operand.bounds });
    // DuckDB takes no subquery inside a lambda.
    if (!isVolatile && this.subquerySql.some((sql) => body.includes(sql))) return write(operand);
    return `list_transform([${operand.sql}], lambda ${name}: ${body})[1]`;
  }

  freshName(): string {
    return `x${++this.nameCount}`;
  }

  noteVolatile(sql: string): void {
    this.volatileSql.push(sql);
  }

  noteSubquery(sql: string): void {
    this.subquerySql.push(sql);
  }

  column(attribute: Attribute): Fragment {
    return { sql: columnName(attribute), type: attribute.type, bounds: this.bounds.get(attribute.id) };
  }

  /** `sql AS name`, noting what is known of the value for the steps above. */
  define(attribute: Attribute, { sql, bounds }: Pick<Fragment, 'sql' | 'bounds'>): string {
    this.bounds.set(attribute.id, bounds);
    return sql === columnName(attribute) ? sql : `${sql} AS ${columnName(attribute)}`;
  }
}
