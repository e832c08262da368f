import type { RequestOptions } from '../protocol/engine-api';
import { CassiopeiaError } from '../protocol/failure';
import { frameSql, type FrameState } from './frame-state';
import { asSettings, type Options, type RunResult, type Settings } from './runner';
import { nameParts, nameSql } from './sql-text';
import { checkFormat, splitTableOptions } from './table-options';

export type SaveMode = 'append' | 'overwrite';

/** Upserts a frame's columns, by name, and leaves a table's other columns as they are. */
export class DataFrameWriter {
  /** @internal */
  constructor(
    private readonly frame: FrameState,
    private readonly saveMode: SaveMode = 'append',
    private readonly given: Settings = {},
  ) {}

  /** `overwrite` empties the table first, and needs the option `confirm.truncate`. */
  mode(mode: SaveMode): DataFrameWriter {
    const saveMode = mode.toLowerCase();
    if (saveMode === 'append' || saveMode === 'overwrite') return new DataFrameWriter(this.frame, saveMode, this.given);
    throw new CassiopeiaError('unsupported', `The mode ${mode} is not supported. Use append or overwrite.`);
  }

  /** `table` and `keyspace` name the target. Any other option is a setting for this write alone. */
  options(options: Options): DataFrameWriter {
    return new DataFrameWriter(this.frame, this.saveMode, { ...this.given, ...asSettings(options) });
  }

  option(key: string, value: Options[string]): DataFrameWriter {
    return this.options({ [key]: value });
  }

  format(format: string): DataFrameWriter {
    checkFormat(format);
    return this;
  }

  cassandraFormat(table: string, keyspace: string): DataFrameWriter {
    return this.options({ table, keyspace });
  }

  /** The INSERT, without running it. The options are settings, and so not part of it. */
  toSql(): string {
    const { values } = this.frame;
    const target = nameSql(splitTableOptions(this.given).name);
    const insert = `INSERT ${this.saveMode === 'append' ? 'INTO' : 'OVERWRITE'} ${target}`;
    if (!values) return `${insert} BY NAME\n${frameSql(this.frame)}`;
    return [`${insert} (${values.names})`, 'VALUES', ...values.lines].join('\n');
  }

  async save(options?: RequestOptions): Promise<RunResult> {
    const settings = { ...this.frame.settings, ...splitTableOptions(this.given).settings };
    return this.frame.runner.run({ text: this.toSql(), settings }, options);
  }

  /** Saves to `table` or `keyspace.table`, which must exist. */
  async saveAsTable(name: string, options?: RequestOptions): Promise<RunResult> {
    const [first = '', second, ...rest] = nameParts(name);
    if (rest.length > 0) throw new CassiopeiaError('syntax', `${name} has more parts than keyspace.table.`);
    return (second === undefined ? this.option('table', first) : this.cassandraFormat(second, first)).save(options);
  }
}
