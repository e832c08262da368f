export interface KeyspaceSummary {
  readonly name: string;
  readonly system: boolean;
}

export interface TableSummary {
  readonly keyspace: string;
  readonly name: string;
  readonly kind: 'table' | 'materializedView';
}

export type ColumnRole = 'partitionKey' | 'clustering' | 'static' | 'regular';

export interface ColumnDescription {
  readonly name: string;
  /** As CQL writes it, such as `map<text, frozen<address>>`. */
  readonly cqlType: string;
  readonly role: ColumnRole;
  /** For a clustering column that is stored in descending order. */
  readonly descending?: boolean;
}

export interface TableDescription extends TableSummary {
  /** Partition key, clustering columns, then the rest by name. */
  readonly columns: readonly ColumnDescription[];
}
