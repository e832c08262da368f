import { cqlName } from '../../language/quoting';

// Each is a snippet: Tab goes from one place to fill in to the next.

/** On Cosmos DB replication is ignored, and throughput given to a keyspace is shared by its tables. */
export function keyspaceTemplate({ cosmos, dataCenter }: { cosmos: boolean; dataCenter: string }): string {
  const replication = cosmos
    ? "'SimpleStrategy', 'replication_factor': 1"
    : `'NetworkTopologyStrategy', '${escaped(dataCenter.replaceAll("'", "''"))}': \${2:3}`;
  return `CREATE KEYSPACE IF NOT EXISTS \${1:my_keyspace}\nWITH replication = {'class': ${replication}};\n`;
}

export function tableTemplate(keyspace: string, { cosmos }: { cosmos: boolean }): string {
  return [
    `CREATE TABLE IF NOT EXISTS ${escaped(cqlName(keyspace))}.\${1:my_table} (`,
    '  ${2:id} ${3:text},',
    '  ${4:created_at} ${5:timestamp},',
    '  ${6:value} ${7:text},',
    '  PRIMARY KEY (($2), $4)',
    `)${cosmos ? '\nWITH cosmosdb_provisioned_throughput = ${8:400}' : ''};\n`,
  ].join('\n');
}

const escaped = (text: string): string => text.replace(/[$}\\]/g, '\\$&');
