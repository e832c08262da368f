import type { UserTypeDescription } from '../../../protocol/schema';
import type { CqlType } from '../../types/cql-type';
import { cqlTypeText } from '../../types/cql-types';
import type { Definitions } from '../definitions';
import { describeColumns } from '../describe-columns';
import type { Table } from '../table';

function userTypesIn(type: CqlType): UserTypeDescription[] {
  if (type.kind === 'map') return [type.key, type.value].flatMap(userTypesIn);
  if (type.kind === 'tuple') return type.elements.flatMap(userTypesIn);
  if (type.kind !== 'udt') return 'element' in type ? userTypesIn(type.element) : [];
  const fields = type.fields.map((field) => ({ name: field.name, cqlType: cqlTypeText(field.type) }));
  return [...type.fields.flatMap((field) => userTypesIn(field.type)), { name: type.name, fields }];
}

/** The sample's schema, as a server would hold it. */
export function sampleDefinitions(tables: readonly Table[]): Definitions<unknown> {
  const within = (keyspace: string): Table[] => tables.filter((table) => table.keyspace === keyspace);
  const replication = "replication = {'class': 'SimpleStrategy', 'replication_factor': '1'}";
  return {
    allTables: () => Promise.resolve(tables.map(({ keyspace, name, kind }) => ({ keyspace, name, kind }))),
    userTypes: (keyspace) => {
      const used = within(keyspace).flatMap(({ columns }) => columns.flatMap(({ type }) => userTypesIn(type)));
      return Promise.resolve([...new Map(used.map((type) => [type.name, type])).values()]);
    },
    indexes: () => Promise.resolve([]),
    keyspaceOptions: (keyspace) => Promise.resolve(within(keyspace).length > 0 ? [replication] : undefined),
    tables: (keyspace, wanted) =>
      Promise.resolve(
        within(keyspace)
          .filter(({ name }) => name === (wanted ?? name))
          .map(({ name, columns }) => ({ name, columns: describeColumns(columns), options: [] })),
      ),
  };
}
