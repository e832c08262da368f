import { cqlName } from '../../language/quoting';

// Each is a snippet: Tab goes from one place to fill in to the next.

const USUAL_REPLICAS = 3;

/** Cosmos DB ignores replication. Elsewhere, more replicas than `nodes` can leave a write without its quorum. */
export function keyspaceTemplate(
  { cosmos, dataCenter }: { cosmos: boolean; dataCenter: string },
  nodes: number,
): string {
  const replication = cosmos
    ? "'SimpleStrategy', 'replication_factor': 1"
    : `'NetworkTopologyStrategy', '${escaped(dataCenter.replaceAll("'", "''"))}': \${2:${Math.min(nodes, USUAL_REPLICAS)}}`;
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
