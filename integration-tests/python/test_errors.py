"""An error shows its cause and the way out in its first lines."""

from pathlib import Path

import pytest


@pytest.fixture
def top_of(is_connect):
    def first_lines(action, is_short=True):
        with pytest.raises(Exception, match="io.massmap.format") as raised:
            action()
        lines = str(raised.value).splitlines()
        # A Spark Connect client adds the server's stack trace below the message.
        if is_short and not is_connect:
            assert len(lines) < 12
        return "\n".join(lines[:5])

    return first_lines


def test_a_wrong_option(spark, path, top_of):
    top = top_of(lambda: spark.range(3).write.save(path, format="massmap", key="idd"))

    assert "InvalidInputException" in top
    assert "there is no column 'idd'; did you mean 'id'?" in top


def test_a_list_of_key_columns(spark, path, top_of):
    top = top_of(lambda: spark.range(3).write.save(path, format="massmap", key=["id", "name"]))

    assert "give columns as one string" in top


def test_an_unknown_procedure(spark, path):
    with pytest.raises(Exception, match="no such procedure") as raised:
        spark.sql(f"CALL massmap.vacuum('{path}')")

    assert "'expire'" in "".join(str(raised.value).splitlines()[:5])


def test_duplicate_keys(spark, path, top_of):
    rows = spark.range(4).selectExpr("id % 2 AS k")

    top = top_of(lambda: rows.write.save(path, format="massmap", key="k"))

    assert "remove the duplicates, or set onDuplicate" in top


def test_a_wrong_call(spark, path, top_of):
    top = top_of(lambda: spark.sql(f"CALL massmap.compact('{path}')"))

    assert "it is not a table" in top


def test_a_file_system_that_fails(spark, top_of):
    top = top_of(lambda: spark.read.load("unknown:/table", format="massmap").count())

    assert 'No FileSystem for scheme "unknown"' in top
    assert "Check the path" in top


def test_a_failure_in_a_task(spark, path, top_of):
    spark.range(3).write.save(path, format="massmap", key="id", parts=1)
    (part,) = Path(path).glob("part-*")
    part.write_bytes(b"short")

    top = top_of(lambda: spark.read.load(path, format="massmap").collect(), is_short=False)

    assert f"DamagedFileException: {part} is damaged" in top
    assert "Restore it from a copy" in top
