"""Spark with its Cassandra connector, for the benchmark: a JSON request on each line in, a JSON reply on each line out."""

import json
import sys
from decimal import Decimal

from pyspark.sql import SparkSession

jar, host, port = sys.argv[1:]
settings = {
    "spark.driver.extraClassPath": jar,
    "spark.driver.memory": "2g",
    "spark.ui.enabled": "false",
    "spark.ui.showConsoleProgress": "false",
    "spark.sql.extensions": "com.datastax.spark.connector.CassandraSparkExtensions",
    "spark.sql.catalog.c": "com.datastax.spark.connector.datasource.CassandraCatalog",
    "spark.sql.defaultCatalog": "c",
    "spark.sql.session.timeZone": "UTC",
    "spark.sql.shuffle.partitions": "2",
    "spark.cassandra.connection.host": host,
    "spark.cassandra.connection.port": port,
    "spark.cassandra.input.fetch.sizeInRows": "5000",
    # Two tasks with the default of 512 lookups each overfill the one connection, and TPC-H's joins fail.
    "spark.cassandra.concurrent.reads": "256",
}
spark = SparkSession.builder.master("local[2]").config(map=settings).getOrCreate()
spark.sparkContext.setLogLevel("OFF")

for line in sys.stdin:
    try:
        reply = {"rows": [list(row) for row in spark.sql(json.loads(line)).collect()]}
    except Exception as error:
        reply = {"error": str(error)[:500]}
    print(json.dumps(reply, default=lambda value: float(value) if isinstance(value, Decimal) else str(value)), flush=True)
