"""Every feature is within reach of PySpark's public API."""

from datetime import datetime, timedelta

import pytest
from pyspark.sql import functions as F


def export(rows, path, **options):
    rows.write.save(path, format="massmap", **options)
    return load(rows.sparkSession, path)


def load(spark, path, **options):
    return spark.read.load(path, format="massmap", **options)


def numbers(spark, count):
    return spark.range(count).selectExpr("id AS k", "id * 10 AS v")


def rows_of(frame):
    return sorted(map(tuple, frame.collect()), key=repr)


def plan_of(frame, capsys):
    frame.explain()
    return capsys.readouterr().out


@pytest.mark.parametrize("layout", ["massmap", "packed"])
def test_a_join_is_a_lookup_with_sparks_answer(spark, path, layout, capsys):
    rows = numbers(spark, 50)
    probes = spark.range(100).selectExpr("IF(id = 3, NULL, id) AS k")

    joined = probes.join(export(rows, path, key="k", layout=layout), "k", "left")

    assert rows_of(joined) == rows_of(probes.join(rows, "k", "left"))
    assert "MassMapLookupJoin" in plan_of(joined, capsys)


def test_upsert_delete_merge_and_time_travel(spark, path):
    export(numbers(spark, 3), path, key="k")

    export(spark.sql("SELECT 1 AS k, -1 AS v"), path, mode="append")
    export(spark.sql("SELECT 2 AS k"), path, mode="append", operation="delete")
    spark.sql(
        f"MERGE INTO massmap.`{path}` t USING (VALUES (0, 5), (7, 7) AS c(k, v)) s ON t.k = s.k"
        " WHEN MATCHED THEN UPDATE SET * WHEN NOT MATCHED THEN INSERT *"
    )

    assert rows_of(load(spark, path)) == [(0, 5), (1, -1), (7, 7)]
    assert rows_of(load(spark, path, versionAsOf=1)) == [(0, 0), (1, 10), (2, 20)]


def test_maintenance(spark, path):
    def call(procedure, **args):
        return spark.sql(f"CALL massmap.{procedure}", args={"path": path, **args}).first()

    export(numbers(spark, 3), path, key="k")
    export(spark.sql("SELECT 1 AS k, -1 AS v"), path, mode="append")

    assert call("compact(:path)").version == 3
    assert call("tag(name => :name, path => :path)", name="audit").version == 4
    assert call("rollback(:path, 1)").version == 5
    assert call("clone(:path, :target, 'audit')", target=f"{path}-clone").version == 1
    assert call("drop_tag(:path, 'audit')").version == 6
    assert call("expire(:path, older_than => :age)", age=timedelta(0)).versions == [1, 2, 3, 4, 5]
    assert call("verify(:path)").sound
    assert rows_of(load(spark, path)) == [(0, 0), (1, 10), (2, 20)]
    assert rows_of(load(spark, f"{path}-clone")) == [(0, 0), (1, -1), (2, 20)]


def test_follow_and_sync(spark, path):
    numbers(spark, 2).write.saveAsTable("source", format="parquet")
    spark.sql(f"CALL massmap.follow(path => '{path}', source => 'source', key => 'k')")
    spark.sql("INSERT INTO source VALUES (5, 50)")

    synced = spark.sql(f"CALL massmap.sync('{path}')").first()

    assert (synced.version, synced.mode, synced.rows_written) == (2, "full", 3)
    assert rows_of(load(spark, path)) == [(0, 0), (1, 10), (5, 50)]


def test_as_of_joins(spark, path, capsys):
    def at(second):
        return datetime(2026, 1, 1, 12, 0, second)

    quotes = export(
        spark.createDataFrame(
            [("A", at(0), 1), ("A", at(10), 2), ("B", at(3), 3)],
            "symbol string, at timestamp, bid int",
        ),
        path,
        key="symbol",
        range="at",
    )
    trades = spark.createDataFrame(
        [(1, "A", at(8)), (2, "A", at(10)), (3, "B", at(1))], "n int, symbol string, time timestamp"
    )

    def bids(*conditions):
        joined = trades.join(quotes, [trades.symbol == quotes.symbol, *conditions], "left")
        assert "asOf=" in plan_of(joined, capsys)
        return [row.bid for row in sorted(joined.collect(), key=lambda row: row.n)]

    backward = F.call_function("massmap_asof", trades.time >= quotes.at)
    assert bids(backward) == [1, 2, None]
    assert bids(backward, quotes.at >= trades.time - timedelta(seconds=5)) == [None, 2, None]
    assert bids(F.expr("massmap_asof(time < at)")) == [2, None, 3]
    assert bids(F.call_function("massmap_nearest", trades.time, quotes.at)) == [2, 2, 3]


def test_a_stream_is_enriched_and_upserted(spark, path, tmp_path):
    table = export(numbers(spark, 3), path, key="k")
    spark.range(1, 5).toDF("k").write.parquet(str(tmp_path / "in"))
    stream = spark.readStream.schema("k long").parquet(str(tmp_path / "in")).join(table, "k")

    stream.writeStream.trigger(availableNow=True).start(
        str(tmp_path / "out"), format="massmap", key="k", checkpointLocation=str(tmp_path / "state")
    ).awaitTermination()

    assert rows_of(load(spark, str(tmp_path / "out"))) == [(1, 10), (2, 20)]


def test_vectors_and_odht_tables(spark, path):
    vectors = spark.range(3).selectExpr("id", "array(float(id), 0.5F) AS v")
    vectors.write.save(path, format="mmap-vector", index="id")
    numbers(spark, 3).write.save(f"{path}.odht", format="odht", key="k")

    assert spark.read.load(path, format="mmap-vector").where("index = 2").first().value == [2, 0.5]
    odht = spark.read.load(f"{path}.odht", format="odht", schema="key long, value long")
    assert odht.where("key = 2").first().value == 20
