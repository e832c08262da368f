"""Records real Spark's answers to the queries in test/unit/**/cases/FILE.sql, into FILE.jsonl beside it.

It needs Java 17 and Python 3.9 or later. From the project's root:

    python3 -m venv ../spark-venv
    ../spark-venv/bin/pip install pyspark==3.5.7 setuptools
    ../spark-venv/bin/python scripts/spark/record.py [--again] [FILE.sql ...]

Without files, it takes them all. It asks Spark only about queries that have no answer yet, unless --again is given.
A query ends with a line that ends in a semicolon, and reads no table. Comment lines before a query are left out.
"""

import argparse
import functools
import json
import os
import re
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SPARK_VERSION = "3.5.7"
NUMBER_TYPES = {"byte", "short", "integer", "long", "float", "double", "decimal"}


def queries_in(script: str) -> list[str]:
    """test/support/recorded-answers.ts parts a file in the same way."""
    parts = (re.sub(r"\A(\s*--.*)*", "", part).strip() for part in re.split(r";[ \t]*$", script, flags=re.M))
    return [part for part in parts if part]


@functools.cache
def spark():
    os.environ.setdefault("SPARK_LOCAL_IP", "127.0.0.1")
    os.environ.setdefault("PYSPARK_PYTHON", sys.executable)
    from pyspark.sql import SparkSession

    session = (
        SparkSession.builder.master("local[1]")
        .config("spark.driver.extraJavaOptions", "-XX:TieredStopAtLevel=1 -Dfile.encoding=UTF-8 -Duser.language=en")
        .config("spark.sql.session.timeZone", "UTC")
        .config("spark.sql.shuffle.partitions", "1")
        .config("spark.sql.warehouse.dir", tempfile.gettempdir())
        .config("spark.ui.enabled", "false")
        .config("spark.ui.showConsoleProgress", "false")
        .getOrCreate()
    )
    if session.version != SPARK_VERSION:
        sys.exit(f"The answers must come from Spark {SPARK_VERSION}, and this is {session.version}.")
    session.sparkContext.setLogLevel("OFF")
    return session


def kind_of(data_type) -> str:
    """Types are in Spark's JSON form, since PySpark's classes lack the calendar interval."""
    return data_type["type"] if isinstance(data_type, dict) else data_type.split("(")[0]


def with_text_leaves(data_type) -> str:
    """Values reach Python as text, since its own types lose far dates, intervals and the digits of floats."""
    kind = kind_of(data_type)
    if kind == "array":
        return f"array<{with_text_leaves(data_type['elementType'])}>"
    if kind == "map":
        return f"map<{with_text_leaves(data_type['keyType'])},{with_text_leaves(data_type['valueType'])}>"
    if kind == "struct":
        fields = (f"f{at}:{with_text_leaves(field['type'])}" for at, field in enumerate(data_type["fields"]))
        return f"struct<{','.join(fields)}>"
    return "binary" if kind == "binary" else "string"


def to_json(value) -> str:
    return json.dumps(value, ensure_ascii=False, separators=(",", ":"))


def object_json(members) -> str:
    return "{" + ",".join(f"{key if key[0] == chr(34) else to_json(key)}:{value}" for key, value in members) + "}"


def value_json(value, data_type) -> str:
    """The form of the command line's JSON."""
    kind = kind_of(data_type)
    if value is None:
        return "null"
    if kind == "array":
        return f"[{','.join(value_json(element, data_type['elementType']) for element in value)}]"
    if kind == "map":
        entries = ((value_json(k, data_type["keyType"]), value_json(v, data_type["valueType"])) for k, v in value.items())
        return object_json(sorted(entries))
    if kind == "struct":
        fields = zip(data_type["fields"], value)
        return object_json((to_json(field["name"]), value_json(item, field["type"])) for field, item in fields)
    if kind == "binary":
        return f'"0x{value.hex()}"'
    if kind.startswith("timestamp"):
        seconds, _, fraction = value.replace(" ", "T").partition(".")
        return f'"{seconds}.{fraction.ljust(3 if len(fraction) <= 3 else 6, "0")}{"Z" if kind == "timestamp" else ""}"'
    is_bare = kind == "boolean" or (kind in NUMBER_TYPES and value[-1].isdigit())
    return value if is_bare else to_json(value)


def answer_to(query: str) -> str:
    session = spark()
    from py4j.protocol import Py4JJavaError
    from pyspark.errors import PySparkException

    try:
        frame = session.sql(query)
        schema = frame._jdf.schema()
        types = [field["type"] for field in json.loads(schema.json())["fields"]]
        casts = [f"CAST(c{at} AS {with_text_leaves(data_type)})" for at, data_type in enumerate(types)]
        rows = frame.toDF(*(f"c{at}" for at in range(len(types)))).selectExpr(*casts).collect()
    except (PySparkException, Py4JJavaError) as error:
        message = error.java_exception.toString() if isinstance(error, Py4JJavaError) else str(error)
        # Only that it fails is compared, so the class of the error is enough.
        found = re.search(r"\[([A-Z_.\d]{4,})\]|.*\b(\w+(?:Exception|Error))", message.strip().split("\n")[0])
        label = found[1] or found[2] if found else type(error).__name__
        print(f"Spark refuses: {' '.join(query.split())[:100]}\n    {message.strip().splitlines()[0][:300]}")
        return to_json({"query": query, "error": label})
    columns = [{"name": field.name(), "type": field.dataType().catalogString()} for field in schema.fields()]
    rows_json = ",".join(f"[{','.join(map(value_json, row, types))}]" for row in rows)
    return f'{{"query":{to_json(query)},"columns":{to_json(columns)},"rows":[{rows_json}]}}'


def record(cases: Path, again: bool) -> None:
    answers = cases.with_suffix(".jsonl")
    lines = answers.read_text("utf-8").split("\n") if answers.exists() and not again else []
    known = {json.loads(line)["query"]: line for line in lines if line}
    queries = queries_in(cases.read_text("utf-8"))
    answers.write_bytes("".join(f"{known.get(query) or answer_to(query)}\n" for query in queries).encode())
    print(f"{cases}: {len(queries)} queries, {sum(query not in known for query in queries)} of them new")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("files", nargs="*", type=Path)
    parser.add_argument("--again", action="store_true", help="ask about the queries that have an answer too")
    arguments = parser.parse_args()
    for file in arguments.files or sorted(ROOT.glob("test/unit/**/cases/**/*.sql")):
        record(file, arguments.again)
