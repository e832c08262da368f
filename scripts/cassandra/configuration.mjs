import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

const OPENED_PACKAGES = [
  ...['io', 'lang', 'lang.reflect', 'math', 'net', 'nio', 'util', 'util.concurrent', 'util.concurrent.atomic'].map(
    (name) => `java.base/java.${name}`,
  ),
  ...['loader', 'math', 'misc', 'module', 'ref', 'reflect', 'util.jar'].map((name) => `java.base/jdk.internal.${name}`),
  'java.base/sun.nio.ch',
  'jdk.management/com.sun.management.internal',
];

const EXPORTED_PACKAGES = [
  'java.rmi/sun.rmi.registry',
  'java.rmi/sun.rmi.server',
  'java.management.rmi/com.sun.jmx.remote.internal.rmi',
];

const LOGBACK = `<configuration>
  <appender name="out" class="ch.qos.logback.core.ConsoleAppender">
    <encoder><pattern>%level %date %msg%n</pattern></encoder>
  </appender>
  <root level="WARN"><appender-ref ref="out"/></root>
  <logger name="org.apache.cassandra.service.CassandraDaemon" level="INFO"/>
</configuration>
`;

const serverSettings = ({ port, storagePort }) => ({
  cluster_name: 'Cassiopeia scratch',
  num_tokens: 16,
  partitioner: 'org.apache.cassandra.dht.Murmur3Partitioner',
  endpoint_snitch: 'SimpleSnitch',
  commitlog_sync: 'periodic',
  commitlog_sync_period: '10000ms',
  seed_provider: [
    {
      class_name: 'org.apache.cassandra.locator.SimpleSeedProvider',
      parameters: [{ seeds: `127.0.0.1:${storagePort}` }],
    },
  ],
  listen_address: '127.0.0.1',
  rpc_address: '127.0.0.1',
  storage_port: storagePort,
  native_transport_port: port,
  auto_snapshot: false,
  materialized_views_enabled: true,
  // Tests share the cores with the server.
  write_request_timeout: '10s',
  counter_write_request_timeout: '10s',
  read_request_timeout: '10s',
});

/** Writes a node's configuration into its folder, and gives the arguments with which Java starts it. */
export function configure({ directory, jars, java, port, storagePort, heapMegabytes }) {
  const yaml = join(directory, 'cassandra.yaml');
  const logback = join(directory, 'logback.xml');
  // JSON is YAML too.
  writeFileSync(yaml, JSON.stringify(serverSettings({ port, storagePort }), null, 2));
  writeFileSync(logback, LOGBACK);
  const memoryMeter = readdirSync(jars).find((name) => name.startsWith('jamm-'));
  return [
    `-Xmx${heapMegabytes}m`,
    '-XX:+UseParallelGC',
    ...OPENED_PACKAGES.map((name) => `--add-opens=${name}=ALL-UNNAMED`),
    ...EXPORTED_PACKAGES.map((name) => `--add-exports=${name}=ALL-UNNAMED`),
    ...(java > 17 ? ['-Djava.security.manager=allow'] : []),
    `-javaagent:${join(jars, memoryMeter)}`,
    '-Djdk.attach.allowAttachSelf=true',
    `-Djava.io.tmpdir=${directory}`,
    `-Dlogback.configurationFile=${logback}`,
    '-Dcassandra-foreground=yes',
    `-Dcassandra.storagedir=${directory}`,
    `-Dcassandra.config=${pathToFileURL(yaml)}`,
    '-Dcassandra.skip_wait_for_gossip_to_settle=0',
    '-Dcassandra.ring_delay_ms=0',
    // Flushing the schema after each CREATE takes most of its time.
    '-Dcassandra.test.flush_local_schema_changes=false',
    '-classpath',
    join(jars, '*'),
    'org.apache.cassandra.service.CassandraDaemon',
  ];
}
