"""The README and the tutorial do what they say, by their own code and commands."""

import ast
import re
import subprocess

import pyspark
import pytest
from conftest import IS_SPARK_4, ROOT
from pages import README, TUTORIAL, assert_shows, blocks, command

QUICKSTART = ROOT / "examples/python/quickstart.py"


@pytest.fixture
def shell(tmp_path, home):
    """Runs a line in a folder that looks like a clone, and returns its output."""
    for name in ("cli", "connector", "examples"):
        (tmp_path / name).symlink_to(ROOT / name)

    def run(line):
        done = subprocess.run(line, shell=True, cwd=tmp_path, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr
        assert not re.search("WARN .*massmap_", done.stderr)
        return done.stdout

    return run


@pytest.fixture
def own_spark(is_connect):
    if is_connect:
        pytest.skip("it starts a Spark of its own")


def test_the_quick_start_is_the_code_of_the_tutorial():
    _docstring, *statements = ast.parse(QUICKSTART.read_text()).body

    assert ast.unparse(statements) == ast.unparse(ast.parse("".join(blocks(TUTORIAL, "python"))))


def test_quick_start(shell, bundle, is_connect, request):
    if is_connect:
        request.getfixturevalue("spark")
    line = f"python {QUICKSTART}" if is_connect else command(TUTORIAL, "spark-submit", bundle.name)

    output = shell(line)

    assert_shows(output, blocks(TUTORIAL, "text"))
    assert "Exchange" not in output


def test_tutorial_in_sql(spark, capsys):
    for step, expected in zip(blocks(TUTORIAL, "sql"), blocks(TUTORIAL, "text"), strict=True):
        *before, last = step.strip().removesuffix(";").split(";")
        for statement in before:
            spark.sql(statement).collect()
        if last.startswith("EXPLAIN"):
            print(spark.sql(last).first()[0])
        else:
            spark.sql(last).show()

        assert_shows(capsys.readouterr().out, [expected])


@pytest.mark.usefixtures("own_spark")
def test_tutorial_in_java(shell, bundle, tmp_path):
    lines = "".join(blocks(TUTORIAL, "java")).splitlines(keepends=True)
    imports = "".join(line for line in lines if line.startswith("import "))
    body = "".join(line for line in lines if not line.startswith("import "))
    (tmp_path / "Tutorial.java").write_text(
        f"{imports} public class Tutorial {{"
        f" public static void main(String[] args) throws Exception {{ {body} }} }}"
    )
    shell(f"javac -proc:none -cp '{pyspark.__path__[0]}/jars/*:{bundle}' Tutorial.java")
    shell("jar --create --file tutorial.jar Tutorial.class")

    output = shell(f"spark-submit --jars {bundle} --class Tutorial tutorial.jar")

    assert_shows(output, blocks(TUTORIAL, "text"))


@pytest.mark.usefixtures("own_spark")
def test_readme(shell, bundle, tmp_path):
    (tmp_path / "join.py").write_text("".join(blocks(README, "python")))

    output = shell(command(README, "spark-submit", bundle.name))

    assert_shows(output, ["| 42|       1|   120| Alpine Tools|     CH|", *blocks(README, "text")])
    if IS_SPARK_4:
        assert "Alpine Tools" in shell(command(README, "java -jar"))
